#include "search/find_matches.h"

#include <algorithm>

#include "search/core/criteria.h"
#include "search/find_paths.h"
#include "search/index/path_index.h"
#include "search/index/step_table.h"
#include "search/methods/all_roots.h"
#include "search/pattern/automaton.h"
#include "search/pattern/path_matcher.h"
#include "search/pattern/product.h"

namespace pg_paths::search {
namespace {

// A repeat with room for this many more rounds need not count them.
std::uint32_t longest_path(const graph::Graph& vertices, const Request& request) {
  // No path of a billion hops fits in memory with its labels.
  std::uint32_t longest = request.max_hops.value_or(graph::kMaxCount);
  if (request.mode != Mode::kWalk) longest = std::min(longest, graph::kMaxCount / 2);
  if ((request.mode == Mode::kAcyclic || request.mode == Mode::kSimple) && !vertices.is_lazy()) {
    longest = std::min(longest, vertices.vertex_count());
  }
  return longest;
}

// Whether an index can answer the request at once, if its own path happens to match.
bool wants_one_indexed_path(const Request& request) {
  const auto is_one = [](const Ends& ends) { return ends && ends->size() == 1; };
  return request.index != nullptr && request.is_plain() &&
         request.selector == Selector::kCheapest && request.count == 1 && !request.nearest &&
         request.pairing != Pairing::kSameEnds && is_one(request.sources) &&
         is_one(request.targets) && request.sources->front() != request.targets->front();
}

class Matches final : public MatchIterator {
 public:
  Matches(graph::Graph& vertices, const Pattern& pattern, Request request, Context& context,
          Statistics& statistics)
      : context_(context),
        automaton_(pattern, longest_path(vertices, request), context),
        product_(vertices, automaton_, request.measure, context),
        hops_(&context.memory()),
        bindings_(&context.memory()) {
    if (wants_one_indexed_path(request) && try_best_path(vertices, request, statistics)) return;
    request.costs_only = false;
    request.lower_bounds = request.index;
    if (product_.has_unit_steps() && counts_hops(request)) request.objective = Objective::kHops;
    paths_ = search_all_roots({product_, context, statistics, &product_}, request);
  }

  const Match* next() override {
    if (!paths_) return std::exchange(has_only_match_, false) ? &match_ : nullptr;
    const Path* path = paths_->next();
    if (path == nullptr) return nullptr;
    hops_.clear();
    bindings_.clear();
    for (const Hop& hop : path->hops) translate(hop);
    match_ = {
        {product_.base_vertex(path->source), product_.base_vertex(path->target), path->cost, hops_},
        bindings_};
    return &match_;
  }

 private:
  // No match beats the best of all paths, which keeps every mode. False unless it is a match.
  bool try_best_path(graph::Graph& whole, const Request& request, Statistics& statistics) {
    const bool by_cost = request.objective == Objective::kCost;
    if (!by_cost && whole.cost_range() != graph::CostRange::kUnit) return false;
    Request relaxed;
    relaxed.sources = request.sources;
    relaxed.targets = request.targets;
    // A path whose cost overflows is an error only if it is a match.
    relaxed.max_cost = std::min(request.max_cost.value_or(kInfinity), kLargestIndexedCost);
    relaxed.index = request.index;
    const std::unique_ptr<PathIterator> paths = find_paths(whole, relaxed, context_, statistics);
    const Path* path = paths->next();
    Vector<std::uint32_t> transitions(&context_.memory());
    if (path == nullptr || path->hops.size() < request.min_hops ||
        path->hops.size() > request.max_hops.value_or(path->hops.size()) ||
        !match_path(automaton_, *path, context_, transitions)) {
      return false;
    }
    for (std::uint32_t position = 0; position < transitions.size(); ++position) {
      bind(automaton_.transition(transitions[position]), position);
    }
    hops_.assign(path->hops.begin(), path->hops.end());
    match_ = {{path->source, path->target, path->cost, hops_}, bindings_};
    return has_only_match_ = true;
  }

  void bind(const Automaton::Transition& transition, std::uint32_t position) {
    context_.poll(transition.tests.count + 1);
    for (const Automaton::Leaf& test : automaton_.tests(transition)) {
      bindings_.push_back({test.element, position});
    }
    if (transition.to != Automaton::kFinal) {
      bindings_.push_back({automaton_.step(transition.to).element, position});
    }
  }

  void translate(const Hop& hop) {
    bind(product_.transition(hop.step), static_cast<std::uint32_t>(hops_.size()));
    if (const std::optional<graph::Step> step = product_.base_step(hop.step)) {
      hops_.push_back({product_.base_vertex(hop.to), *step, hop.cost});
    }
  }

  Context& context_;
  Automaton automaton_;
  Product product_;
  std::unique_ptr<PathIterator> paths_;
  Vector<Hop> hops_;
  Vector<Binding> bindings_;
  Match match_{};
  bool has_only_match_ = false;  // still to be given
};

}  // namespace

std::unique_ptr<MatchIterator> find_matches(graph::Graph& vertices, const Pattern& pattern,
                                            const Request& request, Context& context,
                                            Statistics& statistics) {
  return std::make_unique<Matches>(vertices, pattern, request, context, statistics);
}

}  // namespace pg_paths::search
