#pragma once

// Functions, operators and tests of whole paths.

#include "query/bind/functions.h"

namespace pg_paths::query::gql {

FunctionTable path_functions();

// `p || q`. It is an error when the query runs unless q starts where p ends.
Value join_two_paths(Expressions& expressions, const Value& first, const Value& second);

// For a PrefixTest and a SubPathTest.
Value test_prefixes(Expressions& expressions, const Syntax& test);
Value test_sub_path(Expressions& expressions, const Syntax& test);

// Of a list.
Sql size_of(const Value& list);

}  // namespace pg_paths::query::gql
