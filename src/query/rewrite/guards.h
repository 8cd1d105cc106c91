#pragma once

// A condition that is written inside a pattern must not fail on rows that lie on none of its paths,
// any more than one in WHERE does. See bind/hazards.h.

#include "query/rewrite/path_terms.h"

namespace pg_paths::query {

// Guards those of the elements' conditions that may fail. Returns them as tests of a finished path.
Expressed guard_conditions(const PathTerms& terms);

}  // namespace pg_paths::query
