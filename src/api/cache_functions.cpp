// warm_graph, the path index functions and the view path_cache.

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "store/upkeep/index_commands.h"
#include "store/upkeep/inventory.h"
#include "store/upkeep/warming.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::api {
namespace {

std::string_view graph_argument(FunctionCallInfo fcinfo) {
  return pg::text_view(pg::required_argument(fcinfo, 0, "graph"));
}

std::optional<std::string> weight_argument(FunctionCallInfo fcinfo) {
  const std::optional<std::string_view> weight = pg::text_argument(fcinfo, 1);
  return weight ? std::optional(std::string(*weight)) : std::nullopt;
}

store::IndexDefinition index_arguments(FunctionCallInfo fcinfo) {
  return {weight_argument(fcinfo),
          store::parse_direction(pg::text_argument(fcinfo, 2).value_or("outbound"))};
}

class InventoryStream final : public pg::RowStream {
 public:
  explicit InventoryStream(TupleDesc type) : type_(type), items_(store::list_cache()) {}

  bool next(NullableDatum& result) override {
    if (position_ == items_.size()) return false;
    const store::CacheItem& item = items_[position_++];
    const store::CacheLabel::Facts facts = item.facts.value_or(store::CacheLabel::Facts{});
    std::array values{pg::make_text(item.graph),
                      pg::make_text(store::kind_name(item.kind)),
                      BoolGetDatum(item.shared),
                      pg::make_text(item.state),
                      pg::make_text(item.description.value_or("")),
                      UInt64GetDatum(facts.vertices),
                      UInt64GetDatum(facts.edges),
                      UInt64GetDatum(item.bytes.value_or(0)),
                      TimestampTzGetDatum(facts.built_at),
                      UInt64GetDatum(item.pending_changes.value_or(0)),
                      Float8GetDatum(item.progress.value_or(0))};
    std::array nulls{false,         false,       false,       false,       !item.description,
                     !item.facts,   !item.facts, !item.bytes, !item.facts, !item.pending_changes,
                     !item.progress};
    result.value = pg::make_row(type_, values.data(), nulls.data());
    return true;
  }

 private:
  TupleDesc type_;
  std::vector<store::CacheItem> items_;
  std::size_t position_ = 0;
};

}  // namespace

PG_PATHS_FUNCTION(pg_paths_warm_graph) {
  const std::string_view graph = graph_argument(fcinfo);
  store::StepOptions options;
  options.weight = weight_argument(fcinfo);
  if (store::warm_graph(graph, options)) store::rebuild_path_indexes(graph);
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_create_path_index) {
  store::create_path_index(graph_argument(fcinfo), index_arguments(fcinfo));
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_drop_path_index) {
  store::drop_path_index(graph_argument(fcinfo), index_arguments(fcinfo));
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_cache) {
  return pg::stream_rows(fcinfo, [](FunctionCallInfo call) -> std::unique_ptr<pg::RowStream> {
    return std::make_unique<InventoryStream>(pg::result_row_type(call));
  });
}

}  // namespace pg_paths::api
