// The SQL functions that make, change and drop named graphs.

#include <algorithm>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/upkeep/commands.h"

namespace pg_paths::api {
namespace {

// Takes the arguments from left to right.
class Arguments {
 public:
  explicit Arguments(FunctionCallInfo call) : call_(call) {}

  Datum required(std::string_view name) { return pg::required_argument(call_, next_++, name); }
  std::string_view text(std::string_view name) { return pg::text_view(required(name)); }
  Oid table(std::string_view name) { return DatumGetObjectId(required(name)); }

  std::optional<std::string> optional_text() {
    return std::optional<std::string>(pg::text_argument(call_, next_++));
  }

  std::optional<Oid> optional_table() {
    const std::optional<Datum> value = pg::argument(call_, next_++);
    if (!value) return std::nullopt;
    return DatumGetObjectId(*value);
  }

  bool flag() { return DatumGetBool(pg::argument(call_, next_++).value_or(BoolGetDatum(false))); }

  // A table listed twice counts once.
  std::vector<Oid> tables(std::string_view name) {
    std::vector<Oid> relations;
    std::set<Oid> seen;
    for (const Datum element : elements(name)) {
      pg::check_interrupts();
      const Oid relation = DatumGetObjectId(element);
      if (seen.insert(relation).second) relations.push_back(relation);
    }
    return relations;
  }

  std::vector<std::string> texts(std::string_view name) {
    std::vector<std::string> all;
    for (const Datum element : elements(name)) {
      pg::check_interrupts();
      all.emplace_back(pg::text_view(element));
    }
    return all;
  }

 private:
  // A NULL array is empty.
  std::span<const Datum> elements(std::string_view name) {
    const std::optional<Datum> array = pg::argument(call_, next_++);
    const pg::Elements all = array ? pg::array_elements(*array) : pg::Elements{};
    if (std::find(all.nulls.begin(), all.nulls.end(), true) != all.nulls.end()) {
      throw Error(sqlstate::kNullValueNotAllowed, "argument " + in_quotes(name) + " contains NULL",
                  "Leave the NULL out.");
    }
    return all.values;
  }

  FunctionCallInfo call_;
  int next_ = 0;
};

}  // namespace

PG_PATHS_FUNCTION(pg_paths_create_graph) {
  Arguments arguments(fcinfo);
  const std::string_view name = arguments.text("name");
  const std::vector<Oid> edge_tables = arguments.tables("edge_tables");
  const std::vector<Oid> vertex_tables = arguments.tables("vertex_tables");
  store::create_graph(name, arguments.flag(), [&](store::DefinitionBuilder& builder) {
    for (const Oid table : vertex_tables) builder.add_vertex_table(table, {});
    for (const Oid table : edge_tables) builder.add_edge_table(table, {});
  });
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_add_vertex_table) {
  Arguments arguments(fcinfo);
  const std::string_view graph = arguments.text("graph");
  const Oid table = arguments.table("vertex_table");
  const store::VertexOptions options{.key = arguments.optional_text(),
                                     .label = arguments.optional_text(),
                                     .extra_labels = arguments.texts("extra_labels")};
  store::alter_graph(graph, "add_vertex_table()", [&](store::DefinitionBuilder& builder) {
    builder.add_vertex_table(table, options);
  });
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_add_edge_table) {
  Arguments arguments(fcinfo);
  const std::string_view graph = arguments.text("graph");
  const Oid table = arguments.table("edge_table");
  const store::EdgeOptions options{.source = arguments.optional_text(),
                                   .target = arguments.optional_text(),
                                   .source_table = arguments.optional_table(),
                                   .target_table = arguments.optional_table(),
                                   .key = arguments.optional_text(),
                                   .label = arguments.optional_text(),
                                   .label_column = arguments.optional_text(),
                                   .extra_labels = arguments.texts("extra_labels"),
                                   .listed = {}};
  store::alter_graph(graph, "add_edge_table()", [&](store::DefinitionBuilder& builder) {
    builder.add_edge_table(table, options);
  });
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_remove_graph_table) {
  Arguments arguments(fcinfo);
  const std::string_view graph = arguments.text("graph");
  const Oid table = arguments.table("graph_table");
  store::alter_graph(graph, "remove_graph_table()",
                     [&](store::DefinitionBuilder& builder) { builder.remove_table(table); });
  PG_RETURN_VOID();
}

PG_PATHS_FUNCTION(pg_paths_drop_graph) {
  Arguments arguments(fcinfo);
  const std::string_view name = arguments.text("name");
  store::drop_graph(name, DatumGetBool(arguments.required("if_exists")));
  PG_RETURN_VOID();
}

}  // namespace pg_paths::api
