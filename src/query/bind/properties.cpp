// The part of Expressions that reads vertices, edges and paths.

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "pg/name_matching.h"
#include "query/bind/expressions.h"
#include "query/bind/operators.h"
#include "query/sql/sql.h"

extern "C" {
#include "catalog/pg_collation_d.h"
#include "utils/ruleutils.h"
}

namespace pg_paths::query {
namespace {

bool holds_references(const Value& value) {
  return value.shape == Shape::kList ? holds_references(value.item())
                                     : value.shape == Shape::kElement;
}

Value exposed(const Row& row, const Value& value) {
  if (!row.expose) return value;
  Value result = moved(value, [&](const Value&) { return row.expose(value.sql); });
  if (!value.parts.empty()) result.parts = {exposed(row, value.parts.front())};
  result.key_prefix = value.key_prefix;
  return result;
}

const ElementTable& only_table(const Row& row) {
  if (row.tables.size() == 1) return *row.tables.front();
  throw Error(sqlstate::kFeatureNotSupported,
              "a step's condition cannot tell apart tables that share their _id values",
              "Test the label in a node pattern.");
}

bool has_label(const ElementTable& table, const std::string& name, const Catalog& catalog) {
  if (table.rows == nullptr || !pg::names_match(table.label, name)) return false;
  const auto is_exact = [&](const ElementTable& other) {
    return other.is_edge() == table.is_edge() && other.label == name;
  };
  return table.label == name ||
         std::none_of(catalog.tables().begin(), catalog.tables().end(), is_exact);
}

// A label expression for one table. `test_column` gets a Name if the label is in a column.
std::string test_labels(const Syntax& labels, const ElementTable& table, const Catalog& catalog,
                        const std::function<std::string(const Syntax&)>& test_column) {
  const auto operand = [&](std::size_t position) {
    return test_labels(labels[position], table, catalog, test_column);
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
                                                   : has_label(table, labels.text, catalog);
      return fits ? "true" : "false";
  }
}

void check_labels(const Syntax& labels, bool of_edges, const Lowering& lowering) {
  for (const Syntax& child : labels.children) check_labels(child, of_edges, lowering);
  if (labels.kind != Kind::kName) return;
  std::vector<std::string> known;
  for (const ElementTable& table : lowering.catalog().tables()) {
    if (table.is_edge() != of_edges) continue;
    if (table.labels_vary() || has_label(table, labels.text, lowering.catalog())) return;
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

std::string table_number(const std::string& reference) {
  return sql::builtin("split_part", {reference, "':'", "1"});
}

// What `make` gives for the table of a reference.
std::string by_table(const Value& element, Oid type,
                     const std::function<std::string(const ElementTable&)>& make) {
  std::string text = "CASE";
  for (const ElementTable* table : element.tables) {
    text += " WHEN " +
            sql::infix(table_number(element.sql), "=", "'" + std::to_string(table->number) + "'") +
            " THEN " + make(*table);
  }
  return element.tables.empty() ? sql::cast("NULL", type) : text + " END";
}

}  // namespace

std::string Expressions::reference(const Value& element) const {
  if (!element.sql.empty()) return element.sql;
  const ElementTable& table = only_table(*element.row);
  if (table.is_edge()) {
    throw Error(sqlstate::kFeatureNotSupported, "comparing edges inside a pattern is not supported",
                "Compare their _id properties.");
  }
  return table.vertex_reference(element.row->alias);
}

Value Expressions::read_slot(const Value& element, const Slot& slot) {
  if (!reads_references_) {
    throw Error(sqlstate::kFeatureNotSupported,
                "reading a computed vertex or edge inside a pattern is not supported",
                "Read its properties beforehand, with LET.");
  }
  const std::size_t number = lowering_.catalog().add_slot(slot, element.tables);
  return scalar(
      sql::own("property", {element.sql, std::to_string(number), sql::cast("NULL", slot.type)}),
      slot.type);
}

std::string Expressions::json(const Value& value) {
  switch (value.shape) {
    case Shape::kScalar:
      if (value.is_null()) return sql::cast("NULL", JSONBOID);
      return value.is(JSONBOID) ? value.sql : sql::builtin("to_jsonb", {value.sql});
    case Shape::kElement:
      if (!value.row) return read_slot(value, {std::nullopt, JSONBOID}).sql;
      if (value.row->expose) {
        return value.row->expose(value.row->tables.front()->document(value.row->alias));
      }
      throw Error(sqlstate::kFeatureNotSupported,
                  "a whole vertex or edge as a value inside a pattern is not supported",
                  "Use its properties.");
    case Shape::kList:
      if (!holds_references(value)) return value.sql;
      return map(value, [&](const Value& item) { return scalar(json(item), JSONBOID); }).sql;
    case Shape::kPath:
      break;
  }
  std::vector<std::string> fields{"'vertices'", json(value.parts[Value::kVertices]), "'edges'",
                                  json(value.parts[Value::kEdges])};
  if (const Value& cost = value.parts[Value::kCost]; !cost.is_null()) {
    fields.insert(fields.end(), {lowering_.is_aql() ? "'weight'" : "'cost'", cost.sql});
  }
  return sql::json_object(fields);
}

Value Expressions::property(const Value& owner, const Syntax& name) {
  if (owner.shape == Shape::kElement) return element_property(owner, name);
  if (owner.is(JSONBOID)) {
    return from_json(sql::infix(owner.sql, "->", parameters_.bind(TEXTOID, name.text).sql));
  }
  if (owner.shape == Shape::kPath) {
    const char* cost = lowering_.is_aql() ? "weight" : "cost";
    if (equal_in_any_case(name.text, "vertices")) return owner.parts[Value::kVertices];
    if (equal_in_any_case(name.text, "edges")) return owner.parts[Value::kEdges];
    if (equal_in_any_case(name.text, cost)) return owner.parts[Value::kCost];
    if (lowering_.is_aql()) return {};
    lowering_.fail_unknown(name, sqlstate::kUndefinedColumn, "property",
                           {"vertices", "edges", cost});
  }
  if (owner.is_null() || lowering_.is_aql()) return {};
  if (!owner.is_group) fail_type("a vertex, an edge or a map", owner);
  return map(owner, [&](const Value& item) { return property(item, name); });
}

Value Expressions::element_property(const Value& element, const Syntax& name) {
  Value kind;
  std::vector<store::Column> columns;
  bool exists = element.tables.empty() || lowering_.is_aql();
  for (const ElementTable* table : element.tables) {
    if (table->documents_schema) {
      if (!lowering_.is_aql() && name.text == "_id" && !element.row) {
        return scalar(sql::own("locator", {element.sql}), TEXTOID);
      }
      if (element.row && name.text != "_id") {
        lowering_.refuse(name, "reading a document that is found by its _id during the search",
                         "Make a named graph that has the vertex tables.");
      }
      kind.type = JSONBOID;
      exists = true;
    } else if (const std::optional<Value> value = table->read(name.text, "t", &columns)) {
      kind.type = common_type(kind, *value);
      exists = true;
    }
  }
  if (!exists) {
    std::vector<std::string> known;
    for (const ElementTable* table : element.tables) {
      for (std::string& candidate : table->property_names()) known.push_back(std::move(candidate));
    }
    lowering_.fail_unknown(name, sqlstate::kUndefinedColumn, "property", known);
  }

  if (element.row) {
    const Row& row = *element.row;
    if (equal_in_any_case(name.text, "_label")) only_table(row);
    for (const ElementTable* table : row.tables) {
      if (const auto value = table->read(name.text, row.alias)) return exposed(row, *value);
    }
    return {};
  }
  if (kind.is_null()) return kind;
  Value value = read_slot(element, {name.text, kind.type});
  const Oid collation = columns.empty() ? InvalidOid : columns.front().collation;
  if (value.is(TEXTOID) && OidIsValid(collation) && collation != DEFAULT_COLLATION_OID) {
    // A subquery's collation is implicit, as a column's is, so it clashes with no other.
    value.sql = "(SELECT " + value.sql + " COLLATE " +
                pg::call([&] { return generate_collation_name(collation); }) + ")";
  }
  return value;
}

Value Expressions::label(const Value& element) {
  if (element.is_null()) return scalar(sql::cast("NULL", TEXTOID), TEXTOID);
  if (element.shape != Shape::kElement) fail_type("a vertex or an edge", element);
  if (const Row* row = element.row.get()) {
    return exposed(*row, scalar(only_table(*row).label_text(row->alias), TEXTOID));
  }
  const auto label_of = [&](const ElementTable& table) {
    if (table.documents_schema) return sql::own("collection", {sql::own("locator", {element.sql})});
    if (!table.label_column) return table.label_text({});
    Value edge = element;
    edge.tables = {&lowering_.catalog().tables()[table.number]};
    return sql::cast(property(edge, {Kind::kName, table.label_column->name, 0, 0, 1, {}}).sql,
                     TEXTOID);
  };
  return scalar(by_table(element, TEXTOID, label_of), TEXTOID);
}

std::string Expressions::has_labels(const Value& element, const Syntax& labels) {
  if (element.is_null()) return sql::cast("NULL", BOOLOID);
  if (element.shape != Shape::kElement) fail_type("a vertex or an edge", element);
  if (!element.tables.empty()) check_labels(labels, element.tables.front()->is_edge(), lowering_);
  const auto test_column = [&](const Syntax& name) {
    const std::string actual = label(element).sql;
    if (name.kind == Kind::kStar) return "(" + actual + " IS NOT NULL)";
    const std::string wanted = parameters_.bind(TEXTOID, name.text).sql;
    return sql::own("is_label", {actual, wanted});
  };
  const auto test = [&](const ElementTable& table) {
    return test_labels(labels, table, lowering_.catalog(), test_column);
  };
  return element.row ? test(only_table(*element.row)) : by_table(element, BOOLOID, test);
}

ElementTables Expressions::tables_with_labels(const ElementTables& all, const Syntax& labels) {
  if (!all.empty()) check_labels(labels, all.front()->is_edge(), lowering_);
  ElementTables found;
  for (ElementTable* table : all) {
    const auto unknown = [](const Syntax&) { return "NULL"; };
    if (test_labels(labels, *table, lowering_.catalog(), unknown) != "false")
      found.push_back(table);
  }
  return found;
}

}  // namespace pg_paths::query
