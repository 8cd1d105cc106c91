#pragma once

// The functions that queries can call.

#include "query/bind/expressions.h"

namespace pg_paths::query {

// Any Call but an aggregate over rows.
Value lower_call(Expressions& expressions, const Syntax& call);

}  // namespace pg_paths::query
