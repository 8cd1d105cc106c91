// The part of Expressions that reads vertices, edges and paths.

#include <algorithm>
#include <utility>

#include "query/bind/expressions.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// Whether a reference spells the property, so that no row need be read for it.
bool is_in_reference(const Value& element, const std::string& property, const Value& kind) {
  if (!kind.is_integer() && !kind.is(TEXTOID) && !kind.is(UUIDOID)) return false;
  return std::all_of(element.tables.begin(), element.tables.end(), [&](const ElementTable* table) {
    return !table->is_edge() && table->is_key(property);
  });
}

// Those in which a property has one type. A field of that type is null in all others.
struct TablesOfType {
  Value kind;
  ElementTables tables;
};

void add_to_its_type(std::vector<TablesOfType>& groups, ElementTable* table, const Value& value) {
  const auto group = std::find_if(groups.begin(), groups.end(), [&](const TablesOfType& known) {
    return known.kind.type == value.type || (known.kind.is_integer() && value.is_integer());
  });
  if (group == groups.end()) return groups.push_back({like(value, Sql::null()), {table}});
  group->kind.type = common_type(group->kind, value);
  group->tables.push_back(table);
}

}  // namespace

Value exposed(const RowAlias& row, const Value& value) {
  if (!row.columns) return value;
  Value result = like(value, row.columns->add(value.sql));
  if (!value.parts.empty()) result.parts = {exposed(row, value.parts.front())};
  result.key_prefix = value.key_prefix;
  return result;
}

const ElementTable& only_table(const RowAlias& row) {
  if (row.tables.size() == 1) return *row.tables.front();
  throw Error(sqlstate::kFeatureNotSupported,
              "a step's condition cannot tell apart tables that share their _id values",
              "Test labels in a node pattern, and compare vertices by their _id properties.");
}

Sql is_among_tables(const Value& element) {
  sql::Fragments tests;
  for (const ElementTable* table : element.tables) {
    tests.push_back(
        sql::builtin("starts_with", {element.sql, sql::name_as_text(table->reference_prefix())}));
  }
  return sql::any_of(tests);
}

Sql Expressions::reference(const Value& element) const {
  if (!element.sql.empty()) return element.sql;
  const ElementTable& table = only_table(*element.row);
  if (table.is_edge()) {
    throw Error(
        sqlstate::kFeatureNotSupported, "comparing edges inside a pattern is not supported",
        "Compare elementId() of edges that have a key, or use all() in the WHERE of MATCH.");
  }
  return table.vertex_reference(element.row->alias);
}

Sql Expressions::respelled(const Value& vertex) {
  return reads_references_ ? read_field(element(vertex.sql, {}), {std::nullopt, TEXTOID}).sql
                           : vertex.sql;
}

Value Expressions::read_field(const Value& element, const ElementField& field) {
  if (!reads_references_) {
    throw Error(sqlstate::kFeatureNotSupported,
                "reading a computed vertex or edge inside a pattern is not supported",
                "Name the ends of an edge in the pattern. Read any other's properties beforehand, "
                "with LET.");
  }
  const std::size_t number = lowering_.tables().add_field(field, element.tables);
  return scalar(
      sql::own("property", {element.sql, std::to_string(number), sql::null_of(field.type)}),
      field.type);
}

Sql Expressions::json(const Value& value) {
  if (!value.is_packed()) return stored(value);
  if (!value.shown.empty()) return value.shown;
  const auto document = [&](const Value& part) { return scalar(json(part), JSONBOID); };
  if (value.is_mixed()) return for_each_type(value, document).sql;
  if (value.shape == Shape::kList) return map(value, document).sql;
  if (value.shape == Shape::kMap) {
    const auto with_documents = [&](const Value& whole) {
      sql::Fragments fields;
      for (const std::string& key : whole.keys) {
        fields.push_back(parameters_.bind(TEXTOID, key).sql);
        fields.push_back(json(property(whole, key)));
      }
      return scalar(sql::json_object(fields), JSONBOID);
    };
    return with_value(value, with_documents).sql;
  }
  if (value.shape == Shape::kPath) {
    sql::Fragments fields{sql::name_as_text("vertices"), json(value.parts[Value::kVertices]),
                          sql::name_as_text("edges"), json(value.parts[Value::kEdges])};
    if (const Value& cost = value.parts[Value::kCost]; !cost.is_null()) {
      fields.insert(fields.end(), {sql::name_as_text(dialect().traits().cost_name), json(cost)});
    }
    return sql::when(sql::is_not_null(value.parts[Value::kHops].sql), sql::json_object(fields));
  }
  if (!value.row) return read_field(value, {std::nullopt, JSONBOID}).sql;
  if (const RowAlias& row = *value.row; row.columns) {
    return row.columns->add(row.tables.front()->document(row.alias));
  }
  throw Error(sqlstate::kFeatureNotSupported,
              "a whole vertex or edge as a value inside a pattern is not supported",
              "Use its properties.");
}

