#pragma once

// RETURN and WITH, with their grouping, order and limit.

#include "query/bind/pipeline.h"

namespace pg_paths::query::gql {

// For a Return or a Projection.
NamedValues lower_projection(Pipeline& pipeline, const Syntax& clause);

// Makes the columns the only variables of the clauses that follow.
void pass_on(Pipeline& pipeline, NamedValues columns);

// The value as a column of the rows.
Value materialized(sql::Rows& rows, const Value& value);

// Its bounds may be any expressions that read no variable.
void lower_page(Pipeline& pipeline, const Syntax& page);

}  // namespace pg_paths::query::gql
