#pragma once

#include <cstdint>
#include <span>

#include "search/pattern/pattern.h"

namespace pg_paths::search {

// A pattern as an automaton without empty moves (Glushkov 1961): a state for each step
// element once repeats are written out, and a transition for each way to get from one to the next.
// So its runs are exactly the pattern's matches.
class Automaton {
 public:
  using State = std::uint32_t;
  static constexpr State kInitial = 0;  // nothing leads here
  static constexpr State kFinal = 1;    // entered without a step

  // A step or vertex element.
  struct Leaf {
    Pattern::Element element;
    graph::Graph* graph;
  };

  // A run of vertex tests.
  struct Tests {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };

  // Passes the tests, and then takes the step of state `to`.
  struct Transition {
    State from;
    State to;
    Tests tests;
  };

  // No path of interest has more than `longest` hops.
  Automaton(const Pattern& pattern, std::uint32_t longest, Context& context);

  std::span<const Leaf> steps() const { return std::span(states_).subspan(kFinal + 1); }
  const Leaf& step(State state) const { return states_[state]; }
  const Transition& transition(std::uint32_t number) const { return transitions_[number]; }

  std::span<const Leaf> tests(const Transition& transition) const {
    return std::span(tests_).subspan(transition.tests.first, transition.tests.count);
  }

  // The numbers of the transitions that leave a state (forward) or enter it (backward).
  std::span<const std::uint32_t> transitions(graph::Side side, State state) const {
    return by_state_[2 * std::size_t{state} + static_cast<std::size_t>(side)];
  }

  bool passes_tests(const Transition& transition, graph::VertexId vertex, Context& context) const {
    for (const Leaf& test : tests(transition)) {
      context.poll();
      if (test.graph != nullptr && !test.graph->contains(vertex)) return false;
    }
    return true;
  }

 private:
  class Builder;

  Vector<Leaf> states_;
  Vector<Leaf> tests_;
  Vector<Transition> transitions_;
  Vector<Vector<std::uint32_t>> by_state_;
};

}  // namespace pg_paths::search
