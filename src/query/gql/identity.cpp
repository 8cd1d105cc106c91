#include "query/gql/identity.h"

#include <algorithm>
#include <memory>

#include "query/gql/semantics.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

bool holds_path(const Value& value) {
  return value.shape == Shape::kPath ||
         (value.shape != Shape::kScalar &&
          std::any_of(value.parts.begin(), value.parts.end(), holds_path));
}

Sql first_of_group(const Sql& value) {
  return "(" + sql::builtin("array_agg", {value}) + ")[1]";
}

}  // namespace

bool has_own_identity(const Expressions& expressions, const Value& value) {
  return holds_path(value) || (value.is(INTERVALOID) && semantics(expressions).keeps_days_apart);
}

Sql identity_of(Expressions& expressions, const Value& value) {
  if (!has_own_identity(expressions, value)) return expressions.as_item(value).sql;
  if (value.is(INTERVALOID)) return duration_parts(value);
  if (value.shape == Shape::kPath) {
    return sql::own("add", {value.parts[Value::kVertices].sql, value.parts[Value::kEdges].sql});
  }
  const auto of_part = [&](const Value& part) {
    return holds_path(part) ? scalar(identity_of(expressions, part), JSONBOID) : part;
  };
  if (value.shape == Shape::kList) return expressions.map(value, of_part).sql;
  const auto of_fields = [&](const Value& map) {
    sql::Fragments fields;
    for (const std::string& key : map.keys) {
      fields.push_back(expressions.stored(of_part(expressions.property(map, key))));
    }
    return scalar(sql::json_array(sql::array(fields, JSONBOID)), JSONBOID);
  };
  return expressions.with_value(value, of_fields).sql;
}

Value add_group_key(Expressions& expressions, sql::ColumnList& columns, const Value& value) {
  if (value.shape == Shape::kPath) {
    return moved(value, [&](const Value& part) {
      return part.is_cost ? columns.add_aggregate(sql::builtin("min", {part.sql}))
                          : columns.add(part.sql);
    });
  }
  if (has_own_identity(expressions, value)) columns.add(identity_of(expressions, value));
  return like(value, holds_path(value) ? columns.add_aggregate(first_of_group(value.sql))
                                       : columns.add(value.sql));
}

Value distinct_items(Expressions& expressions, const Value& items) {
  if (!holds_path(items)) return like(items, sql::own("distinct", {items.sql}));
  return expressions.with_value(items, [&](const Value& whole) {
    sql::Rows rows = expressions.lowering().new_rows();
    const Value item = expressions.loop_over(rows, whole);
    rows.keep_order();
    const Sql place = rows.number_rows().value_or(Sql());
    const auto columns = std::make_shared<sql::ColumnList>(expressions.lowering().column_ids());
    const Value first = add_group_key(expressions, *columns, item);
    rows.group(columns);
    rows.sort(columns->add(sql::builtin("min", {place})));
    return expressions.list_of(rows, first);
  });
}

}  // namespace pg_paths::query::gql
