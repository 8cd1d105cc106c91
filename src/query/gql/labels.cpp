#include "query/gql/labels.h"

#include <algorithm>

#include "pg/name_matching.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

bool has_label(const ElementTable& table, const std::string& name, const QueryTables& tables) {
  if (table.rows == nullptr || !pg::names_match(table.label, name)) return false;
  const auto is_exact = [&](const ElementTable& other) {
    return other.is_edge() == table.is_edge() && other.label == name;
  };
  return table.label == name || std::none_of(tables.all().begin(), tables.all().end(), is_exact);
}

// A label expression for one table. `test_column` gets a Name if the label is in a column.
Sql test_labels(const Syntax& labels, const ElementTable& table, const QueryTables& tables,
                const std::function<Sql(const Syntax&)>& test_column) {
  const auto operand = [&](std::size_t position) {
    return test_labels(labels[position], table, tables, test_column);
  };
  switch (labels.kind) {
    case Kind::kNot:
      return sql::negation(operand(0));
    case Kind::kAnd:
      return sql::all_of({operand(0), operand(1)});
    case Kind::kOr:
      return sql::any_of({operand(0), operand(1)});
    default:
      if (table.labels_vary()) return test_column(labels);
      const bool fits = labels.kind == Kind::kStar ? table.rows != nullptr
                                                   : has_label(table, labels.text, tables);
      return Sql::truth(fits);
  }
}

void check_labels(const Syntax& labels, bool of_edges, const Lowering& lowering) {
  for (const Syntax& child : labels.children) check_labels(child, of_edges, lowering);
  if (labels.kind != Kind::kName) return;
  std::vector<std::string> known;
  for (const ElementTable& table : lowering.tables().all()) {
    if (table.is_edge() != of_edges) continue;
    if (table.labels_vary() || has_label(table, labels.text, lowering.tables())) return;
    if (table.rows != nullptr) known.push_back(table.label);
  }
  if (known.empty() && !of_edges) {
    lowering.fail(labels, sqlstate::kUndefinedObject,
                  "vertex label " + in_quotes(labels.text) + " does not exist",
                  "The graph has no vertex table, so its vertices have only an _id.");
  }
  lowering.fail_unknown(labels, sqlstate::kUndefinedObject,
                        of_edges ? "edge label" : "vertex label", known);
}

Sql table_number(const Sql& reference) {
  return sql::builtin("split_part", {reference, "':'", "1"});
}

// What `make` gives for the table of a reference.
Sql by_table(const Value& element, Oid type, const std::function<Sql(const ElementTable&)>& make) {
  Sql text = "CASE";
  for (const ElementTable* table : element.tables) {
    text += " WHEN " +
            sql::infix(table_number(element.sql), "=", "'" + std::to_string(table->number) + "'") +
            " THEN " + make(*table);
  }
  return element.tables.empty() ? sql::null_of(type) : text + " END";
}

}  // namespace

Value label_of(Expressions& expressions, const Value& element) {
  if (element.is_null()) return scalar(sql::null_of(TEXTOID), TEXTOID);
  if (element.shape != Shape::kElement) fail_type("a vertex or an edge", element);
  if (const RowAlias* row = element.row.get()) {
    return exposed(*row, scalar(only_table(*row).label_text(row->alias), TEXTOID));
  }
  const auto in_table = [&](const ElementTable& table) {
    if (table.documents_schema) return sql::own("collection", {sql::own("locator", {element.sql})});
    if (!table.label_column) return table.label_text({});
    Value edge = element;
    edge.tables = {&expressions.lowering().tables().all()[table.number]};
    return sql::cast(expressions.property(edge, table.label_column->name).sql, TEXTOID);
  };
  return scalar(by_table(element, TEXTOID, in_table), TEXTOID);
}

Sql has_labels(Expressions& expressions, const Value& element, const Syntax& labels) {
  const Lowering& lowering = expressions.lowering();
  if (element.is_null()) return sql::null_of(BOOLOID);
  if (element.shape != Shape::kElement) fail_type("a vertex or an edge", element);
  if (!element.tables.empty()) check_labels(labels, element.tables.front()->is_edge(), lowering);
  const auto test_column = [&](const Syntax& name) {
    const Sql actual = label_of(expressions, element).sql;
    if (name.kind == Kind::kStar) return sql::is_not_null(actual);
    const Sql wanted = expressions.parameters().bind(TEXTOID, name.text).sql;
    return sql::own("is_label", {actual, wanted});
  };
  const auto test = [&](const ElementTable& table) {
    return test_labels(labels, table, lowering.tables(), test_column);
  };
  return element.row ? test(only_table(*element.row)) : by_table(element, BOOLOID, test);
}

ElementTables tables_with_labels(const Lowering& lowering, const ElementTables& all,
                                 const Syntax& labels) {
  if (!all.empty()) check_labels(labels, all.front()->is_edge(), lowering);
  ElementTables found;
  for (ElementTable* table : all) {
    const auto unknown = [](const Syntax&) { return Sql::null(); };
    if (!test_labels(labels, *table, lowering.tables(), unknown).is_false()) found.push_back(table);
  }
  return found;
}

}  // namespace pg_paths::query::gql
