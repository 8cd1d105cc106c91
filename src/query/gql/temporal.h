#pragma once

// Dates, times and durations, on PostgreSQL's types.

#include "query/bind/functions.h"

namespace pg_paths::query::gql {

FunctionTable temporal_functions();

bool is_temporal(const Value& value);

// An array that is equal for two durations only if their months, days and seconds are.
Sql duration_parts(const Value& duration);

// Such as `d.year`. `name` is a Name node.
Value temporal_component(Expressions& expressions, const Value& owner, const Syntax& name);

}  // namespace pg_paths::query::gql
