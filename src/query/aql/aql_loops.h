#pragma once

// AQL's loops over paths and over tables.

#include "query/bind/pipeline.h"

namespace pg_paths::query::aql {

// A For with a Search.
void lower_path_statement(Pipeline& pipeline, const Syntax& loop, Clauses following);

// False if `source` is an expression, and not the name of a table.
bool loop_over_table(Pipeline& pipeline, const Syntax& name, const Syntax& source);

// All that a With does.
void check_tables_exist(Expressions& expressions, const Syntax& with);

}  // namespace pg_paths::query::aql
