#pragma once

// The query compiler. A query in any dialect becomes one SQL statement, which PostgreSQL plans and
// evaluates, and a list of searches, which that statement calls. Includes run from left to right:
//
//   gql/, aql/  ->  paths/  ->  rewrite/  ->  pattern/  ->  bind/  ->  model/  ->  sql/
//                                                            run/  ->  model/

#include <memory>
#include <optional>
#include <string_view>

#include "query/bind/dialect.h"
#include "query/model/plan.h"

namespace pg_paths::query {

struct QueryText {
  const Dialect& dialect;
  std::optional<std::string_view> graph;  // null where each search names its own
  std::string_view text;
  Datum arguments;               // a jsonb object, or 0
  TupleDesc row_type = nullptr;  // null for one jsonb column
};

std::unique_ptr<Plan> compile(const QueryText& query);

}  // namespace pg_paths::query
