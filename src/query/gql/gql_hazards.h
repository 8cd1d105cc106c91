#pragma once

// Where the operators and functions of GQL and Cypher can fail. See bind/hazards.h.

#include <optional>

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

std::optional<Sql> hazard_of(Expressions& expressions, const Syntax& node);
Sql hazard_of_condition(Expressions& expressions, const Syntax& node);

}  // namespace pg_paths::query::gql
