#pragma once

// AQL's operators on arrays and attributes: `[*]`, `[**]`, `[?]`, and comparisons of each element.

#include <optional>

#include "query/bind/expressions.h"

namespace pg_paths::query::aql {

// Null where the dialects' common lowering will do.
std::optional<Value> lower_array_operator(Expressions& expressions, const Syntax& node);

// The key of a field or a subscript, where `$name` is a name and not a parameter.
Value lower_key(Expressions& expressions, const Syntax& key);

}  // namespace pg_paths::query::aql
