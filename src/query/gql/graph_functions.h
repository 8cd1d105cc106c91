#pragma once

// Functions of vertices and edges.

#include "query/bind/functions.h"

namespace pg_paths::query::gql {

FunctionTable graph_functions();

// The jsonb that properties() gives for a vertex, an edge or a map.
Sql properties_of(Expressions& expressions, const Value& owner);

}  // namespace pg_paths::query::gql
