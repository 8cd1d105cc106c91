#pragma once

// GQL and Cypher, with Memgraph's and GoogleSQL's forms. Both dialects accept the union of these,
// and semantics.h has where they differ. Null is unknown, as in SQL, and types must fit.

#include "query/bind/dialect.h"

namespace pg_paths::query::gql {

const Dialect& dialect();
const Dialect& cypher_dialect();

}  // namespace pg_paths::query::gql
