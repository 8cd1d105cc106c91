#pragma once

// GQL, with Cypher's and Memgraph's forms. Null is unknown, as in SQL, and types must fit.

#include "query/bind/dialect.h"

namespace pg_paths::query::gql {

const Dialect& dialect();

}  // namespace pg_paths::query::gql
