#pragma once

// Expressions that go through a list: all(), any(), none(), single(), reduce() and allReduce().

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// Whether All, Any, None or a Single one of the items passes the test.
Value test_items(Expressions& expressions, const Value& items, Kind quantity,
                 const std::function<Sql(const Value&)>& test);

Value lower_quantified(Expressions& expressions, const Syntax& node);

// For a condition of which only its being true matters. As in a search that all() has become a
// filter of, an item that fails the test spares the others from raising errors.
Sql lower_filter(Expressions& expressions, const Syntax& condition);

// For a Reduce or an AllReduce.
Value lower_reduce(Expressions& expressions, const Syntax& node);

}  // namespace pg_paths::query::gql
