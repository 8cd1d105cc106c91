#pragma once

// GQL's aggregates: over rows, or along a path as in `sum(e.km)` where `e` is under a quantifier.

#include <optional>
#include <string>
#include <vector>

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

bool is_aggregate(const Syntax& node);
std::vector<std::string> aggregate_names();

bool is_aggregate_of_rows(const Expressions& expressions, const Syntax& node);

// Columns of the rows that are aggregated.
struct RowColumns {
  std::optional<Sql> place;  // orders the rows, if their order counts
  // True, in a subquery. There an aggregate of only outer columns would belong to the outer query.
  Sql marker = Sql::truth(true);
};

// For the select list of a grouped query.
Value aggregate_rows(Expressions& expressions, const Syntax& call, const RowColumns& columns);

// Throws for an aggregate of rows.
Value aggregate_list(Expressions& expressions, const Syntax& call);

}  // namespace pg_paths::query::gql
