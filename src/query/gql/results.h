#pragma once

#include "query/bind/pipeline.h"

namespace pg_paths::query::gql {

// RETURN, with its grouping, order and limit.
NamedValues lower_return(Pipeline& pipeline, const Syntax& clause);

}  // namespace pg_paths::query::gql
