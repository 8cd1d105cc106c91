#include "query/gql/gql_clauses.h"

#include <algorithm>
#include <utility>

#include "query/bind/draws.h"
#include "query/gql/match.h"
#include "query/gql/results.h"
#include "query/gql/semantics.h"
#include "query/gql/set_operator.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

// The runs of clauses between those of one kind.
std::vector<Clauses> split_at(Clauses clauses, Kind separator) {
  std::vector<Clauses> parts;
  std::size_t first = 0;
  for (std::size_t i = 0; i <= clauses.size(); ++i) {
    if (i < clauses.size() && clauses[i].kind != separator) continue;
    parts.push_back(clauses.subspan(first, i - first));
    first = i + 1;
  }
  return parts;
}

// Without a list of them, Cypher imports the variables of the WITH that each part starts with.
NamedValues imports_of(Expressions& expressions, const Syntax& call) {
  NamedValues imports;
  const auto import = [&](const Syntax& clause) {
    if (clause.has(Kind::kStar)) imports = expressions.scope().visible();
    for (const Syntax& child : clause.children) {
      const Syntax& variable = child.kind == Kind::kItem ? child[0] : child;
      if (variable.kind != Kind::kVariable) continue;
      imports.push_back({variable.text, expressions.lower(variable)});
    }
  };
  if (const Syntax* listed = call.find(Kind::kImports)) {
    import(*listed);
  } else if (!semantics(expressions).isolates_calls) {
    imports = expressions.scope().visible();
  } else {
    for (const Clauses part : split_at(call.children.back().children, Kind::kUnion)) {
      if (part.front().kind == Kind::kProjection) import(part.front());
    }
  }
  return imports;
}

void lower_call_clause(Pipeline& pipeline, const Syntax& call) {
  Expressions& expressions = pipeline.expressions;
  const bool is_optional = call.has(Kind::kOptional);
  const NamedValues imports = imports_of(expressions, call);
  Pipeline inner(expressions);
  NamedValues columns;
  {
    const Expressions::Block imported(expressions, false);
    expressions.scope().replace(imports);
    const Expressions::Block body(expressions);
    columns = lower_clauses(inner, call.children.back());
  }
  const bool returns_all = call.children.back().children.back().has(Kind::kStar);
  std::erase_if(columns, [&](const NamedValue& column) {
    return returns_all && expressions.find(column.name) != nullptr;
  });
  for (auto& [name, value] : columns) {
    if (is_optional || !is_cheap(value)) value = materialized(inner.rows, value);
  }
  if (is_optional) {
    pipeline.rows.join_optional(inner.rows);
  } else {
    pipeline.rows.join(inner.rows);
  }
  for (auto& [name, value] : columns) {
    expressions.declare(made_leaf(Kind::kName, call, name), std::move(value));
  }
}

Value unwind(Pipeline& pipeline, const Syntax& source) {
  Expressions& expressions = pipeline.expressions;
  if (!semantics(expressions).unwinds_any_value) return pipeline.loop(source);
  // An empty list plus a value is that value if it is a list or null, and else a list of it.
  Value items = expressions.lower(source);
  if (items.shape != Shape::kList) {
    items =
        expressions.as_list(expressions.apply(Kind::kAdd, expressions.list_of(Values()), items));
  }
  return expressions.loop_over(pipeline.rows, items);
}

// `readers` stands for what comes after the clauses.
NamedValues lower_run(Pipeline& pipeline, Clauses clauses, Clauses readers) {
  Expressions& expressions = pipeline.expressions;
  while (!clauses.empty()) {
    const Syntax& clause = clauses.front();
    clauses = clauses.subspan(1);
    switch (clause.kind) {
      case Kind::kMatch:
        lower_match(pipeline, clause, clauses, readers);
        break;
      case Kind::kFor: {
        const std::size_t name = clause[0].kind == Kind::kName ? 0 : 1;
        with_draws(pipeline, clause,
                   [&] { expressions.declare(clause[name], unwind(pipeline, clause[1 - name])); });
        break;
      }
      case Kind::kSubquery:
        lower_call_clause(pipeline, clause);
        break;
      case Kind::kProjection:
        pass_on(pipeline, lower_projection(pipeline, clause));
        break;
      case Kind::kReturn:
        return lower_projection(pipeline, clause);
      case Kind::kPage:
        lower_page(pipeline, clause);
        break;
      default:
        pipeline.lower_simple_clause(clause);
    }
  }
  return {};
}

