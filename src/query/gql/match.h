#pragma once

#include "query/bind/pipeline.h"

namespace pg_paths::query::gql {

// A MATCH clause. Takes the Where nodes at the start of `following` as its own.
void lower_match(Pipeline& pipeline, const Syntax& match, Clauses& following);

}  // namespace pg_paths::query::gql
