// gql(), opencypher(), their forms with columns and aql(), and the functions that their statements
// call.

#include <memory>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "query/aql/aql_dialect.h"
#include "query/compile.h"
#include "query/gql/gql_dialect.h"
#include "query/run/execution.h"
#include "query/run/found_paths.h"

extern "C" {
#include "utils/jsonb.h"
}

namespace pg_paths::api {
namespace {

using query::Execution;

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

template <const query::Dialect& (*GetDialect)(), bool ReturnsColumns>
std::unique_ptr<pg::RowStream> open_on_graph(FunctionCallInfo fcinfo) {
  TupleDesc row_type = ReturnsColumns ? pg::result_row_type(fcinfo) : nullptr;
  const query::QueryText text{GetDialect(), required_text(fcinfo, 0, "graph"),
                              required_text(fcinfo, 1, "query"),
                              object_argument(fcinfo, 2, "params"), row_type};
  return std::make_unique<Execution>(query::compile(text), fcinfo, row_type);
}

std::unique_ptr<pg::RowStream> open_aql(FunctionCallInfo fcinfo) {
  const query::QueryText text{query::aql::dialect(), std::nullopt,
                              required_text(fcinfo, 0, "query"),
                              object_argument(fcinfo, 1, "bind_vars")};
  return std::make_unique<Execution>(query::compile(text), fcinfo);
}

Datum read_property(FunctionCallInfo fcinfo) {
  Execution& execution = Execution::current();
  const std::vector<query::ElementField>& fields = execution.plan().tables.fields();
  const auto field =
      static_cast<std::size_t>(DatumGetInt32(pg::required_argument(fcinfo, 1, "slot")));
  if (field >= fields.size() || fields[field].type != get_fn_expr_rettype(fcinfo->flinfo)) {
    throw Error(sqlstate::kInvalidParameterValue, "invalid property " + std::to_string(field));
  }
  const std::optional<std::string_view> reference = pg::text_argument(fcinfo, 0);
  if (!reference) PG_RETURN_NULL();
  const NullableDatum value = execution.documents().read(std::string(*reference), field);
  if (value.isnull) PG_RETURN_NULL();
  return pg::call([&] { return query::copy_datum(value.value, fields[field].type); });
}

Datum announce(FunctionCallInfo fcinfo) {
  query::Documents& documents = Execution::current().documents();
  std::vector<std::string> references;
  JsonbIterator* iterator =
      pg::call([&] { return JsonbIteratorInit(&PG_GETARG_JSONB_P(0)->root); });
  JsonbValue value;
  const auto next = [&] { return JsonbIteratorNext(&iterator, &value, true); };
  for (JsonbIteratorToken token = pg::call(next); token != WJB_DONE; token = pg::call(next)) {
    pg::check_interrupts();
    if (token == WJB_ELEM && value.type == jbvString) {
      references.emplace_back(value.val.string.val, value.val.string.len);
    }
  }
  documents.announce(PG_GETARG_INT32(1), std::move(references));
  return PG_GETARG_DATUM(0);
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_gql) {
  return pg::stream_rows(fcinfo, open_on_graph<query::gql::dialect, false>);
}

PG_PATHS_FUNCTION(pg_paths_gql_table) {
  return pg::stream_rows(fcinfo, open_on_graph<query::gql::dialect, true>);
}

PG_PATHS_FUNCTION(pg_paths_opencypher) {
  return pg::stream_rows(fcinfo, open_on_graph<query::gql::cypher_dialect, false>);
}

PG_PATHS_FUNCTION(pg_paths_opencypher_table) {
  return pg::stream_rows(fcinfo, open_on_graph<query::gql::cypher_dialect, true>);
}

PG_PATHS_FUNCTION(pg_paths_aql) {
  return pg::stream_rows(fcinfo, open_aql);
}

PG_PATHS_FUNCTION(pg_paths_matches) {
  const Execution::Callback callback;
  return pg::stream_rows(fcinfo, query::open_found_paths);
}

PG_PATHS_FUNCTION(pg_paths_property) {
  const Execution::Callback callback;
  return read_property(fcinfo);
}

PG_PATHS_FUNCTION(pg_paths_announce) {
  const Execution::Callback callback;
  return announce(fcinfo);
}

PG_PATHS_FUNCTION(pg_paths_goes_on) {
  const Execution::Callback callback;
  Execution& execution = Execution::current();
  const int search = DatumGetInt32(pg::required_argument(fcinfo, 0, "search"));
  query::TestOutcome& test_outcome = execution.test_outcome(search);
  test_outcome.goes_on = DatumGetBool(pg::argument(fcinfo, 1).value_or(0));
  const bool keeps_pruned = execution.plan().searches[search].traversal.has_value();
  PG_RETURN_BOOL(test_outcome.is_candidate && (test_outcome.goes_on || keeps_pruned));
}

PG_PATHS_FUNCTION(pg_paths_counts) {
  const Execution::Callback callback;
  const int search = DatumGetInt32(pg::required_argument(fcinfo, 0, "search"));
  Execution::current().test_outcome(search).counts =
      DatumGetBool(pg::argument(fcinfo, 1).value_or(0));
  PG_RETURN_BOOL(true);
}

}  // namespace pg_paths::api
