#pragma once

// Graph names belong to no schema and come before tables. Were that all, any role could turn other
// people's searches on a table to rows of its own choosing, or run its code with their rights.

#include "store/definition/definition.h"
#include "store/definition/tables.h"

namespace pg_paths::store {

// Whether the graph is what its name means to the current user. If it has no right to hide the
// tables of that name, then they are meant where the name has a schema, and otherwise this throws.
bool is_meant_by_name(const Definition& graph, Tables& tables);

}  // namespace pg_paths::store
