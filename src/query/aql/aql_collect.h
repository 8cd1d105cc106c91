#pragma once

// COLLECT, which makes one row of each group of rows, in the order of their keys.

#include "query/bind/pipeline.h"

namespace pg_paths::query::aql {

// Its variables take the place of those of the innermost scope.
void lower_collect(Pipeline& pipeline, const Syntax& clause);

}  // namespace pg_paths::query::aql
