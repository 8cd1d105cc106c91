#include "query/gql/labels.h"

#include <algorithm>

#include "pg/name_matching.h"
#include "query/gql/gql_expressions.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

using LabelTest = std::function<Sql(const Syntax& name_or_star)>;

constexpr const char* kElement = "a vertex or an edge";

// Those that all of its rows have.
std::vector<std::string> fixed_labels(const ElementTable& table) {
  std::vector<std::string> labels = table.extra_labels;
  if (table.rows != nullptr && !table.labels_vary()) labels.insert(labels.begin(), table.label);
  return labels;
}

// Exactly, or else in any letter case.
bool has_label(const ElementTable& table, const std::string& name, const QueryTables& tables) {
  const auto is_exact = [&](const ElementTable& other) {
    const std::vector<std::string> labels = fixed_labels(other);
    return other.is_edge() == table.is_edge() && std::count(labels.begin(), labels.end(), name) > 0;
  };
  const std::vector<std::string> labels = fixed_labels(table);
  const auto fits = [&](const std::string& label) { return pg::names_match(label, name); };
  return std::any_of(labels.begin(), labels.end(), fits) &&
         (is_exact(table) || std::none_of(tables.all().begin(), tables.all().end(), is_exact));
}

Sql test_labels(const Syntax& labels, const LabelTest& test) {
  switch (labels.kind) {
    case Kind::kNot:
      return sql::negation(test_labels(labels[0], test));
    case Kind::kAnd:
      return sql::all_of({test_labels(labels[0], test), test_labels(labels[1], test)});
    case Kind::kOr:
      return sql::any_of({test_labels(labels[0], test), test_labels(labels[1], test)});
    default:
      return test(labels);
  }
}

// `test_row` is asked where the table alone does not tell.
Sql test_table(const Syntax& labels, const ElementTable& table, const QueryTables& tables,
               const LabelTest& test_row) {
  return test_labels(labels, [&](const Syntax& label) {
    const bool fits = label.kind == Kind::kStar ? !fixed_labels(table).empty()
                                                : has_label(table, label.text, tables);
    return !fits && table.labels_vary() ? test_row(label) : Sql::truth(fits);
  });
}

void check_labels(const Syntax& labels, bool of_edges, const Lowering& lowering) {
  if (lowering.dialect().traits().allows_unknown_names) return;
  for (const Syntax& child : labels.children) check_labels(child, of_edges, lowering);
  if (labels.kind != Kind::kName) return;
  std::vector<std::string> known;
  for (const ElementTable& table : lowering.tables().all()) {
    if (table.is_edge() != of_edges) continue;
    if (table.labels_vary() || has_label(table, labels.text, lowering.tables())) return;
    for (std::string& label : fixed_labels(table)) known.push_back(std::move(label));
  }
  if (known.empty() && !of_edges) {
    lowering.fail(labels, sqlstate::kUndefinedObject,
                  "vertex label " + in_quotes(labels.text) + " does not exist",
                  "The graph has no vertex table, so its vertices have only an _id.");
  }
  lowering.fail_unknown(labels, sqlstate::kUndefinedObject,
                        of_edges ? "edge label" : "vertex label", known);
}

Sql label_text(Expressions& expressions, const Value& element) {
  if (element.shape != Shape::kElement) {
    return sql::infix(expected(element, kElement), "->>", "'_label'");
  }
  if (const RowAlias* row = element.row.get()) {
    return exposed(*row, scalar(only_table(*row).label_text(row->alias), TEXTOID)).sql;
  }
  return for_each_table(element, TEXTOID, [&](const ElementTable& table) {
    if (table.documents_schema) return sql::own("collection", {sql::own("locator", {element.sql})});
    if (!table.label_column) return table.label_text({});
    const Value edge = in_one_table(expressions, element, table);
    return sql::cast(expressions.property(edge, table.label_column->name).sql, TEXTOID);
  });
}

}  // namespace

Sql for_each_table(const Value& element, Oid type,
                   const std::function<Sql(const ElementTable&)>& make) {
  if (element.tables.empty()) return sql::null_of(type);
  if (element.row || element.tables.size() == 1) {
    const ElementTable& table = element.row ? only_table(*element.row) : *element.tables.front();
    return sql::when(sql::negation(is_null(element)), make(table));
  }
  const Sql number = sql::builtin("split_part", {element.sql, "':'", "1"});
  Sql text = "CASE";
  for (const ElementTable* table : element.tables) {
    text += " WHEN " + sql::infix(number, "=", "'" + std::to_string(table->number) + "'") +
            " THEN " + make(*table);
  }
  return text + " END";
}

Value in_one_table(Expressions& expressions, Value element, const ElementTable& table) {
  element.tables = {&expressions.lowering().tables().all()[table.number]};
  return element;
}

Value label_of(Expressions& expressions, const Value& element) {
  Value label = scalar(label_text(expressions, element), TEXTOID);
  label.is_label = true;
  return label;
}

Value labels_of(Expressions& expressions, const Value& element) {
  const Value label = label_of(expressions, element);
  const auto with_extras = [&](const std::vector<std::string>& extras) {
    sql::Fragments texts{label.sql};
    for (const std::string& extra : extras) texts.push_back(sql::name_as_text(extra));
    return sql::builtin("to_jsonb",
                        {sql::builtin("array_remove", {sql::array(texts, TEXTOID), Sql::null()})});
  };
  const auto has_extras = [](const ElementTable* table) { return !table->extra_labels.empty(); };
  if (std::none_of(element.tables.begin(), element.tables.end(), has_extras)) {
    return list(sql::when(sql::negation(is_null(element)), with_extras({})), label);
  }
  const auto in_table = [&](const ElementTable& table) { return with_extras(table.extra_labels); };
  return list(for_each_table(element, JSONBOID, in_table), label);
}

Sql has_labels(Expressions& expressions, const Value& element, const Syntax& labels) {
  const Lowering& lowering = expressions.lowering();
  const auto test_row = [&](const Syntax& name) {
    const Sql actual = label_text(expressions, element);
    if (name.kind == Kind::kStar) return sql::is_not_null(actual);
    return sql::own("is_label", {actual, expressions.parameters().bind(TEXTOID, name.text).sql});
  };
  if (element.shape != Shape::kElement) {
    return sql::when(sql::is_not_null(expected(element, kElement)), test_labels(labels, test_row));
  }
  if (!element.tables.empty()) check_labels(labels, element.tables.front()->is_edge(), lowering);
  return for_each_table(element, BOOLOID, [&](const ElementTable& table) {
    return test_table(labels, table, lowering.tables(), test_row);
  });
}

ElementTables tables_with_labels(const Lowering& lowering, const ElementTables& all,
                                 const Syntax& labels) {
  if (!all.empty()) check_labels(labels, all.front()->is_edge(), lowering);
  ElementTables found;
  for (ElementTable* table : all) {
    const auto unknown = [](const Syntax&) { return Sql::null(); };
    if (!test_table(labels, *table, lowering.tables(), unknown).is_false()) found.push_back(table);
  }
  return found;
}

}  // namespace pg_paths::query::gql
