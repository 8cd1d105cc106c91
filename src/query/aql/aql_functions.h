#pragma once

#include "query/bind/expressions.h"

namespace pg_paths::query::aql {

// Whether the function of a Call raises no error, whatever its arguments.
bool never_fails(const Syntax& call);

Value lower_call(Expressions& expressions, const Syntax& call);

}  // namespace pg_paths::query::aql
