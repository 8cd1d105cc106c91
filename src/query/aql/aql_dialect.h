#pragma once

// ArangoDB's AQL. Its operators take values of any type, and each search names its own graph.

#include "query/bind/dialect.h"

namespace pg_paths::query::aql {

const Dialect& dialect();

}  // namespace pg_paths::query::aql
