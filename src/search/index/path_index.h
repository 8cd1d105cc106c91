#pragma once

// A path index answers for road-like graphs in microseconds, exactly, whatever has changed since it
// was built. It has three parts:
//
//   Hierarchy  an order of the vertices and the arcs that follow from it, for any weights;
//   Metric     one set of weights applied to that, which is what gets stored and shared;
//   Updates    how the graph of one snapshot differs from the metric's.
//
// The metric and the updates give a lower bound on each distance. Where the index's own path has
// that cost and is still open, it is the answer. Otherwise the bound guides a search of the graph.

#include <cstdint>
#include <memory>
#include <span>

#include "search/core/lower_bounds.h"
#include "search/index/updates.h"

namespace pg_paths::search {

// An order of all vertices, and the effort of the hierarchy that it was made for.
struct Ordering {
  VertexOrder order;
  std::uint64_t effort = 0;
  bool is_new = false;
};

// Returns the storage of a Metric. Replaces `ordering` if it is empty, or no longer suits the
// graph. Throws an Error with SQLSTATE 54000 if the graph is not road-like. `progress` may be
// empty.
Sections build_metric(const StepTable& table, Ordering& ordering, Context& context,
                      const OrderProgress& progress);

class PathIndex final : public LowerBounds {
 public:
  // `updates` must be usable. If `is_filtered`, the graph that is searched closes some of the steps
  // and vertices of the one that they have compared. `extra_work` counts up what the updates cost,
  // in vertices visited.
  PathIndex(const Updates& updates, bool is_filtered, std::uint64_t& extra_work)
      : updates_(updates), is_filtered_(is_filtered), extra_work_(extra_work) {}

  const Metric& metric() const { return updates_.metric(); }
  const Updates& updates() const { return updates_; }
  bool is_filtered() const { return is_filtered_; }

  // Whether its lower bounds are the distances.
  bool is_exact() const { return !is_filtered_ && !updates_.has_dearer_steps(); }

  // Those of climbs from `ends`, which may take bypasses.
  UpwardLabels upward_labels(graph::Side side, std::span<const graph::VertexId> ends,
                             Context& context, Statistics& statistics) const;

  std::unique_ptr<DistanceBound> toward(graph::Side side, std::span<const graph::VertexId> goals,
                                        Context& context, Statistics& statistics) const override;

  // For work that a new metric would have saved.
  void note_extra_work(std::uint64_t vertices) const { extra_work_ += vertices; }

 private:
  const Updates& updates_;
  bool is_filtered_;
  std::uint64_t& extra_work_;
};

}  // namespace pg_paths::search
