#pragma once

// AQL's operations, from the first FOR to RETURN.

#include "query/bind/pipeline.h"

namespace pg_paths::query::aql {

// The statement has one jsonb column.
sql::Select lower_statement(Expressions& expressions, const Syntax& query);

// The list of its results.
Value lower_subquery(Expressions& expressions, const Syntax& query);

}  // namespace pg_paths::query::aql
