#pragma once

// Rules for the further numbers that a search reads beside each step's cost. Each becomes a graph
// of the same request, so that it is cached and kept current as any weight is.

#include <span>
#include <string>

#include "store/model/rules.h"

namespace pg_paths::store {

// The steps of `searched`, behind the same filters, at what each takes of a budget.
Rules budget_rules(const Rules& searched, const std::string& budget);

// Every step that any of `searched` could take, whatever their filters, at a number or a time. So
// it stays cached when the filters change. A step whose value is NULL is closed.
Rules value_rules(std::span<const Rules> searched, const std::string& value);

}  // namespace pg_paths::store
