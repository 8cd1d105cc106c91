#include "query/gql/selectors.h"

#include <algorithm>
#include <limits>

namespace pg_paths::query::gql {
namespace {

using search::Mode;
using search::Objective;
using search::Pairing;
using search::Selector;

std::uint64_t path_count(Expressions& expressions, const Syntax& count) {
  return expressions.count(count[0], "number of paths", std::numeric_limits<std::int64_t>::max());
}

void read_selector(Expressions& expressions, const Syntax& pattern, search::Request& request) {
  request.selector = Selector::kAny;
  request.count.reset();
  if (const Syntax* selector = pattern.find(Kind::kSelector)) {
    const bool is_all = selector->has(Kind::kAll);
    if (selector->has(Kind::kShortest) || selector->has(Kind::kCheapest)) {
      const bool in_groups = is_all || pattern.has(Kind::kGroups);
      request.selector = in_groups ? Selector::kCheapestGroups : Selector::kCheapest;
    }
    if (selector->has(Kind::kShortest)) request.objective = Objective::kHops;
    if (!is_all || request.selector != Selector::kAny) request.count = 1;
    if (const Syntax* count = selector->find(Kind::kCount))
      request.count = path_count(expressions, *count);
  }
  const Syntax* groups = pattern.find(Kind::kGroups);
  if (groups != nullptr && request.selector == Selector::kAny) {
    expressions.lowering().fail(*groups, sqlstate::kSyntaxError,
                                "syntax error: expected SHORTEST or CHEAPEST before GROUPS");
  }
}

void pair_only_distinct_ends(search::Request& request) {
  if (request.pairing == Pairing::kSameEnds) request.count = 0;
  request.pairing = Pairing::kDistinctEnds;
}

void select_by_expansion(Expressions& expressions, const Syntax& syntax, const Syntax& expansion,
                         BoundPattern& pattern) {
  if (pattern.between.size() > 1 || pattern.between[0].syntax->kind != Kind::kEdge ||
      syntax.has(Kind::kSelector)) {
    expressions.lowering().refuse(
        expansion, "*WSHORTEST, *ALLSHORTEST, *KSHORTEST or *BFS beside other edges or a selector",
        "Give it a pattern of its own, or use a selector with COST.");
  }
  search::Request& request = pattern.request;
  request.selector = expansion.has(Kind::kAll) ? Selector::kCheapestGroups : Selector::kCheapest;
  request.count = 1;
  if (expansion.has(Kind::kKShortestPaths)) request.count.reset();
  if (const Syntax* limit = expansion.find(Kind::kLimit))
    request.count = path_count(expressions, *limit);
  pair_only_distinct_ends(request);
  if (!expansion.has(Kind::kWeight)) request.objective = Objective::kHops;
  if (find_mode(syntax) == nullptr) request.mode = Mode::kAcyclic;
}

}  // namespace

const Syntax* find_mode(const Syntax& node) {
  for (const Kind mode : {Kind::kWalk, Kind::kTrail, Kind::kSimple, Kind::kAcyclic}) {
    if (const Syntax* found = node.find(mode)) return found;
  }
  return nullptr;
}

const Syntax* whole_group(const Syntax& pattern) {
  const auto is_group = [](const Syntax& child) { return child.kind == Kind::kGroup; };
  const bool is_alone =
      !pattern.has(Kind::kVertex) && !pattern.has(Kind::kEdge) &&
      std::count_if(pattern.children.begin(), pattern.children.end(), is_group) == 1;
  const Syntax* group = pattern.find(Kind::kGroup);
  return is_alone && !group->has(Kind::kQuantifier) ? group : nullptr;
}

bool selects_paths(const Syntax& expansion) {
  return expansion.has(Kind::kWeight) || expansion.has(Kind::kShortest) ||
         expansion.has(Kind::kKShortestPaths);
}

void read_selection(Expressions& expressions, const Syntax& syntax, const Syntax* expansion,
                    BoundPattern& pattern) {
  const Syntax* mode = find_mode(syntax);
  if (const Syntax* group = whole_group(syntax); mode == nullptr && group != nullptr)
    mode = find_mode(*group);
  const Kind kind = mode != nullptr ? mode->kind : Kind::kTrail;
  pattern.request.mode = kind == Kind::kWalk     ? Mode::kWalk
                         : kind == Kind::kSimple ? Mode::kSimple
                         : kind == Kind::kTrail  ? Mode::kTrail
                                                 : Mode::kAcyclic;
  read_selector(expressions, syntax, pattern.request);
  if (expansion != nullptr) return select_by_expansion(expressions, syntax, *expansion, pattern);

  // shortestPath() knows no way round from a vertex to itself, only the path of no edges.
  const Syntax* selector = syntax.find(Kind::kSelector);
  const auto takes_a_step = [](const PatternElement& element) {
    return !element.is_vertex() && element.min > 0;
  };
  if (selector != nullptr && selector->has(Kind::kFunction) &&
      std::any_of(pattern.between.begin(), pattern.between.end(), takes_a_step)) {
    pair_only_distinct_ends(pattern.request);
  }
}

}  // namespace pg_paths::query::gql
