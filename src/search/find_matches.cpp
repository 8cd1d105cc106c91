#include "search/find_matches.h"

#include <algorithm>

#include "search/core/criteria.h"
#include "search/methods/all_roots.h"
#include "search/pattern/automaton.h"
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

class Matches final : public MatchIterator {
 public:
  Matches(graph::Graph& vertices, const Pattern& pattern, Request request, Context& context,
          Statistics& statistics)
      : context_(context),
        automaton_(pattern, longest_path(vertices, request), context),
        product_(vertices, automaton_, request.measure, context),
        hops_(&context.memory()),
        bindings_(&context.memory()) {
    request.costs_only = false;
    if (product_.has_unit_steps() && counts_hops(request)) request.objective = Objective::kHops;
    paths_ = search_all_roots({product_, context, statistics, &product_}, request);
  }

  const Match* next() override {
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
  void translate(const Hop& hop) {
    const Automaton::Transition& transition = product_.transition(hop.step);
    const auto position = static_cast<std::uint32_t>(hops_.size());
    context_.poll(transition.tests.count + 1);
    for (const Automaton::Leaf& test : automaton_.tests(transition)) {
      bindings_.push_back({test.element, position});
    }
    if (const std::optional<graph::Step> step = product_.base_step(hop.step)) {
      bindings_.push_back({automaton_.step(transition.to).element, position});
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
};

}  // namespace

std::unique_ptr<MatchIterator> find_matches(graph::Graph& vertices, const Pattern& pattern,
                                            const Request& request, Context& context,
                                            Statistics& statistics) {
  return std::make_unique<Matches>(vertices, pattern, request, context, statistics);
}

}  // namespace pg_paths::search
