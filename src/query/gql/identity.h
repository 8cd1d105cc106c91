#pragma once

// What makes two values the same for DISTINCT, grouping and the set operators, where SQL's own
// equality would not do: a path is its vertices and edges, whatever it costs, and in Cypher a day
// is not 24 hours.

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

bool has_own_identity(const Expressions& expressions, const Value& value);

// Equal exactly for the same values, and null for null.
Sql identity_of(Expressions& expressions, const Value& value);

// Makes the value a key of the groups that these columns describe, and returns that of a group.
Value add_group_key(Expressions& expressions, sql::ColumnList& columns, const Value& value);

// The list with each item only where it first occurs.
Value distinct_items(Expressions& expressions, const Value& items);

}  // namespace pg_paths::query::gql
