// gql(), gql_table() and aql(), and the scalar functions that their statements call.

#include <algorithm>
#include <memory>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/name_matching.h"
#include "query/bind/clauses.h"
#include "query/run/execution.h"
#include "query/sql/sql.h"

extern "C" {
#include "utils/builtins.h"
#include "utils/jsonb.h"
}

namespace pg_paths::query {
namespace {

using Columns = std::vector<ResultColumn>;

std::string_view required_text(FunctionCallInfo fcinfo, int position, std::string_view name) {
  return pg::text_view(pg::required_argument(fcinfo, position, name));
}

// 0 for NULL.
Datum object_argument(FunctionCallInfo fcinfo, int position, std::string_view name) {
  if (PG_ARGISNULL(position)) return 0;
  Jsonb* object = pg::call([&] { return PG_GETARG_JSONB_P(position); });
  if (!JB_ROOT_IS_OBJECT(object)) {
    throw Error(sqlstate::kInvalidParameterValue,
                "argument " + in_quotes(name) + " is not a JSON object",
                R"(Write it as '{"name": value}'.)");
  }
  return PointerGetDatum(object);
}

std::unique_ptr<Plan> plan_gql(FunctionCallInfo fcinfo, const Finish& finish) {
  auto plan = std::make_unique<Plan>(lang::Language::kGql);
  const std::string_view graph = required_text(fcinfo, 0, "graph");
  const std::string_view query = required_text(fcinfo, 1, "query");
  lower_gql(*plan, graph, query, object_argument(fcinfo, 2, "params"), finish);
  return plan;
}

std::string select_objects(Pipeline& pipeline, const Columns& columns) {
  std::vector<std::string> fields;
  for (const auto& [name, value] : columns) {
    fields.push_back(pipeline.expressions.parameters().bind(TEXTOID, name).sql);
    fields.push_back(pipeline.expressions.json(value));
  }
  return pipeline.select.sql(sql::json_object(fields));
}

// By name if the query returns all that are asked for, and otherwise by position.
Columns match_columns(const Columns& columns, TupleDesc row_type) {
  Columns named;
  for (int i = 0; i < row_type->natts; ++i) {
    const std::string_view name = NameStr(TupleDescAttr(row_type, i)->attname);
    auto found = std::find_if(columns.begin(), columns.end(),
                              [&](const ResultColumn& column) { return column.name == name; });
    if (found == columns.end()) {
      found = std::find_if(columns.begin(), columns.end(), [&](const ResultColumn& column) {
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
std::string select_rows(Pipeline& pipeline, const Columns& returned, TupleDesc row_type) {
  std::vector<std::string> fields;
  std::vector<std::string> definitions;
  for (const ResultColumn& column : match_columns(returned, row_type)) {
    const FormData_pg_attribute& wanted = *TupleDescAttr(row_type, definitions.size());
    const std::string name = "c" + std::to_string(definitions.size());
    fields.push_back(sql::name_as_text(name));
    fields.push_back(pipeline.expressions.json(column.value));
    definitions.push_back(name + " " + pg::call([&] {
                            return format_type_extended(
                                wanted.atttypid, wanted.atttypmod,
                                FORMAT_TYPE_FORCE_QUALIFY | FORMAT_TYPE_TYPEMOD_GIVEN);
                          }));
  }
  return "SELECT r.* FROM (" + pipeline.select.sql(sql::json_object(fields)) +
         ") AS s(object), pg_catalog.jsonb_to_record(s.object) AS r(" +
         sql::join(definitions, ", ") + ")";
}

std::unique_ptr<pg::RowStream> open_gql(FunctionCallInfo fcinfo) {
  return std::make_unique<Execution>(plan_gql(fcinfo, select_objects), fcinfo);
}

std::unique_ptr<pg::RowStream> open_gql_table(FunctionCallInfo fcinfo) {
  TupleDesc row_type = pg::result_row_type(fcinfo);
  const auto finish = [&](Pipeline& pipeline, const Columns& columns) {
    return select_rows(pipeline, columns, row_type);
  };
  return std::make_unique<Execution>(plan_gql(fcinfo, finish), fcinfo, row_type);
}

std::unique_ptr<pg::RowStream> open_aql(FunctionCallInfo fcinfo) {
  auto plan = std::make_unique<Plan>(lang::Language::kAql);
  const std::string_view query = required_text(fcinfo, 0, "query");
  lower_aql(*plan, query, object_argument(fcinfo, 1, "bind_vars"));
  return std::make_unique<Execution>(std::move(plan), fcinfo);
}

Datum read_property(FunctionCallInfo fcinfo) {
  Execution& execution = Execution::current();
  const std::vector<Slot>& slots = execution.plan().catalog.slots();
  const auto slot =
      static_cast<std::size_t>(DatumGetInt32(pg::required_argument(fcinfo, 1, "slot")));
  if (slot >= slots.size() || slots[slot].type != get_fn_expr_rettype(fcinfo->flinfo)) {
    throw Error(sqlstate::kInvalidParameterValue, "invalid property " + std::to_string(slot));
  }
  const std::optional<std::string_view> reference = pg::text_argument(fcinfo, 0);
  if (!reference) PG_RETURN_NULL();
  const NullableDatum value = execution.documents().read(std::string(*reference), slot);
  if (value.isnull) PG_RETURN_NULL();
  return pg::call([&] { return copy_datum(value.value, slots[slot].type); });
}

Datum announce(FunctionCallInfo fcinfo) {
  Documents& documents = Execution::current().documents();
  std::vector<std::string> references;
  JsonbIterator* iterator =
      pg::call([&] { return JsonbIteratorInit(&PG_GETARG_JSONB_P(0)->root); });
  JsonbValue value;
  const auto next = [&] { return JsonbIteratorNext(&iterator, &value, true); };
  for (JsonbIteratorToken token = pg::call(next); token != WJB_DONE; token = pg::call(next)) {
    if (token == WJB_ELEM && value.type == jbvString) {
      references.emplace_back(value.val.string.val, value.val.string.len);
    }
  }
  documents.announce(PG_GETARG_INT32(1), std::move(references));
  return PG_GETARG_DATUM(0);
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_gql) {
  return pg::stream_rows(fcinfo, open_gql);
}

PG_PATHS_FUNCTION(pg_paths_gql_table) {
  return pg::stream_rows(fcinfo, open_gql_table);
}

PG_PATHS_FUNCTION(pg_paths_aql) {
  return pg::stream_rows(fcinfo, open_aql);
}

PG_PATHS_FUNCTION(pg_paths_property) {
  return read_property(fcinfo);
}

PG_PATHS_FUNCTION(pg_paths_announce) {
  return announce(fcinfo);
}

}  // namespace pg_paths::query
