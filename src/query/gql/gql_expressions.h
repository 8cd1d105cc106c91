#pragma once

#include <optional>

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// Null for a kind of expression that the dialects share.
std::optional<Value> lower_own_expression(Expressions& expressions, const Syntax& node);

// The jsonb of a dynamic value, which is an error when the query runs unless it is of a kind that
// `kinds` names. Throws at once for a value that is not dynamic.
Sql expected(const Value& value, const char* kinds);

Sql is_null(const Value& value);

}  // namespace pg_paths::query::gql
