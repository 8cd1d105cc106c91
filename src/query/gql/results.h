#pragma once

#include <vector>

#include "query/bind/clauses.h"

namespace pg_paths::query {

// GQL's RETURN, with its grouping, order and limit.
std::vector<ResultColumn> lower_return(Pipeline& pipeline, const Syntax& clause);

}  // namespace pg_paths::query
