#pragma once

// A path index belongs to a search's first rules. Its distances are lower bounds for a whole
// pattern only if those rules allow each step of the others, at the same cost.

#include "query/model/plan.h"

namespace pg_paths::query {

// Moves such rules to the front, if a step of the pattern has them, and notes that in the plan.
void put_widest_step_first(SearchPlan& plan);

}  // namespace pg_paths::query
