#include "query/run/path_finder.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "pg/datum.h"
#include "query/run/references.h"
#include "search/core/end_set.h"
#include "search/methods/listing/traversal.h"

namespace pg_paths::query {
namespace {

using search::Pattern;

// Shows the matches of a pattern as paths, and passes on the bindings of the last.
class MatchedPaths final : public search::PathIterator {
 public:
  MatchedPaths(std::unique_ptr<search::MatchIterator> matches,
               std::span<const search::Binding>& bindings)
      : matches_(std::move(matches)), bindings_(bindings) {}

  const search::Path* next() override {
    const search::Match* match = matches_->next();
    if (match == nullptr) return nullptr;
    bindings_ = match->bindings;
    return &match->path;
  }

 private:
  std::unique_ptr<search::MatchIterator> matches_;
  std::span<const search::Binding>& bindings_;
};

// A condition on a vertex, in the form that a pattern takes: a graph without edges.
class NamedVertices final : public graph::Graph {
 public:
  NamedVertices(const search::Space& space, std::span<const graph::VertexId> vertices)
      : vertices_(space, graph::Side::kForward, vertices) {}

  bool contains(graph::VertexId vertex) override { return vertices_.contains(vertex); }
  std::uint32_t vertex_count() const override { return graph::kMaxCount; }
  graph::Arcs arcs(graph::Side /*side*/, graph::VertexId /*vertex*/) override { return {}; }
  std::uint32_t degree_hint(graph::Side /*side*/, graph::VertexId /*vertex*/) const override {
    return 0;
  }
  graph::CostRange cost_range() const override { return graph::CostRange::kUnit; }

 private:
  search::EndSet vertices_;
};

Pattern open_pattern(const std::vector<PatternNode>& nodes,
                     const std::function<graph::Graph*(const PatternNode&)>& open) {
  Pattern pattern;
  for (const PatternNode& node : nodes) {
    graph::Graph* graph = open(node);
    if (node.kind == Pattern::Kind::kSequence) {
      pattern.sequence(node.parts);
    } else if (node.kind == Pattern::Kind::kRepeat) {
      pattern.repeat(node.parts.front(), node.min, node.max);
    } else if (node.kind == Pattern::Kind::kStep && graph != nullptr) {
      pattern.step(*graph);
    } else {
      pattern.vertex(graph);
    }
  }
  return pattern;
}

// The graph of a step has no condition on its vertices but those on all of them.
std::size_t rules_of_ends(const SearchPlan& plan) {
  if (plan.first_rules_allow_all_steps) return 0;
  const auto step = std::find_if(plan.pattern.begin(), plan.pattern.end(), [](const auto& node) {
    return node.kind == Pattern::Kind::kStep;
  });
  return step != plan.pattern.end() ? step->rules.value_or(0) : 0;
}

}  // namespace

PathFinder::PathFinder(Execution& execution, const SearchPlan& plan, store::PathSearch& search,
                       const pg::Elements& arguments)
    : search_(search), space_(search.space(rules_of_ends(plan))) {
  if (plan.pattern.empty()) return;
  const auto open = [&](const PatternNode& node) -> graph::Graph* {
    if (!node.named_by) return node.rules ? &search.graph().graph(*node.rules) : nullptr;
    const std::size_t position = *node.named_by;
    const std::string text(arguments.nulls[position] ? "{}"
                                                     : pg::text_view(arguments.values[position]));
    const std::vector<graph::VertexId> vertices =
        find_ends(execution, plan, search.graph(), pg::input_value(text, TEXTARRAYOID));
    return named_.emplace_back(std::make_unique<NamedVertices>(space_, vertices)).get();
  };
  pattern_ = {open_pattern(plan.pattern, open), rules_of_ends(plan),
              plan.first_rules_allow_all_steps};
}

std::unique_ptr<search::PathIterator> PathFinder::find(const search::Request& request) {
  if (!pattern_) return search_.find(request);
  return std::make_unique<MatchedPaths>(search_.find(request, *pattern_), bindings_);
}

std::unique_ptr<search::Traversal> PathFinder::traverse(const search::Request& request,
                                                        graph::VertexId source,
                                                        search::Visits visits) {
  return search_.find(request, source, visits);
}

}  // namespace pg_paths::query
