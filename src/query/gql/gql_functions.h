#pragma once

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// Any Call but an aggregate over rows.
Value lower_call(Expressions& expressions, const Syntax& call);

}  // namespace pg_paths::query::gql
