#pragma once

// The functions on numbers and strings that mean something else in Cypher than in GQL. They follow
// Java: numbers are doubles, and outside its domain a function gives NaN.

#include "query/bind/functions.h"

namespace pg_paths::query::gql {

FunctionTable cypher_functions();

// What Cypher trims.
inline constexpr const char* kWhiteSpace = " \t\n\r\f\v";

}  // namespace pg_paths::query::gql
