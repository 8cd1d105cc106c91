#pragma once

// AQL's loops over paths and over tables.

#include "query/bind/pipeline.h"

namespace pg_paths::query::aql {

// A For with a Search. Takes the FILTERs at the start of `following`, which ends with a Return.
void lower_search(Pipeline& pipeline, const Syntax& loop, Clauses& following);

// Null if `source` is an expression, and not the name of a table.
std::optional<Oid> named_table(Expressions& expressions, const Syntax& source);

// Joins the pipeline to the table's documents.
Value scan_table(Pipeline& pipeline, Oid relation);

// All that a With does.
void check_tables_exist(Expressions& expressions, const Syntax& with);

}  // namespace pg_paths::query::aql
