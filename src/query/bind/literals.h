#pragma once

#include <optional>

#include "query/bind/lowering.h"

namespace pg_paths::query {

// A List or Object of a long text that holds only literals, as one parameter. An expression for
// each of its parts would take the server longer to plan than a cancel may wait.
std::optional<Value> bind_long_literal(const Syntax& node, Parameters& parameters);

}  // namespace pg_paths::query
