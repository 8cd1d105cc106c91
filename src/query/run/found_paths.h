#pragma once

// One call of a search by the running statement.

#include <memory>

#include "pg/row_stream.h"

namespace pg_paths::query {

// The arguments are the search's number, its sources, its targets and the values for its rules.
std::unique_ptr<pg::RowStream> open_found_paths(FunctionCallInfo fcinfo);

}  // namespace pg_paths::query
