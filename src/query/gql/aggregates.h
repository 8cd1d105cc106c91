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

// For the select list of a grouped query. `place` is the column that orders the rows, if one does.
Value aggregate_rows(Expressions& expressions, const Syntax& call, const std::optional<Sql>& place);

// Throws for an aggregate of rows.
Value aggregate_list(Expressions& expressions, const Syntax& call);

}  // namespace pg_paths::query::gql
