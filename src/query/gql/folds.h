#pragma once

// Expressions that go through a list: all(), any(), none(), single(), reduce() and allReduce().

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// Whether All, Any, None or a Single one of the items passes the test.
Value test_items(Expressions& expressions, const Value& items, Kind quantity,
                 const std::function<Sql(const Value&)>& test);

Value lower_quantified(Expressions& expressions, const Syntax& node);

// For a Reduce or an AllReduce.
Value lower_reduce(Expressions& expressions, const Syntax& node);

}  // namespace pg_paths::query::gql
