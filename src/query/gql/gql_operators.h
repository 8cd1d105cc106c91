#pragma once

// GQL's operators, which follow SQL: null is unknown, and types must fit.

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right);

// Expressions::unify() for the results of a CASE or coalesce(). Beside a date or the like, a string
// that spells one is one, and beside a duration a number is seconds.
Value unify_choices(Expressions& expressions, Values& choices);

}  // namespace pg_paths::query::gql
