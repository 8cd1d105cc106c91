#pragma once

// Rules for the further numbers that a search reads beside each step's cost. Each becomes a graph
// of the same request, so that it is cached and kept current as any weight is.

#include <string>

#include "store/model/rules.h"

namespace pg_paths::store {

// The steps of `searched`, behind the same filters, at what each takes of a budget.
Rules budget_rules(const Rules& searched, const std::string& budget);

}  // namespace pg_paths::store
