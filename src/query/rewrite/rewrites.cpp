#include "query/rewrite/rewrites.h"

#include <algorithm>
#include <utility>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "query/pattern/placement.h"
#include "query/rewrite/guards.h"
#include "query/rewrite/lookahead.h"
#include "query/rewrite/path_conditions.h"

extern "C" {
#include "utils/guc.h"
}

namespace pg_paths::query {
namespace {

using search::Measure;
using search::Objective;
using search::Selector;

bool rewrites_are_on = true;

bool reads_only_ends(const BoundPattern& pattern, const Syntax& expression) {
  std::vector<std::string> names = own_variables(pattern, expression);
  for (const PatternEnd* end : {&pattern.source, &pattern.target}) {
    for (const std::string& name : end->names) std::erase(names, name);
  }
  return names.empty();
}

// A selector picks within each pair, so a condition on the ends alone may as well come before it.
void test_ends_first(BoundPattern& pattern) {
  std::erase_if(pattern.on_results, [&](const Syntax* condition) {
    if (!pattern.source.ids) return place_at_ends(pattern, *condition);
    if (!reads_only_ends(pattern, *condition) || is_unpredictable(*condition)) return false;
    pattern.on_pairs.push_back(condition);
    return true;
  });
}

// Whether the paths are all the candidates, in no order that must be kept.
bool lists_all_paths(const BoundPattern& pattern) {
  return !pattern.request.count && pattern.prune == nullptr &&
         pattern.traversal != search::Visits::kOnce;
}

void select_cheapest(BoundPattern& pattern, Objective objective, std::uint64_t count) {
  pattern.traversal.reset();
  pattern.request.selector = Selector::kCheapest;
  pattern.request.objective = objective;
  pattern.request.count = count;
}

// Makes a total the search's measure, where that ranks the paths as the sort key does.
bool rank_by_total(const PathTerms& terms, const Syntax& key, bool ties_matter) {
  BoundPattern& pattern = terms.pattern();
  std::optional<Total> total = terms.total(key[0]);
  const auto has_cost = [](const PatternElement* edge) { return edge->cost.has_value(); };
  if (!total || key.has(Kind::kDescending) != (total->measure == Measure::kMin) ||
      key.has(Kind::kNullsFirst) || key.has(Kind::kNullsLast) || pattern.request.max_cost ||
      std::any_of(terms.edges().begin(), terms.edges().end(), has_cost) ||
      (total->measure != Measure::kSum && !total->terms.spans_path) ||
      !pg::is_extension_updated()) {
    return false;
  }
  const WeightFit fit = fit_as_weights(terms, total->terms);
  if (fit == WeightFit::kNone) return false;
  constexpr double kBeyondAll = 1e300;
  const double neutral = total->measure == Measure::kSum   ? 0
                         : total->measure == Measure::kMin ? kBeyondAll
                                                           : -kBeyondAll;
  const Syntax* term = pattern.keep(std::move(total->terms.expression));
  const Syntax* nothing = pattern.keep(made_leaf(Kind::kNumber, key, "0"));
  const std::vector<PatternElement*>& summed = total->terms.elements;
  for (PatternElement* edge : terms.edges()) {
    const bool is_summed = std::find(summed.begin(), summed.end(), edge) != summed.end();
    edge->cost = Condition{is_summed ? term : nothing, {{kEach, Role::kEdge, edge->tables}}};
    edge->weight_policy = {store::NullWeight::kDefault, neutral, true};
    if (!is_summed || fit == WeightFit::kExact) continue;
    edge->term_use = {TermUse::Purpose::kRank, total->measure == Measure::kSum, ties_matter};
    PatternElement& finder = pattern.loss_finders.emplace_back(*edge);
    finder.term_use = {TermUse::Purpose::kFindLoss, total->measure == Measure::kSum, ties_matter};
    finder.weight_policy.default_weight = 0;
  }
  pattern.request.measure = total->measure;
  pattern.costs_are_hops = true;
  // A rising order has nulls last, wherever the search meets them.
  if (total->measure != Measure::kMin) pattern.ranked_value = &key[0];
  return true;
}

// The first k rows in the order of a path's measure are among the k best of each pair.
bool select_by_order(const PathTerms& terms, const Lookahead& next) {
  BoundPattern& pattern = terms.pattern();
  const bool is_endless = pattern.request.mode == search::Mode::kWalk &&
                          !count_hops(pattern.between).most && !pattern.request.max_hops;
  if (next.sort_keys.empty() || !next.rows || !lists_all_paths(pattern)) return false;
  const Syntax& key = *next.sort_keys.front();
  const bool rises = !key.has(Kind::kDescending);
  const bool by_hops = rises && terms.length(key[0]);
  const bool ties_matter =
      !std::all_of(next.sort_keys.begin() + 1, next.sort_keys.end(),
                   [&](const Syntax* other) { return reads_only_ends(pattern, *other); });
  if (!by_hops && !(rises && terms.is_cost(key[0])) &&
      (is_endless || !rank_by_total(terms, key, ties_matter))) {
    return false;
  }
  select_cheapest(pattern, by_hops ? Objective::kHops : Objective::kCost, *next.rows);
  if (ties_matter) pattern.request.selector = Selector::kCheapestGroups;
  pattern.reads_only_best = next.sort_keys.size() == 1 && pattern.request.measure == Measure::kSum;
  return true;
}

// Where only the ends are read, one path of each pair will do.
void select_one_path(const PathTerms& terms, Clauses following) {
  BoundPattern& pattern = terms.pattern();
  const HopRange hops = count_hops(pattern.between);
  // Listing a few steps takes less than ranking them.
  constexpr std::uint64_t kMostHopsToList = 2;
  const bool is_short = hops.most && *hops.most <= kMostHopsToList && hops.least == *hops.most;
  const bool keeps_weighted_order =
      pattern.traversal && pattern.request.objective == Objective::kCost;
  if (!lists_all_paths(pattern) || is_short || keeps_weighted_order ||
      (pattern.has_open_conditions() && hops.most && !pattern.budget)) {
    return;
  }
  if (find_need(terms, following) != Need::kPaths) select_cheapest(pattern, Objective::kHops, 1);
}

// A search for the paths of one pair keeps less if it knows how many will be read.
void stop_at_limit(BoundPattern& pattern, const Lookahead& next) {
  const bool is_one_pair = pattern.source.ids && pattern.target.ids;
  if (is_one_pair && !pattern.request.count && !pattern.traversal && next.sort_keys.empty() &&
      next.conditions.empty() && !pattern.has_open_conditions()) {
    pattern.request.count = next.rows;
  }
}

}  // namespace

void rewrite(Expressions& expressions, BoundPattern& pattern, Clauses following) {
  if (pattern.between.empty()) return test_ends_first(pattern);
  const PathTerms terms(expressions, pattern);
  const Expressed retests = guard_conditions(terms);
  const auto add_retests = [&] {
    pattern.on_paths.insert(pattern.on_paths.end(), retests.begin(), retests.end());
    pattern.retested.insert(pattern.retested.end(), retests.begin(), retests.end());
  };
  if (!rewrites_are_on) {
    add_retests();
    return test_ends_first(pattern);
  }
  const bool has_selector = pattern.request.count.has_value();
  Lookahead next;
  if (!has_selector) next = look_ahead(terms, following);
  // A later condition drops the row whose match fails it, where the search would leave nulls.
  if (pattern.is_optional && !next.conditions.empty()) next = {};

  // Without a selector, every condition defines the candidates.
  pattern.on_results.insert(pattern.on_results.end(), next.conditions.begin(),
                            next.conditions.end());
  test_ends_first(pattern);
  if (!has_selector) {
    pattern.on_paths.insert(pattern.on_paths.end(), pattern.on_results.begin(),
                            pattern.on_results.end());
    pattern.on_results.clear();
  }
  prune_by_conditions(terms);
  add_retests();

  if (!select_by_order(terms, next)) {
    // Their own clauses test these again.
    for (const Syntax* condition : next.conditions) std::erase(pattern.on_paths, condition);
    select_one_path(terms, following);
    stop_at_limit(pattern, next);
  }
  find_counts(terms, following);
  find_distinct_targets(pattern, following);
}

void define_rewrite_setting() {
  pg::call([] {
    DefineCustomBoolVariable("pg_paths.rewrite_queries",
                             "Lets the query languages prune their searches.", nullptr,
                             &rewrites_are_on, true, PGC_USERSET,
                             GUC_NO_SHOW_ALL | GUC_NOT_IN_SAMPLE, nullptr, nullptr, nullptr);
  });
}

bool are_rewrites_on() {
  return rewrites_are_on;
}

}  // namespace pg_paths::query
