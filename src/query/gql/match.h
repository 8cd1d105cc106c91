#pragma once

#include "query/bind/pipeline.h"

namespace pg_paths::query::gql {

// A MATCH clause. It may take the Where nodes at the start of `following` as its own. `readers`
// stands for what comes after the last of those clauses.
void lower_match(Pipeline& pipeline, const Syntax& match, Clauses& following, Clauses readers);

}  // namespace pg_paths::query::gql
