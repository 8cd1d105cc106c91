#pragma once

// The columns of the last RETURN as the rows of the SQL function.

#include "query/bind/pipeline.h"

namespace pg_paths::query::gql {

// One JSON object for each row, or with `row_type` those columns.
sql::Select select_output(Pipeline& pipeline, const NamedValues& columns, TupleDesc row_type);

}  // namespace pg_paths::query::gql
