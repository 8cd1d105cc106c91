#pragma once

// The SQL of an expression may hold an operand twice, as that of `a < x < b` does, or where the
// server evaluates it once for all rows. So a clause draws its random values first, as columns.

#include <functional>

#include "query/bind/pipeline.h"

namespace pg_paths::query {

// Runs `lower` with one draw for each row in the place of each random call under `syntax`.
void with_draws(Pipeline& pipeline, const Syntax& syntax, const std::function<void()>& lower);

// The column of such a call, or null. The body of a loop has a scope of its own, so it finds none
// and draws for each item.
const Value* find_draw(const Variables& scope, const Syntax& node);

}  // namespace pg_paths::query
