#pragma once

// Patterns: regular expressions that a path must match. A pattern becomes an Automaton, and the
// ordinary methods search its Product with the graph (Mendelzon and Wood, 1995). Each path there is
// exactly one match, so selectors, bounds and modes need no code of their own here.

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/context.h"
#include "graph/graph.h"
#include "search/core/path.h"
#include "search/core/request.h"

namespace pg_paths::search {

// A regular expression over steps, built from the leaves up. The element added last is the whole
// pattern. All of its graphs share one numbering of vertices and edges, lazy ones included.
class Pattern {
 public:
  // Numbered from zero in the order of adding.
  enum class Element : std::uint32_t {};
  enum class Kind : std::uint8_t { kStep, kVertex, kSequence, kRepeat };

  struct Node {
    Kind kind;
    graph::Graph* graph = nullptr;
    std::vector<Element> parts;
    std::uint32_t min = 0;
    std::optional<std::uint32_t> max;
  };

  // One open step of `graph`, at its cost there.
  Element step(graph::Graph& graph) { return add({Kind::kStep, &graph, {}, 0, {}}); }

  // No step: `condition` must contain the vertex that the path is at. Null lets any vertex pass.
  Element vertex(graph::Graph* condition) { return add({Kind::kVertex, condition, {}, 0, {}}); }

  Element sequence(std::vector<Element> parts) {
    return add({Kind::kSequence, nullptr, std::move(parts), 0, {}});
  }

  // A null `max` has no end. Each round after the first `min` must take at least one step.
  Element repeat(Element body, std::uint32_t min, std::optional<std::uint32_t> max) {
    return add({Kind::kRepeat, nullptr, {body}, min, max});
  }

  const Node& node(Element element) const { return nodes_[static_cast<std::size_t>(element)]; }
  std::span<const Node> nodes() const { return nodes_; }
  Element root() const { return static_cast<Element>(nodes_.size() - 1); }

 private:
  Element add(Node node) {
    nodes_.push_back(std::move(node));
    return root();
  }

  std::vector<Node> nodes_;
};

// Where a step or vertex element matched. `position` is the number of hops before it: a step is
// hops[position], and a vertex is the source (at 0) or hops[position - 1].to.
struct Binding {
  Pattern::Element element;
  std::uint32_t position;
  friend bool operator==(Binding, Binding) = default;
};

struct Match {
  Path path;
  std::span<const Binding> bindings;  // in path order; once for each round of a repeat
};

class MatchIterator {
 public:
  MatchIterator() = default;
  MatchIterator(const MatchIterator&) = delete;
  MatchIterator& operator=(const MatchIterator&) = delete;
  virtual ~MatchIterator() = default;

  // As PathIterator::next().
  virtual const Match* next() = 0;
};

}  // namespace pg_paths::search
