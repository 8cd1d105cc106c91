#include "search/pattern/path_matcher.h"

#include <algorithm>

#include "search/core/key_table.h"
#include "search/core/tuning.h"

namespace pg_paths::search {
namespace {

using graph::Side;
using graph::VertexId;

// A state that the hops so far can lead to, and how.
struct Run {
  Automaton::State state;
  std::uint32_t transition;
  Slot parent;
};

bool has_hop(graph::Graph& graph, VertexId tail, const Hop& hop, Context& context) {
  if (!graph.contains(tail)) return false;
  const graph::Arcs arcs = graph.arcs(Side::kForward, tail);
  context.poll(arcs.size);
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    if (arcs.step(i) == hop.step) return arcs.cost(i) == hop.cost;
  }
  return false;
}

// Whether the transition can be taken after `position` hops.
bool fits(const Automaton& automaton, const Automaton::Transition& transition, const Path& path,
          std::size_t position, Context& context) {
  const bool is_exit = transition.to == Automaton::kFinal;
  if (is_exit != (position == path.hops.size())) return false;
  const VertexId vertex = position == 0 ? path.source : path.hops[position - 1].to;
  if (!automaton.passes_tests(transition, vertex, context)) return false;
  if (is_exit) return true;

  graph::Graph& graph = *automaton.step(transition.to).graph;
  const auto ahead = [&](std::size_t hops) {
    return path.hops[std::min(position + hops, path.hops.size() - 1)].to;
  };
  graph.warm_up(Side::kForward, ahead(tuning::kPrefetchLag), ahead(2 * tuning::kPrefetchLag));
  return has_hop(graph, vertex, path.hops[position], context);
}

}  // namespace

bool match_path(const Automaton& automaton, const Path& path, Context& context,
                Vector<std::uint32_t>& transitions) {
  Vector<Run> runs(1, Run{Automaton::kInitial, 0, kNoSlot}, &context.memory());
  KeyTable latest(context);  // the last run in each state
  Slot first = 0;            // of the runs at this position
  for (std::size_t position = 0; position <= path.hops.size(); ++position) {
    const Slot end = checked_slot(runs.size());
    for (Slot run = first; run < end; ++run) {
      for (const std::uint32_t number : automaton.transitions(Side::kForward, runs[run].state)) {
        context.poll();
        const Automaton::Transition& transition = automaton.transition(number);
        const Slot known = latest.find(std::uint64_t{transition.to});
        if (known != kNoSlot && known >= end) continue;
        if (!fits(automaton, transition, path, position, context)) continue;
        latest.set(std::uint64_t{transition.to}, checked_slot(runs.size()));
        runs.push_back({transition.to, number, run});
      }
    }
    if (runs.size() == end) return false;
    first = end;
  }
  for (Slot run = first; runs[run].parent != kNoSlot; run = runs[run].parent) {
    context.poll();
    transitions.push_back(runs[run].transition);
  }
  std::reverse(transitions.begin(), transitions.end());
  return true;
}

}  // namespace pg_paths::search
