#include "query/rewrite/rewrites.h"

#include "query/bind/pipeline.h"
#include "query/pattern/placement.h"

namespace pg_paths::query {
namespace {

// A selector picks within each pair, so a condition on the ends alone may as well come before it.
void test_ends_first(BoundPattern& pattern) {
  std::erase_if(pattern.on_results,
                [&](const Syntax* condition) { return place_at_ends(pattern, *condition); });
}

// How many rows the clauses read at most, where that is known before they are lowered.
std::optional<std::uint64_t> rows_needed(Expressions& expressions, Clauses following) {
  for (const Syntax& clause : following) {
    if (clause.kind == Kind::kLet) continue;
    if (clause.kind != Kind::kPage || !free_variables(clause).empty()) break;
    std::uint64_t rows = 0;
    for (const Syntax& bound : clause.children) rows += page_bound(expressions, bound);
    return clause.has(Kind::kLimit) ? std::optional(rows) : std::nullopt;
  }
  return std::nullopt;
}

// A search for the paths of one pair keeps less if it knows how many will be read.
void stop_at_limit(Expressions& expressions, BoundPattern& pattern, Clauses following) {
  const bool is_one_pair = pattern.source.ids && pattern.target.ids;
  if (is_one_pair && !pattern.request.count && pattern.on_paths.empty() &&
      pattern.on_results.empty()) {
    pattern.request.count = rows_needed(expressions, following);
  }
}

}  // namespace

void rewrite(Expressions& expressions, BoundPattern& pattern, Clauses following) {
  test_ends_first(pattern);
  stop_at_limit(expressions, pattern, following);
}

}  // namespace pg_paths::query
