#pragma once

#include "store/definition/definition.h"
#include "store/definition/tables.h"
#include "store/model/schema.h"

namespace pg_paths::store {

// Leaves out dropped tables that nothing else needs. Any other loss is an error whose hint tells
// how to repair the graph.
Schema make_schema(Definition definition, Tables& tables);

}  // namespace pg_paths::store
