#pragma once

#include <span>

#include "query/bind/clauses.h"

namespace pg_paths::query {

// A MATCH clause, and the Where nodes that follow it.
void lower_match(Pipeline& pipeline, const Syntax& match, std::span<const Syntax> filters);

}  // namespace pg_paths::query
