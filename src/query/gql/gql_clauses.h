#pragma once

// A whole query or subquery: its clauses, and the parts that UNION and NEXT combine.

#include "query/bind/pipeline.h"

namespace pg_paths::query::gql {

// Returns the columns of the last RETURN, or none if the query ends without one.
NamedValues lower_clauses(Pipeline& pipeline, const Syntax& query);

// Likewise, where all that matters is whether there is any row.
void lower_for_existence(Pipeline& pipeline, const Syntax& query);

// After a left join, these may be null whatever they were before it.
void make_optional(Variables& scope, std::size_t first_variable);

}  // namespace pg_paths::query::gql
