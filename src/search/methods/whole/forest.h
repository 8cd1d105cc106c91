#pragma once

#include <cstdint>
#include <optional>

#include "search/core/request.h"
#include "search/core/sweep.h"
#include "search/methods/single/potentials.h"
#include "search/methods/whole/wide_sweep.h"

namespace pg_paths::search {

// A vertex, with the last hop of a cheapest path to it.
struct ForestVertex {
  graph::VertexId vertex;
  graph::VertexId root;
  graph::VertexId parent;  // kNoVertex at a root
  graph::Step step;
  std::uint32_t hops;
  double cost;  // as Path::cost
};

// The cheapest path to each vertex from any of the sources, by one search that starts at them all:
// Dijkstra's, or Bellman and Ford's where costs are negative. Each of those paths extends its
// parent's. Vertices come from the best to the worst.
class Forest {
 public:
  // Reads the request's sources, measure and max_cost; and max_hops, which needs unit costs.
  Forest(graph::Graph& graph, const Request& request, Context& context, Statistics& statistics);

  // Null at the end. Valid until the next call.
  const ForestVertex* next();

 private:
  struct RootAndHops {
    graph::VertexId root;
    std::uint32_t hops;
  };

  void rank_by_potentials(std::span<const graph::VertexId> roots);
  Slot next_in_sweep();
  const ForestVertex* next_in_wide_sweep();
  const LabelTree& tree() const { return sweep_ ? sweep_->labels() : potentials_->tree(); }
  void trace_root_and_hops(Slot slot);

  Space space_;
  double max_cost_;
  std::optional<WideSweep> wide_sweep_;  // one of these three
  std::optional<Sweep> sweep_;
  std::optional<Potentials> potentials_;
  Vector<Slot> ranked_;  // the labels of the potentials that are still to come, dearest first
  Array<RootAndHops> roots_and_hops_;  // by slot; hops count from 1, and are 0 until they are known
  Vector<Slot> untraced_;
  Slot current_ = kNoSlot;
  ForestVertex found_{};
};

}  // namespace pg_paths::search
