#include "search/index/path_index.h"

#include <optional>
#include <utility>

#include "search/core/tuning.h"
#include "search/index/customization.h"
#include "search/index/descent.h"

namespace pg_paths::search {
namespace {

// An order is given up once changes have doubled its effort. A few long edges can do that, but then
// a new order need not be better.
Hierarchy contract(const Skeleton& skeleton, Ordering& ordering, Context& context,
                   const OrderProgress& progress) {
  std::optional<Hierarchy> old;
  if (ordering.order.size() == skeleton.vertex_count()) {
    old = Hierarchy::contract(skeleton, ordering.order, context);
    if (old &&
        old->effort() <= tuning::kMostGrowthOfEffort * ordering.effort + skeleton.vertex_count())
      return std::move(*old);
  }
  std::optional<VertexOrder> order = dissect(skeleton, context, progress);
  std::optional<Hierarchy> fresh;
  if (order) fresh = Hierarchy::contract(skeleton, *order, context);
  if (!old && !fresh) {
    throw Error(sqlstate::kProgramLimitExceeded, "graph is too densely connected for a path index",
                "Path indexes suit road-like graphs. Queries work without one.",
                "No small set of vertices divides the graph into parts.");
  }
  const bool keeps_old = !fresh || (old && old->effort() < fresh->effort());
  Hierarchy& better = keeps_old ? *old : *fresh;
  if (!keeps_old) ordering.order = std::move(*order);
  ordering.effort = better.effort();
  ordering.is_new = true;
  return std::move(better);
}

}  // namespace

Sections build_metric(const StepTable& table, Ordering& ordering, Context& context,
                      const OrderProgress& progress) {
  const Hierarchy hierarchy = contract(Skeleton(table, context), ordering, context, progress);
  return customize(hierarchy, table, context);
}

UpwardLabels PathIndex::upward_labels(graph::Side side, std::span<const graph::VertexId> ends,
                                      Context& context, Statistics& statistics) const {
  UpwardLabels upward_labels(&context.memory());
  Climb climb(metric(), side, context, statistics);
  for (const graph::VertexId end : ends) climb.run(end, upward_labels);
  updates_.extend(side, upward_labels, context);
  note_extra_work(static_cast<std::uint64_t>(tuning::kWorkPerBypass) * updates_.bypass_count());
  return upward_labels;
}

std::unique_ptr<DistanceBound> PathIndex::toward(graph::Side side,
                                                 std::span<const graph::VertexId> goals,
                                                 Context& context, Statistics& statistics) const {
  if (goals.size() > tuning::kMostGoalsOfIndexBounds) return nullptr;
  return std::make_unique<LazyDescent>(
      metric(), side, upward_labels(opposite(side), goals, context, statistics), context);
}

}  // namespace pg_paths::search
