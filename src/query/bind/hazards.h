#pragma once

// Whether an expression can fail. A search runs its filters and weights on rows that lie on none of
// the query's paths, and those must raise no error.
//
// A hazard is a test that holds wherever one operation may raise an error, such as `y = 0` for
// `x / y`. A guarded condition lets such rows pass. The statement then tests the condition itself
// on each finished path, and so fails only where the query as it is written would.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "query/bind/expressions.h"
#include "query/sql/sql.h"

namespace pg_paths::query {

// Those of an expression on the named rows, inner ones first: each is safe to test where none
// before it holds. Empty if it cannot fail, and null if no test tells where it may.
using Hazards = std::optional<sql::Fragments>;
Hazards find_hazards(Expressions& expressions, const Syntax& expression,
                     const std::vector<std::string>& rows);

// `fallback` where some hazard holds, and else the value.
Sql unless_hazard(const sql::Fragments& hazards, const Sql& fallback, const Sql& value);

// True where the condition holds or may fail.
Sql guarded_condition(Expressions& expressions, const Syntax& condition,
                      const std::vector<std::string>& rows);

enum class Risk : std::uint8_t { kNone, kGuardable, kUnknown };
Risk risk_of_condition(Expressions& expressions, const Syntax& condition,
                       const std::vector<std::string>& rows);

}  // namespace pg_paths::query
