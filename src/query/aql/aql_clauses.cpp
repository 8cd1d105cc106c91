#include "query/aql/aql_clauses.h"

#include "query/aql/aql_loops.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

void lower_for(Pipeline& pipeline, const Syntax& loop, Clauses following) {
  if (loop.has(Kind::kSearch)) return lower_path_statement(pipeline, loop, following);
  if (loop.children.size() > 2) {
    pipeline.expressions.lowering().fail(loop[1], sqlstate::kSyntaxError,
                                         "syntax error: expected one variable in this loop");
  }
  if (loop_over_table(pipeline, loop[0], loop[1])) return;
  pipeline.expressions.declare(loop[0], pipeline.loop(loop[1]));
}

// Returns the value of RETURN.
Value lower_clauses(Pipeline& pipeline, const Syntax& query) {
  check_clause_count(pipeline.expressions.lowering(), query);
  for (Clauses rest(query.children); rest.size() > 1;) {
    const Syntax& clause = rest.front();
    rest = rest.subspan(1);
    if (clause.kind == Kind::kFor) {
      lower_for(pipeline, clause, rest);
    } else if (clause.kind == Kind::kWith) {
      check_tables_exist(pipeline.expressions, clause);
    } else {
      pipeline.lower_simple_clause(clause);
    }
  }
  return pipeline.expressions.lower(query.children.back().children.back()[0]);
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
