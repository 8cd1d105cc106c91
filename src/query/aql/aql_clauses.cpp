#include "query/aql/aql_clauses.h"

#include "query/aql/aql_collect.h"
#include "query/aql/aql_loops.h"
#include "query/bind/draws.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

void lower_for(Pipeline& pipeline, const Syntax& loop, Clauses& following) {
  if (loop.has(Kind::kSearch)) return lower_search(pipeline, loop, following);
  if (loop.children.size() > 2) {
    pipeline.expressions.lowering().fail(loop[1], sqlstate::kSyntaxError,
                                         "syntax error: expected one variable in this loop");
  }
  const std::optional<Oid> table = named_table(pipeline.expressions, loop[1]);
  with_draws(pipeline, loop, [&] {
    pipeline.expressions.declare(loop[0],
                                 table ? scan_table(pipeline, *table) : pipeline.loop(loop[1]));
  });
}

// A null bound is none, and 2.0 is as good as 2.
void lower_limit(Pipeline& pipeline, const Syntax& page) {
  sql::Paged paged;
  for (const Syntax& bound : page.children) {
    const Value value = pipeline.expressions.lower(bound[0]);
    if (value.is_null()) continue;
    Syntax whole = bound;
    const std::string digits = value.is_number() ? value.constant.value_or("") : "";
    if (const std::size_t point = digits.find('.');
        point != std::string::npos &&
        digits.find_first_not_of('0', point + 1) == std::string::npos) {
      whole.children[0] = made_leaf(Kind::kNumber, bound[0], digits.substr(0, point));
    }
    (bound.kind == Kind::kLimit ? paged.limit : paged.offset) =
        std::to_string(page_bound(pipeline.expressions, whole));
  }
  pipeline.rows.page(std::move(paged));
}

// Takes the first of the clauses, and perhaps more.
void lower_clause(Pipeline& pipeline, Clauses& rest) {
  const Syntax& clause = rest.front();
  rest = rest.subspan(1);
  switch (clause.kind) {
    case Kind::kFor:
      return lower_for(pipeline, clause, rest);
    case Kind::kCollect:
      return lower_collect(pipeline, clause);
    case Kind::kPage:
      return lower_limit(pipeline, clause);
    case Kind::kWith:
      return check_tables_exist(pipeline.expressions, clause);
    default:
      return pipeline.lower_simple_clause(clause);
  }
}

// Returns the value of RETURN.
Value lower_clauses(Pipeline& pipeline, const Syntax& query) {
  Expressions& expressions = pipeline.expressions;
  check_clause_count(expressions.lowering(), query);
  Clauses rest(query.children);
  while (rest.size() > 1 && rest[0].kind != Kind::kFor && rest[0].kind != Kind::kCollect) {
    lower_clause(pipeline, rest);
  }
  // What comes before the first loop outlasts a COLLECT, so it stays outside the rows that are
  // grouped.
  const Expressions::Block loops(expressions);
  const bool stays_outside = query.has(Kind::kCollect) && pipeline.rows.tree();
  Pipeline inner(expressions);
  while (rest.size() > 1) lower_clause(stays_outside ? inner : pipeline, rest);
  pipeline.rows.join(inner.rows);
  Value result;
  with_draws(pipeline, rest[0], [&] { result = expressions.lower(rest[0].children.back()[0]); });
  return result;
}

// With DISTINCT, each value stays where it first came.
Sql returned(Pipeline& pipeline, const Syntax& query, const Sql& value) {
  if (!query.children.back().has(Kind::kDistinct)) return value;
  sql::Rows& rows = pipeline.rows;
  rows.keep_order();
  const Sql place = rows.number_rows().value_or(Sql());
  const auto columns =
      std::make_shared<sql::ColumnList>(pipeline.expressions.lowering().column_ids());
  Sql key = columns->add(value);
  rows.group(columns);
  rows.sort(columns->add(sql::builtin("min", {place})));
  return key;
}

}  // namespace

sql::Select lower_statement(Expressions& expressions, const Syntax& query) {
  Pipeline pipeline(expressions);
  const Sql json = expressions.json(lower_clauses(pipeline, query));
  const Sql value = returned(pipeline, query, sql::coalesce({json, "'null'"}));
  return pipeline.rows.select({value});
}

Value lower_subquery(Expressions& expressions, const Syntax& query) {
  const Expressions::Block block(expressions);
  Pipeline pipeline(expressions);
  const Value item = expressions.as_item(lower_clauses(pipeline, query));
  const Value value = like(item, returned(pipeline, query, item.sql));
  return expressions.list_of(pipeline.rows, value);
}

}  // namespace pg_paths::query::aql
