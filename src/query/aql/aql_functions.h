#pragma once

#include "query/bind/expressions.h"

namespace pg_paths::query::aql {

Value lower_call(Expressions& expressions, const Syntax& call);

}  // namespace pg_paths::query::aql
