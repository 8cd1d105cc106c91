#pragma once

// What the clauses after a pattern will do with its rows, in terms of the pattern's own variables.

#include <cstdint>
#include <optional>
#include <vector>

#include "query/rewrite/path_terms.h"

namespace pg_paths::query {

// As far as the clauses only name values, filter and sort.
struct Lookahead {
  Expressed conditions;                 // that each row will have to meet
  Expressed sort_keys;                  // SortKey nodes; empty without a limit
  std::optional<std::uint64_t> rows{};  // the most that will be read of those that meet them
};

Lookahead look_ahead(const PathTerms& terms, Clauses following);

// What the result depends on.
enum class Need : std::uint8_t {
  kPaths,
  kShortestLength,  // which pairs have a path, and the fewest hops of one
  kEnds,            // only which pairs have a path
};

Need find_need(const PathTerms& terms, Clauses following);

// Notes the next clause in the pattern, if all that it does is to keep the distinct targets.
void find_distinct_targets(BoundPattern& pattern, Clauses following);

// Sets the pattern's yield and counting nodes, if the next clause only counts its paths or targets.
void find_counts(const PathTerms& terms, Clauses following);

}  // namespace pg_paths::query
