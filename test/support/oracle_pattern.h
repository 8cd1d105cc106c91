#pragma once

#include <map>
#include <string>

#include "search/pattern/pattern.h"
#include "support/oracle.h"

namespace pg_paths::test {

// As find_fault(), for a pattern, by listing all of its matches. `specs` describes each graph that
// the pattern names. Walks need an upper bound on hops.
std::string find_match_fault(const GraphSpec& vertices, const search::Pattern& pattern,
                             const std::map<const graph::Graph*, GraphSpec>& specs,
                             const Question& question, const Answer& answer);

}  // namespace pg_paths::test
