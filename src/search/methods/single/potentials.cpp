#include "search/methods/single/potentials.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assertion.h"
#include "search/core/costs.h"

namespace pg_paths::search {

using graph::VertexId;

Potentials::Potentials(const Space& space, graph::Side side, std::span<const VertexId> roots,
                       const LabelTree* region)
    : space_(space),
      side_(side),
      roots_(roots.begin(), roots.end(), &space.memory()),
      region_(region),
      tree_(space.memory(), space.graph.vertex_count()),
      errors_(space.memory()),
      changed_(&space.memory()),
      history_(space.memory()) {}

void Potentials::restart() {
  tree_.clear();
  changed_.clear();
  for (const VertexId root : roots_) {
    space_.context.poll();
    changed_.push_back(tree_.add(root, {0, root, kNoSlot, 0, true}));
  }
  errors_.grow_to(tree_.size());
  for (const Slot root : changed_) errors_[root] = 0;
}

template <typename Improved>
void Potentials::run_round(Improved improved) {
  Vector<Slot> round(&space_.memory());
  round.swap(changed_);
  Vector<VertexId> vertices(&space_.memory());
  Vector<double> starts(&space_.memory());  // as the last round left them, to count hops exactly
  Vector<double> start_errors(&space_.memory());
  for (const Slot slot : round) {
    space_.context.poll();
    vertices.push_back(tree_[slot].vertex);
    starts.push_back(tree_[slot].distance);
    start_errors.push_back(errors_[slot]);
    tree_[slot].flagged = false;
  }
  if (space_.graph.is_lazy()) space_.graph.prefetch(side_, vertices);

  for (std::size_t r = 0; r < round.size(); ++r) {
    const graph::Arcs arcs = space_.visit(side_, vertices[r]);
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      const double cost = arcs.cost(i);
      const VertexId to = arcs.neighbour(i);
      if (cost == graph::kClosed || (region_ != nullptr && !region_->contains(to))) continue;
      const double sum = add_costs(starts[r], cost);
      Slot slot = tree_.find(to);
      if (slot == kNoSlot) slot = tree_.add(to, {kInfinity, to, kNoSlot, 0, false});
      TreeLabel& label = tree_[slot];
      if (sum >= label.distance) continue;
      // Any earlier term may have cancelled out, so a cycle of no cost can seem to gain this much.
      const double error = start_errors[r] + rounding_error(cost) + rounding_error(sum);
      const double distance = without_residue(sum, error);
      if (!clearly_less(distance, label.distance, std::max(std::abs(cost), error / kTieTolerance)))
        continue;
      space_.context.poll();
      errors_.grow_to(tree_.size());
      errors_[slot] = error;
      magnitude_ = std::max(magnitude_, std::abs(cost));
      label.distance = distance;
      improved(label, round[r], i);
      if (!std::exchange(label.flagged, true)) changed_.push_back(slot);
    }
  }
}

bool Potentials::converge(std::uint32_t max_rounds) {
  restart();
  std::size_t unchecked = 0;
  for (std::uint32_t round = 0; !changed_.empty(); ++round) {
    if (round == max_rounds || round > tree_.size()) return false;
    run_round([&](TreeLabel& label, Slot parent, std::uint32_t arc) {
      label.parent = parent;
      label.arc = arc;
      ++unchecked;
    });
    // A cycle of parents is a negative one, and shows long before the rounds run out.
    if (unchecked >= tree_.size() || changed_.empty()) {
      if (parents_form_cycle()) return false;
      unchecked = 0;
    }
  }
  return true;
}

bool Potentials::parents_form_cycle() const {
  Array<Slot> climbed_from(space_.memory(), tree_.size());  // plus one
  for (Slot first = 0; first < tree_.size(); ++first) {
    Slot slot = first;
    for (; slot != kNoSlot && climbed_from[slot] == 0; slot = tree_[slot].parent) {
      space_.context.poll();
      climbed_from[slot] = first + 1;
    }
    if (slot != kNoSlot && climbed_from[slot] == first + 1) return true;
  }
  return false;
}

void Potentials::index_by_hops(std::uint32_t max_hops) {
  PG_PATHS_ASSERT(roots_.size() == 1);
  restart();
  history_.push_back({0, 0, kNoSlot});
  tree_[0].parent = 0;
  for (std::uint32_t hops = 1; hops <= max_hops && !changed_.empty(); ++hops) {
    run_round([&](TreeLabel& label, Slot, std::uint32_t) {
      if (label.flagged) {
        history_[label.parent].cost = label.distance;
      } else {
        const Slot slot = checked_slot(history_.size());
        history_.push_back({label.distance, hops, std::exchange(label.parent, slot)});
      }
    });
  }
}

double Potentials::cost(VertexId vertex, std::uint32_t hops) const {
  const Slot slot = tree_.find(vertex);
  if (slot == kNoSlot) return kInfinity;
  if (!is_indexed_by_hops()) return tree_[slot].distance;
  for (Slot at = tree_[slot].parent; at != kNoSlot; at = history_[at].earlier) {
    space_.context.poll();
    if (history_[at].hops <= hops) return history_[at].cost;
  }
  return kInfinity;
}

bool Potentials::trace(VertexId vertex, Vector<Hop>& hops) const {
  PG_PATHS_ASSERT(!is_indexed_by_hops());
  const Slot slot = tree_.find(vertex);
  if (slot != kNoSlot) trace_to_root(space_, side_, tree_, slot, hops);
  return slot != kNoSlot;
}

}  // namespace pg_paths::search
