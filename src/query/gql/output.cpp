#include "query/gql/output.h"

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "pg/name_matching.h"
#include "query/sql/sql.h"

extern "C" {
#include "utils/builtins.h"
}

namespace pg_paths::query::gql {
namespace {

sql::Select select_objects(Pipeline& pipeline, const NamedValues& columns) {
  sql::Fragments fields;
  for (const auto& [name, value] : columns) {
    fields.push_back(pipeline.expressions.parameters().bind(TEXTOID, name).sql);
    fields.push_back(pipeline.expressions.json(value));
  }
  return pipeline.rows.select({sql::json_object(fields)});
}

// By name if the query returns all that are asked for, and otherwise by position.
NamedValues match_columns(const NamedValues& columns, TupleDesc row_type) {
  NamedValues named;
  for (int i = 0; i < row_type->natts; ++i) {
    const std::string_view name = NameStr(TupleDescAttr(row_type, i)->attname);
    auto found = std::find_if(columns.begin(), columns.end(),
                              [&](const NamedValue& column) { return column.name == name; });
    if (found == columns.end()) {
      found = std::find_if(columns.begin(), columns.end(), [&](const NamedValue& column) {
        return pg::names_match(column.name, name);
      });
    }
    if (found != columns.end()) named.push_back(*found);
  }
  if (std::cmp_equal(named.size(), row_type->natts)) return named;
  if (std::cmp_equal(columns.size(), row_type->natts)) return columns;
  throw Error(sqlstate::kDatatypeMismatch,
              "query returns " + std::to_string(columns.size()) +
                  " columns, but the column list has " + std::to_string(row_type->natts),
              "List as many columns as RETURN has, or only columns that it names.");
}

// PostgreSQL's own conversion from JSON makes arrays of lists, and rows of objects.
sql::Select select_rows(Pipeline& pipeline, const NamedValues& returned, TupleDesc row_type) {
  Expressions& expressions = pipeline.expressions;
  sql::Fragments outputs;
  for (const auto& [name, value] : match_columns(returned, row_type)) {
    const FormData_pg_attribute& wanted = *TupleDescAttr(row_type, outputs.size());
    if (value.is_typed() && value.type == wanted.atttypid && wanted.atttypmod < 0) {
      outputs.push_back(sql::cast(value.sql, value.type));
      continue;
    }
    const std::string type = pg::call([&] {
      return format_type_extended(wanted.atttypid, wanted.atttypmod,
                                  FORMAT_TYPE_FORCE_QUALIFY | FORMAT_TYPE_TYPEMOD_GIVEN);
    });
    // A whole number fits an integer column, even if it is a float.
    const Value json = expressions.for_each_type(value, [&](const Value& typed) {
      return scalar(
          typed.is_number() ? sql::builtin("to_jsonb", {typed.sql}) : expressions.json(typed),
          JSONBOID);
    });
    const Sql object = sql::json_object({sql::name_as_text("c"), json.sql});
    outputs.push_back("(SELECT r.c FROM " + sql::builtin("jsonb_to_record", {object}) + " AS r(c " +
                      type + "))");
  }
  return pipeline.rows.select(std::move(outputs));
}

}  // namespace

sql::Select select_output(Pipeline& pipeline, const NamedValues& columns, TupleDesc row_type) {
  return row_type != nullptr ? select_rows(pipeline, columns, row_type)
                             : select_objects(pipeline, columns);
}

}  // namespace pg_paths::query::gql
