#include "query/paths/ends.h"

#include <algorithm>
#include <memory>
#include <optional>

#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

bool is_end(const PatternEnd& end, const std::string& name) {
  return std::find(end.names.begin(), end.names.end(), name) != end.names.end();
}

bool is_end(const PatternEnd& end, const Syntax& node) {
  return node.kind == Kind::kVariable && is_end(end, node.text);
}

bool is_key(const PatternEnd& end, const Syntax& node) {
  const bool is_property = node.kind == Kind::kProperty && is_end(end, node[0]);
  const bool is_id = node.kind == Kind::kCall && node.children.size() == 2 &&
                     equal_in_any_case(node[0].text, "id") && is_end(end, node[1]);
  if (!is_property && !is_id) return false;
  return std::all_of(end.tables.begin(), end.tables.end(), [&](const ElementTable* table) {
    return table->is_key(is_property ? node[1].text : "_id");
  });
}

// Whether the graph can look the value up as it is written.
bool spells_keys(const PatternEnd& end, const Value& keys) {
  const auto holds_numbers = [](const ElementTable* table) {
    return table->read(table->key.front().name, {}).value_or(Value()).is_number();
  };
  const Value& key = keys.shape == Shape::kList ? keys.item() : keys;
  if (key.is_integer()) return std::all_of(end.tables.begin(), end.tables.end(), holds_numbers);
  // Only a constant string can equal a number.
  return key.is(TEXTOID) &&
         (keys.constant || std::none_of(end.tables.begin(), end.tables.end(), holds_numbers));
}

std::string no_references() {
  return "CAST('{}' AS pg_catalog.text[])";
}

std::string references_to_keys(const PatternEnd& end, const Value& keys) {
  std::string all;
  for (const ElementTable* table : end.tables) {
    const std::string prefix = sql::name_as_text(table->reference_prefix());
    const std::string some =
        keys.shape == Shape::kList
            ? "ARRAY(SELECT " + sql::infix(prefix, "||", "k") + " FROM " +
                  sql::builtin("jsonb_array_elements_text", {keys.sql}) + " AS k(k))"
            : "ARRAY[" + sql::infix(prefix, "||", sql::cast(keys.sql, TEXTOID)) + "]";
    all = all.empty() ? some : sql::builtin("array_cat", {all, some});
  }
  return all;
}

// For a condition that names the vertices outright, so that no table need be read.
std::optional<std::string> named_vertices(Expressions& expressions, const PatternEnd& end,
                                          const Syntax& condition, bool by_key) {
  const bool is_list = condition.kind == Kind::kIn;
  if (!is_list && condition.kind != Kind::kEqual) return std::nullopt;
  for (std::size_t side = 0; side < (is_list ? 1 : 2); ++side) {
    const Syntax& other = condition[1 - side];
    const std::vector<std::string> names = free_variables(other);
    if (std::any_of(names.begin(), names.end(),
                    [&](const std::string& name) { return is_end(end, name); })) {
      continue;
    }
    if (!is_list && is_end(end, condition[side])) {
      const Value vertex = expressions.lower(other);
      if (vertex.shape != Shape::kElement) continue;
      std::vector<std::string> tests;
      for (const ElementTable* table : end.tables) {
        tests.push_back(sql::builtin("starts_with",
                                     {vertex.sql, sql::name_as_text(table->reference_prefix())}));
      }
      return "ARRAY[CASE WHEN " + sql::any_of(tests) + " THEN " + vertex.sql + " END]";
    }
    if (!by_key || !is_key(end, condition[side])) continue;
    const Value keys = expressions.lower(other);
    if (is_list != (keys.shape == Shape::kList)) continue;
    if (spells_keys(end, keys)) return references_to_keys(end, keys);
  }
  return std::nullopt;
}

std::string test_conditions(Expressions& expressions, const PatternEnd& end, const Value& vertex) {
  const Expressions::Block block(expressions);
  for (const std::string& name : end.names) expressions.define(name, vertex);
  std::vector<std::string> tests;
  tests.reserve(end.conditions.size());
  for (const Condition& condition : end.conditions) {
    tests.push_back(expressions.condition(*condition.expression));
  }
  return sql::all_of(tests);
}

std::string scan_tables(Expressions& expressions, const PatternEnd& end) {
  std::vector<std::string> scans;
  for (ElementTable* table : end.tables) {
    Value vertex = element(table->vertex_reference("t"), end.tables);
    vertex.row =
        std::make_shared<const Row>(Row{"t", {table}, [](const std::string& sql) { return sql; }});
    scans.push_back("SELECT " + vertex.sql + " FROM " + table->rows->from_item + " AS t WHERE " +
                    test_conditions(expressions, end, vertex));
  }
  return scans.empty() ? no_references() : "ARRAY(" + sql::join(scans, " UNION ALL ") + ")";
}

}  // namespace

std::string select_ends(Pipeline& pipeline, const PatternEnd& end,
                        std::vector<const Syntax*>& left_over) {
  if (end.tables.empty()) return no_references();
  const bool has_rows = end.tables.front()->rows != nullptr;
  std::optional<std::string> named;
  std::vector<const Syntax*> others;
  for (const Condition& condition : end.conditions) {
    // Beside other conditions, a key is better found in the table that they must read anyway.
    const bool by_key = !has_rows || end.conditions.size() == 1;
    if (!named) {
      named = named_vertices(pipeline.expressions, end, *condition.expression, by_key);
      if (named) continue;
    }
    others.push_back(condition.expression);
  }
  const bool is_every_vertex = others.empty() && end.tables == pipeline.graph->vertices;
  if (!named && has_rows && !is_every_vertex) return scan_tables(pipeline.expressions, end);
  left_over.insert(left_over.end(), others.begin(), others.end());
  return named.value_or("NULL");
}

void bind_vertices(Pipeline& pipeline, const PatternEnd& end) {
  Expressions& expressions = pipeline.expressions;
  Value vertex;
  if (end.tables.size() == 1) {
    vertex = pipeline.select.scan(*end.tables.front());
    pipeline.select.filter(test_conditions(expressions, end, vertex));
  } else {
    const Expressions::Loop loop = expressions.loop_over(
        list(sql::builtin("to_jsonb", {scan_tables(expressions, end)}), element({}, end.tables)));
    pipeline.select.join(loop.function, loop.column);
    vertex = loop.item;
  }
  for (const std::string& name : end.names) expressions.define(name, vertex);
}

}  // namespace pg_paths::query