// In the order of `first`.
NamedValues align_columns(const Lowering& lowering, const NamedValues& first, NamedValues columns,
                          const Syntax& place, const SetOperator& combiner) {
  NamedValues aligned;
  for (const NamedValue& wanted : first) {
    const auto found = std::find_if(columns.begin(), columns.end(), [&](const NamedValue& column) {
      return column.name == wanted.name;
    });
    if (found != columns.end()) aligned.push_back(*found);
  }
  if (aligned.size() == first.size() && aligned.size() == columns.size()) return aligned;
  lowering.fail(place, sqlstate::kSyntaxError,
                "the parts of " + combiner.name() + " return different columns",
                "Give them the same names with AS.");
}

// Each part starts from the same rows and variables.
NamedValues lower_union(Pipeline& pipeline, Clauses clauses, Clauses readers) {
  const std::vector<Clauses> parts = split_at(clauses, Kind::kUnion);
  if (parts.size() == 1) return lower_run(pipeline, clauses, readers);

  Expressions& expressions = pipeline.expressions;
  Lowering& lowering = expressions.lowering();
  const SetOperator combiner(lowering, clauses);
  // Any row of a part may take one of another away.
  if (!combiner.is_union()) readers = {};
  const NamedValues variables = expressions.scope().own();
  std::vector<sql::Select> branches;
  std::vector<NamedValues> results;
  for (const Clauses part : parts) {
    expressions.scope().replace(variables);
    Pipeline branch = pipeline;
    const NamedValues columns = lower_run(branch, part, readers);
    results.push_back(results.empty()
                          ? columns
                          : align_columns(lowering, results[0], columns,
                                          part.empty() ? clauses[0] : part.back(), combiner));
    branches.push_back(branch.rows.select({}));
  }

  NamedValues united = results[0];
  for (std::size_t column = 0; column < united.size(); ++column) {
    Values choices;
    for (const NamedValues& result : results) choices.push_back(result[column].value);
    const Value kind = united[column].value = expressions.as_item(expressions.unify(choices));
    for (std::size_t i = 0; i < branches.size(); ++i) {
      branches[i].outputs.push_back(sql::cast(choices[i].sql, kind.type));
    }
  }
  pipeline.rows = lowering.new_rows();
  combiner.combine(pipeline, std::move(branches), united);
  return united;
}

NamedValues lower_parts(Pipeline& pipeline, const Syntax& query, Clauses readers) {
  check_clause_count(pipeline.expressions.lowering(), query);
  const std::vector<Clauses> parts = split_at(query.children, Kind::kNext);
  for (const Clauses part : std::span(parts).first(parts.size() - 1)) {
    pass_on(pipeline, lower_union(pipeline, part, {}));
  }
  return lower_union(pipeline, parts.back(), readers);
}

}  // namespace

NamedValues lower_clauses(Pipeline& pipeline, const Syntax& query) {
  return lower_parts(pipeline, query, {});
}

void lower_for_existence(Pipeline& pipeline, const Syntax& query) {
  const Syntax any_row = made_node(Kind::kReturn, query, {made_node(Kind::kDistinct, query)});
  lower_parts(pipeline, query, {&any_row, 1});
}

void make_optional(Variables& scope, std::size_t first_variable) {
  NamedValues variables = scope.own();
  for (NamedValue& variable : std::span(variables).subspan(first_variable)) {
    variable.value.is_optional = true;
  }
  scope.replace(std::move(variables));
}

}  // namespace pg_paths::query::gql
