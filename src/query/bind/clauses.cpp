#include "query/bind/clauses.h"

#include <array>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "pg/guard.h"
#include "query/aql/aql_loops.h"
#include "query/bind/operators.h"
#include "query/gql/match.h"
#include "query/gql/results.h"
#include "query/paths/search_call.h"
#include "query/sql/sql.h"
#include "store/definition/resolve.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace pg_paths::query {
namespace {

using Clauses = std::span<const Syntax>;

constexpr std::size_t kMaxClauses = 200;

void append_in_server_encoding(char32_t code_point, std::string& text) {
  std::array<unsigned char, MAX_UNICODE_EQUIVALENT_STRING + 1> bytes{};
  pg::call([&] { pg_unicode_to_server(code_point, bytes.data()); });
  text += reinterpret_cast<const char*>(bytes.data());
}

std::uint64_t page_bound(Expressions& expressions, const Syntax& bound) {
  return expressions.count(bound[0], bound.kind == Kind::kLimit ? "limit" : "offset",
                           std::numeric_limits<std::int64_t>::max());
}

// How many rows the clauses read at most, where that is known before they are lowered.
std::optional<std::uint64_t> rows_needed(Expressions& expressions, Clauses following) {
  for (const Syntax& clause : following) {
    if (clause.kind == Kind::kLet) continue;
    if (clause.kind != Kind::kPage || !free_variables(clause).empty()) break;
    std::uint64_t rows = 0;
    for (const Syntax& bound : clause.children) rows += page_bound(expressions, bound);
    return rows;
  }
  return std::nullopt;
}

void lower_for(Pipeline& pipeline, const Syntax& loop, Clauses following) {
  Expressions& expressions = pipeline.expressions;
  if (loop.has(Kind::kSearch)) {
    return lower_path_statement(pipeline, loop, rows_needed(expressions, following));
  }
  const Syntax& name = *loop.find(Kind::kName);
  const Syntax& source = loop[loop[0].kind == Kind::kName ? loop.children.size() - 1 : 0];
  if (loop.children.size() > 2) {
    expressions.lowering().fail(loop[1], sqlstate::kSyntaxError,
                                "syntax error: expected one variable in this loop");
  }
  if (expressions.lowering().is_aql() && loop_over_table(pipeline, name, source)) return;

  Value items = expressions.lower(source);
  if (items.shape != Shape::kList) {
    // AQL too insists on a list here.
    if (!items.is(JSONBOID) && !items.is_null()) {
      expressions.lowering().fail(source, sqlstate::kDatatypeMismatch,
                                  "expected a list to loop over");
    }
    items = list(sql::own("list", {expressions.json(items)}), {});
  }
  Expressions::Loop lowered = expressions.loop_over(items);
  pipeline.select.loop(lowered.function, lowered.column);
  expressions.declare(name, std::move(lowered.item));
}

// All but the last, which is RETURN.
void lower_clauses(Pipeline& pipeline, const Syntax& query) {
  Expressions& expressions = pipeline.expressions;
  if (query.children.size() > kMaxClauses) {
    expressions.lowering().fail(query[kMaxClauses], sqlstate::kProgramLimitExceeded,
                                "query has too many clauses",
                                "The limit is " + std::to_string(kMaxClauses) + ".");
  }
  for (Clauses rest(query.children); rest.size() > 1;) {
    const Syntax& clause = rest.front();
    rest = rest.subspan(1);
    switch (clause.kind) {
      case Kind::kMatch: {
        // A FILTER that follows at once is as good as a WHERE.
        std::size_t filters = 0;
        while (rest[filters].kind == Kind::kWhere) ++filters;
        lower_match(pipeline, clause, rest.first(filters));
        rest = rest.subspan(filters);
        break;
      }
      case Kind::kWhere:
        pipeline.select.filter(expressions.condition(clause[0]));
        break;
      case Kind::kLet:
        expressions.declare(clause[0], pipeline.select.compute(expressions.lower(clause[1])));
        break;
      case Kind::kFor:
        lower_for(pipeline, clause, rest);
        break;
      case Kind::kOrder:
        lower_order(expressions, pipeline.select, clause);
        break;
      case Kind::kPage:
        lower_page(expressions, pipeline.select, clause);
        break;
      default:
        check_tables_exist(expressions, clause);
    }
  }
}

// With DISTINCT, each value stays where it first came.
std::string aql_statement(const Pipeline& pipeline, const Syntax& query, const std::string& value) {
  std::string text = pipeline.select.sql(value);
  if (!query.children.back().has(Kind::kDistinct)) return text;
  return "SELECT v FROM (SELECT v, pg_catalog.row_number() OVER () FROM (" + text +
         ") AS s(v)) AS s(v, n) GROUP BY v ORDER BY pg_catalog.min(n)";
}

Value aql_result(Pipeline& pipeline, const Syntax& query) {
  lower_clauses(pipeline, query);
  return pipeline.expressions.lower(query.children.back().children.back()[0]);
}

void complete(Plan& plan, std::string sql, Parameters& parameters) {
  plan.sql = std::move(sql);
  plan.parameters = parameters.take();
  for (SearchPlan& search : plan.searches) settle_outputs(search, plan.sql);
}

}  // namespace

void lower_order(Expressions& expressions, Select& select, const Syntax& order) {
  std::vector<std::string> keys;
  keys.reserve(order.children.size());
  for (const Syntax& key : order.children) {
    keys.push_back(sort_key(expressions, expressions.lower(key[0]), key));
  }
  select.sort(sql::join(keys, ", "));
}

void lower_page(Expressions& expressions, Select& select, const Syntax& page) {
  std::string text;
  for (const Syntax& bound : page.children) {
    text += bound.kind == Kind::kLimit ? " LIMIT " : " OFFSET ";
    // Not a parameter, since the best plan depends on it.
    text += std::to_string(page_bound(expressions, bound));
  }
  select.page(std::move(text));
}

Value lower_subquery(Expressions& expressions, const Syntax& query) {
  const Expressions::Block block(expressions);
  Pipeline pipeline{expressions, Select(expressions.lowering()), nullptr};
  const Value item = expressions.as_item(aql_result(pipeline, query));
  return list(sql::builtin("to_jsonb", {"ARRAY(" + aql_statement(pipeline, query, item.sql) + ")"}),
              item);
}

void lower_gql(Plan& plan, std::string_view graph, std::string_view query, Datum arguments,
               const Finish& finish) {
  const Syntax tree = lang::parse_gql(query, append_in_server_encoding);
  Lowering lowering(query, arguments, plan);
  Parameters parameters;
  Expressions expressions(lowering, parameters);
  Pipeline pipeline{expressions, Select(lowering),
                    &plan.catalog.add_graph(store::resolve_graph(graph))};
  lower_clauses(pipeline, tree);
  complete(plan, finish(pipeline, lower_return(pipeline, tree.children.back())), parameters);
}

void lower_aql(Plan& plan, std::string_view query, Datum arguments) {
  const Syntax tree = lang::parse_aql(query, append_in_server_encoding);
  Lowering lowering(query, arguments, plan);
  Parameters parameters;
  Expressions expressions(lowering, parameters);
  Pipeline pipeline{expressions, Select(lowering), nullptr};
  const std::string value =
      "COALESCE(" + expressions.json(aql_result(pipeline, tree)) + ", 'null')";
  complete(plan, aql_statement(pipeline, tree, value), parameters);
}

}  // namespace pg_paths::query
