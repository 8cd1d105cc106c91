// warm_graph, the path index functions and the view path_cache.

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "pg/row_writer.h"
#include "store/indexing/stored_index.h"
#include "store/upkeep/index_commands.h"
#include "store/upkeep/inventory.h"
#include "store/upkeep/warming.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/timestamp.h"
}

namespace pg_paths::api {
namespace {

std::string_view graph_argument(FunctionCallInfo fcinfo) {
  return pg::text_view(pg::required_argument(fcinfo, 0, "graph"));
}

std::optional<std::string> expression_argument(FunctionCallInfo fcinfo, int position) {
  const std::optional<std::string_view> text = pg::text_argument(fcinfo, position);
  return text ? std::optional(std::string(*text)) : std::nullopt;
}

// The weight is the second argument. The others start at `more`, in a database that has them.
store::IndexDefinition weight_arguments(FunctionCallInfo fcinfo, int more) {
  store::IndexDefinition weights{expression_argument(fcinfo, 1), store::Direction::kOutbound};
  if (PG_NARGS() <= more) return weights;
  weights.reverse_weight = expression_argument(fcinfo, more);
  weights.one_way = DatumGetBool(pg::argument(fcinfo, more + 2).value_or(BoolGetDatum(false)));
  if (weights.one_way) return weights;
  const std::optional<Datum> null_cost = pg::argument(fcinfo, more + 1);
  weights.default_weight = null_cost ? std::optional(DatumGetFloat8(*null_cost)) : std::nullopt;
  if (!(weights.default_weight.value_or(0) >= 0)) {
    throw Error(sqlstate::kInvalidParameterValue,
                "invalid default_weight " + pg::output_text(null_cost.value_or(0), FLOAT8OID),
                "Pass a number that is not negative, or NULL to close edges whose weight is NULL.");
  }
  return weights;
}

store::IndexDefinition index_arguments(FunctionCallInfo fcinfo) {
  store::IndexDefinition index = weight_arguments(fcinfo, 3);
  index.direction = store::parse_direction(pg::text_argument(fcinfo, 2).value_or("outbound"));
  return index;
}

class InventoryStream final : public pg::RowStream {
 public:
  explicit InventoryStream(TupleDesc type) : rows_(type), items_(store::list_cache()) {}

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
    result.value = rows_.row(values, nulls);
    return true;
  }

 private:
  pg::RowWriter rows_;
  std::vector<store::CacheItem> items_;
  std::size_t position_ = 0;
};

}  // namespace

PG_PATHS_FUNCTION(pg_paths_warm_graph) {
  const std::string_view graph = graph_argument(fcinfo);
  store::StepOptions options = store::options_of(weight_arguments(fcinfo, 2));
  // Only a search that goes both ways has a use for both weights.
  if (options.reverse_weight && !options.one_way) options.direction = store::Direction::kAny;
  if (store::warm_graph(graph, options)) store::rebuild_path_indexes(graph, options);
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