Value Expressions::property(const Value& owner, const Syntax& name) {
  if (owner.is_mixed()) {
    return for_each_type(owner, [&](const Value& typed) { return property(typed, name); });
  }
  if (owner.shape == Shape::kElement) {
    Value value = element_property(owner, name);
    // These are text in AQL, whatever the key's type.
    const bool is_spelled =
        dialect().traits().documents == DocumentStyle::kIds && name.text.starts_with('_');
    if (!is_spelled) value.property = name.text;
    return value;
  }
  const auto field = [&] {
    return sql::infix(owner.sql, "->", parameters_.bind(TEXTOID, name.text).sql);
  };
  if (owner.is(JSONBOID)) return from_json(field());
  if (owner.shape == Shape::kMap) {
    const auto key = std::find(owner.keys.begin(), owner.keys.end(), name.text);
    if (key == owner.keys.end()) return {};
    return item_from_json(owner.parts[key - owner.keys.begin()], field());
  }
  if (owner.shape == Shape::kPath) {
    const char* cost = dialect().traits().cost_name;
    if (equal_in_any_case(name.text, "vertices")) return owner.parts[Value::kVertices];
    if (equal_in_any_case(name.text, "edges")) return owner.parts[Value::kEdges];
    if (equal_in_any_case(name.text, cost)) return owner.parts[Value::kCost];
  }
  return owner.is_null() ? owner : dialect().property_of_other_value(*this, owner, name);
}

Value Expressions::element_property(const Value& element, const Syntax& name) {
  std::vector<TablesOfType> groups;
  bool exists = element.tables.empty() || dialect().traits().allows_unknown_names;
  bool is_found_by_id = false;
  for (ElementTable* table : element.tables) {
    if (table->documents_schema) {
      if (table->style == DocumentStyle::kKeys && name.text == "_id" && !element.row) {
        return scalar(sql::own("locator", {element.sql}), TEXTOID);
      }
      if (element.row && name.text != "_id") {
        lowering_.refuse(name, "reading a document that is found by its _id during the search",
                         "Make a named graph that has the vertex tables.");
      }
      is_found_by_id = true;
    } else if (const std::optional<Value> value = table->read(name.text, "t")) {
      exists = true;
      if (!value->is_null()) add_to_its_type(groups, table, *value);
    }
  }
  if (!exists && !is_found_by_id) {
    std::vector<std::string> known;
    for (const ElementTable* table : element.tables) {
      for (std::string& candidate : table->property_names()) known.push_back(std::move(candidate));
    }
    lowering_.fail_unknown(name, sqlstate::kUndefinedColumn, "property", known);
  }

  if (element.row) {
    const RowAlias& row = *element.row;
    if (equal_in_any_case(name.text, "_label")) only_table(row);
    for (const ElementTable* table : row.tables) {
      if (const auto value = table->read(name.text, row.alias)) return exposed(row, *value);
    }
    return {};
  }
  if (is_found_by_id) return read_field(element, {name.text, JSONBOID});
  Values alternatives;
  for (const auto& [kind, tables] : groups) {
    const Sql value =
        groups.size() == 1 && is_in_reference(element, name.text, kind)
            ? sql::cast(sql::own("locator", {element.sql}), kind.type)
            : read_field(query::element(element.sql, tables), {name.text, kind.type}).sql;
    alternatives.push_back(like(kind, collated(value, kind)));
  }
  if (alternatives.empty()) return {};
  return alternatives.size() == 1 ? alternatives.front() : mix(alternatives);
}

}  // namespace pg_paths::query
