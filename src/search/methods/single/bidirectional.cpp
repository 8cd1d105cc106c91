#include "search/methods/single/bidirectional.h"

#include <array>
#include <cmath>

#include "base/assertion.h"
#include "search/core/sweep.h"
#include "search/core/tuning.h"

namespace pg_paths::search {
namespace {

using graph::Side;
using graph::VertexId;
using ArcAction = Sweep::ArcAction;

class Bidirectional {
 public:
  Bidirectional(const Space& space, Objective objective, double limit)
      : space_(space),
        sweeps_{Sweep(space, Side::kForward, objective), Sweep(space, Side::kBackward, objective)},
        best_(std::nextafter(limit, kInfinity)) {}

  bool run(Side side, VertexId start, VertexId goal, Vector<Hop>& hops) {
    sweep(side).add_root(start);
    sweep(opposite(side)).add_root(goal);
    if (sweep(Side::kForward).is_breadth_first()) {
      grow_by_levels();
    } else {
      grow_by_vertices();
    }
    if (meeting_.near == kNoSlot) return false;
    join(hops);
    if (meeting_.side != side) turn_round(goal, hops);
    return true;
  }

 private:
  // An arc from a label of the sweep on `side` to a vertex that the other sweep has labelled.
  struct Meeting {
    Side side = Side::kForward;
    Slot near = kNoSlot;
    std::uint32_t arc = 0;
  };

  Sweep& sweep(Side side) { return sweeps_[static_cast<std::size_t>(side)]; }

  std::uint64_t degree(Side side, Slot slot) {
    return space_.graph.degree_hint(side, sweep(side).labels()[slot].vertex) + std::uint64_t{1};
  }

  bool may_improve(double gap) {
    const Sweep& forward = sweep(Side::kForward);
    const Sweep& backward = sweep(Side::kBackward);
    return !forward.exhausted() && !backward.exhausted() &&
           add_costs(forward.radius(), backward.radius()) + gap < best_;
  }

  // Adds up degrees only until the answer is plain: the larger level may never be scanned.
  Side side_with_smaller_level() {
    std::array<Slot, 2> next{sweeps_[0].next(), sweeps_[1].next()};
    std::array<std::uint64_t, 2> arcs{};
    for (;;) {
      space_.context.poll();
      const std::size_t i = arcs[0] <= arcs[1] ? 0 : 1;
      const auto side = static_cast<Side>(i);
      if (next[i] == sweeps_[i].labels().size()) return side;
      arcs[i] += degree(side, next[i]++);
    }
  }

  // With whole levels, the first meeting is a best one.
  void grow_by_levels() {
    while (may_improve(1)) {
      const Side side = side_with_smaller_level();
      Sweep& near = sweep(side);
      const Sweep& far = sweep(opposite(side));
      for (const Slot end = near.labels().size(); near.next() < end;) {
        const Slot slot = near.next();
        near.scan([](VertexId, double) { return true; },
                  [&](std::uint32_t arc, VertexId neighbour, double) {
                    if (!far.labels().contains(neighbour)) return ArcAction::kFollow;
                    meeting_ = {side, slot, arc};
                    return ArcAction::kStop;
                  });
        if (meeting_.near != kNoSlot) return;
      }
    }
  }

  void grow_by_vertices() {
    Side side = Side::kForward;
    while (may_improve(0)) {
      const std::uint64_t other_work = sweep(opposite(side)).work_after_next();
      const std::uint64_t allowance = other_work + other_work / tuning::kSideLeadDivisor;
      while (may_improve(0) && sweep(side).work_after_next() <= allowance) scan_weighted(side);
      side = opposite(side);
    }
  }

  void scan_weighted(Side side) {
    Sweep& near = sweep(side);
    const Sweep& far = sweep(opposite(side));
    const Slot slot = near.next();
    const double far_radius = far.radius();
    const auto may_matter = [&far, far_radius, best = best_](VertexId neighbour, double distance) {
      const int may_meet = far.labels().contains(neighbour);
      const int may_lead_on = std::min(distance + far_radius, kLargestCost) < best;
      return (may_meet | may_lead_on) != 0;
    };
    near.scan(may_matter, [&](std::uint32_t arc, VertexId neighbour, double distance) {
      if (distance >= best_) return ArcAction::kSkip;
      const Slot across = far.labels().find(neighbour);
      if (across != kNoSlot) {
        const double total = add_costs(distance, far.labels()[across].distance);
        if (total < best_) {
          best_ = total;
          meeting_ = {side, slot, arc};
        }
      }
      return add_costs(distance, far_radius) < best_ ? ArcAction::kFollow : ArcAction::kSkip;
    });
  }

  void join(Vector<Hop>& hops) {
    const Sweep& near = sweep(meeting_.side);
    const Sweep& far = sweep(opposite(meeting_.side));
    const VertexId last = near.labels()[meeting_.near].vertex;
    const graph::Arcs arcs = space_.graph.arcs(meeting_.side, last);
    const VertexId across = arcs.neighbour(meeting_.arc);
    PG_PATHS_ASSERT(hops.empty() && far.labels().contains(across));
    near.trace(meeting_.near, hops);
    turn_round(last, hops);
    hops.push_back({across, arcs.step(meeting_.arc), arcs.cost(meeting_.arc)});
    far.trace(far.labels().find(across), hops);
  }

  const Space& space_;
  std::array<Sweep, 2> sweeps_;
  double best_;  // only a path below this is of use
  Meeting meeting_;
};

}  // namespace

bool meet_in_the_middle(const Space& space, Side side, VertexId start, VertexId goal,
                        Objective objective, double limit, Vector<Hop>& hops) {
  return start == goal || Bidirectional(space, objective, limit).run(side, start, goal, hops);
}

}  // namespace pg_paths::search
