#pragma once

// Gives each condition of a pattern to the earliest part of the search that can test it.

#include <optional>
#include <string>
#include <vector>

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// A condition that awaits its place.
struct PendingCondition {
  const Syntax* expression;
  const Syntax* group;  // the quantified element that it is under, or null
  bool needs_whole_path = false;
};

// `between` still has the vertices at its ends, which this makes the source and the target.
// Returns an end that some step depends on, if there is one: that must be bound first, and the
// pattern read again.
const PatternEnd* place_conditions(const Lowering& lowering, BoundPattern& pattern,
                                   const std::vector<PendingCondition>& pending);

// For a condition on the variables of one quantified sequence: the same test of a finished path,
// which has them as lists. Null if there is none.
const Syntax* test_of_each_round(BoundPattern& pattern, const Syntax& condition,
                                 Sequence& sequence);

// False if the condition reads more of the pattern than its ends.
bool place_at_ends(BoundPattern& pattern, const Syntax& condition);

// Those of the pattern's variables that the expression reads.
std::vector<std::string> own_variables(const BoundPattern& pattern, const Syntax& expression);

// Appends the operands of a chain of ANDs.
void split_conjunction(const Syntax& condition, Expressed& parts);

}  // namespace pg_paths::query
