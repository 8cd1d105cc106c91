#include "store/definition/weight_column.h"

#include <cstring>
#include <optional>
#include <set>

#include "pg/guard.h"

extern "C" {
#include "nodes/parsenodes.h"
#include "parser/parser.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// The name in `column` or `e.column`, else null. Runs as server code.
const char* plain_column(const char* weight) {
  if (depends_on_string_syntax(weight)) return nullptr;
  const auto* statement = linitial_node(RawStmt, raw_parser(weight, RAW_PARSE_PLPGSQL_EXPR));
  const List* targets = castNode(SelectStmt, statement->stmt)->targetList;
  if (list_length(targets) != 1) return nullptr;
  Node* value = linitial_node(ResTarget, targets)->val;
  if (!IsA(value, ColumnRef)) return nullptr;
  const List* names = castNode(ColumnRef, value)->fields;
  const bool is_of_edge =
      list_length(names) == 1 ||
      (list_length(names) == 2 && std::strcmp(strVal(linitial(names)), "e") == 0);
  return is_of_edge && IsA(llast(names), String) ? strVal(llast(names)) : nullptr;
}

}  // namespace

bool is_plain_column(const std::string& weight) {
  return pg::call([&] { return plain_column(weight.c_str()); }) != nullptr;
}

std::vector<StoredObject> weight_columns(const std::string& weight, const Definition& graph) {
  std::vector<StoredObject> columns;
  const char* name = pg::call([&] { return plain_column(weight.c_str()); });
  if (name == nullptr) return columns;
  for (const EdgeDefinition& table : graph.edges) {
    const AttrNumber number = pg::call([&] { return get_attnum(table.relation, name); });
    if (number > 0) columns.push_back({table.relation, number, StoredObject::Kind::kColumn});
  }
  return columns;
}

std::string current_weight(const std::string& weight, const std::vector<StoredObject>& columns) {
  std::set<std::string> names;
  for (const StoredObject& column : columns) {
    if (const std::optional<std::string> name = current_name(column)) names.insert(*name);
  }

  if (names.size() != 1) return weight;
  const char* name = names.begin()->c_str();
  return pg::call([&] {
    const char* written = plain_column(weight.c_str());
    return written == nullptr || std::strcmp(written, name) == 0 ? weight.c_str()
                                                                 : quote_identifier(name);
  });
}

}  // namespace pg_paths::store
