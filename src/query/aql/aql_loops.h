#pragma once

// AQL's loops over paths and over tables.

#include <cstdint>
#include <optional>

#include "query/bind/clauses.h"

namespace pg_paths::query {

// A For with a Search. No more than `rows_needed` of its rows will be read.
void lower_path_statement(Pipeline& pipeline, const Syntax& loop,
                          std::optional<std::uint64_t> rows_needed);

// False if `source` is an expression, and not the name of a table.
bool loop_over_table(Pipeline& pipeline, const Syntax& name, const Syntax& source);

// All that a With does.
void check_tables_exist(Expressions& expressions, const Syntax& with);

}  // namespace pg_paths::query
