#include "query/paths/ends.h"

#include <algorithm>
#include <memory>
#include <optional>

#include "query/bind/hazards.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

bool is_end(const PatternEnd& end, const std::string& name) {
  return std::find(end.names.begin(), end.names.end(), name) != end.names.end();
}

bool is_end(const PatternEnd& end, const Syntax& node) {
  return node.kind == Kind::kVariable && is_end(end, node.text);
}

bool is_key(const Expressions& expressions, const PatternEnd& end, const Syntax& node) {
  const bool id_is_key = !expressions.dialect().traits().has_unique_ids ||
                         expressions.lowering().graph().vertices.size() == 1;
  const bool is_property = node.kind == Kind::kProperty && is_end(end, node[0]);
  const bool is_id = id_is_key && node.kind == Kind::kCall && node.children.size() == 2 &&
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

Sql references_to_keys(Expressions& expressions, const PatternEnd& end, const Value& keys) {
  Sql all;
  for (const ElementTable* table : end.tables) {
    const Sql prefix = sql::name_as_text(table->reference_prefix());
    Sql some;
    if (keys.shape == Shape::kList) {
      sql::Rows rows = expressions.lowering().new_rows();
      const Sql key = rows.loop(sql::own("texts", {keys.sql}));
      some = rows.array(sql::infix(prefix, "||", key));
    } else {
      some = sql::array({sql::infix(prefix, "||", sql::cast(keys.sql, TEXTOID))}, TEXTOID);
    }
    all = all.empty() ? some : sql::builtin("array_cat", {all, some});
  }
  return all;
}

// For a condition that names the vertices outright, so that no table need be read.
std::optional<Sql> named_vertices(Expressions& expressions, const PatternEnd& end,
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
    if (is_end(end, condition[side])) {
      const Value given = expressions.lower(other);
      if (given.is_null()) return sql::array({}, TEXTOID);
      if (is_list != (given.shape == Shape::kList) ||
          (is_list ? given.item() : given).shape != Shape::kElement)
        continue;
      sql::Rows rows = expressions.lowering().new_rows();
      const Value vertex =
          element(is_list ? expressions.loop_over(rows, given).sql : given.sql, end.tables);
      const Sql reference = sql::when(is_among_tables(vertex), vertex.sql);
      return is_list ? rows.array(reference) : sql::array({reference}, TEXTOID);
    }
    if (!by_key || !is_key(expressions, end, condition[side])) continue;
    const Value keys = expressions.lower(other);
    if (is_list != (keys.shape == Shape::kList)) continue;
    if (spells_keys(end, keys)) return references_to_keys(expressions, end, keys);
  }
  return std::nullopt;
}

// With `guarded`, a vertex passes a condition that may fail for it, and that condition is listed.
Sql test_conditions(Expressions& expressions, const PatternEnd& end, const Value& vertex,
                    Expressed* guarded) {
  const Expressions::Block block(expressions);
  for (const std::string& name : end.names) expressions.define(name, vertex);
  sql::Fragments tests;
  for (const Condition& condition : end.conditions) {
    const Syntax& expression = *condition.expression;
    tests.push_back(expressions.condition(expression));
    if (guarded == nullptr || tests.back().is_volatile() || has_subquery(expression) ||
        risk_of_condition(expressions, expression, end.names) != Risk::kGuardable) {
      continue;
    }
    tests.back() = guarded_condition(expressions, expression, end.names);
    if (std::find(guarded->begin(), guarded->end(), &expression) == guarded->end()) {
      guarded->push_back(&expression);
    }
  }
  return sql::all_of(tests);
}

// Joins the rows to the vertices of all the end's tables, and returns their references.
Sql scan_tables(Expressions& expressions, sql::Rows& rows, const PatternEnd& end,
                Expressed* guarded = nullptr) {
  std::vector<sql::Select> scans;
  for (ElementTable* table : end.tables) {
    Pipeline scan(expressions);
    Value vertex = scan.scan(*table);
    vertex.tables = end.tables;
    scan.rows.filter(test_conditions(expressions, end, vertex, guarded));
    scans.push_back(scan.rows.select({vertex.sql}));
  }
  if (!scans.empty()) return rows.unite(std::move(scans)).front();
  rows.filter(Sql::truth(false));
  return sql::null_of(TEXTOID);
}

}  // namespace

std::optional<Sql> select_ends(Expressions& expressions, BoundPattern& pattern,
                               const PatternEnd& end, Expressed& left_over) {
  if (end.ids) return end.ids;
  if (end.tables.empty()) return sql::array({}, TEXTOID);
  const bool has_rows = end.tables.front()->rows != nullptr;
  std::optional<Sql> named;
  Expressed others;
  for (const Condition& condition : end.conditions) {
    // Beside other conditions, a key is better found in the table that they must read anyway.
    const bool by_key = !has_rows || end.conditions.size() == 1;
    if (!named) {
      named = named_vertices(expressions, end, *condition.expression, by_key);
      if (named) continue;
    }
    others.push_back(condition.expression);
  }
  const bool is_left_to_search =
      end.testing == PatternEnd::Testing::kAfter ||
      (others.empty() &&
       (end.testing == PatternEnd::Testing::kLabelsAfter || end.tables == pattern.graph->vertices));
  if (!named && has_rows && !is_left_to_search) {
    sql::Rows rows = expressions.lowering().new_rows();
    Expressed guarded;
    const Sql reference = scan_tables(expressions, rows, end, &guarded);
    left_over.insert(left_over.end(), guarded.begin(), guarded.end());
    pattern.retested.insert(pattern.retested.end(), guarded.begin(), guarded.end());
    return rows.array(reference);
  }
  left_over.insert(left_over.end(), others.begin(), others.end());
  return named;
}

void bind_vertices(Pipeline& pipeline, const PatternEnd& end) {
  Expressions& expressions = pipeline.expressions;
  Value vertex;
  if (end.tables.size() == 1) {
    vertex = pipeline.scan(*end.tables.front());
    pipeline.rows.filter(test_conditions(expressions, end, vertex, nullptr));
  } else {
    // As a list, so that their rows are read together.
    sql::Rows all = expressions.lowering().new_rows();
    const Value found = element(scan_tables(expressions, all, end), end.tables);
    vertex = expressions.loop_over(pipeline.rows, expressions.list_of(all, found));
  }
  for (const std::string& name : end.names) expressions.define(name, vertex);
}

}  // namespace pg_paths::query
