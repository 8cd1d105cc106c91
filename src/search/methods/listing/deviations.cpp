#include "search/methods/listing/deviations.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "search/core/tuning.h"
#include "search/methods/labels/label_search.h"

namespace pg_paths::search {
namespace {

using graph::Step;
using graph::VertexId;

// The least walk of the part that shares its hops before `fork` and takes no barred step there.
struct Route {
  explicit Route(MemoryBudget& budget) : hops(&budget), barred(&budget) {}

  Vector<Hop> hops;
  std::uint32_t fork = 0;
  Vector<Step> barred;
};

// Either a route itself, or the unsearched part that deviates from it at `position`.
struct Branch {
  double bound;
  std::uint64_t serial;
  std::shared_ptr<const Route> route;  // null for the whole
  std::uint32_t position;
  bool solved;
  std::uint64_t work;  // spent on the last attempt

  // Newest first among equals: ties are then listed depth first, in little memory.
  bool operator<(const Branch& other) const {
    return bound != other.bound ? bound < other.bound : serial > other.serial;
  }
};

class Deviations final : public PathIterator {
 public:
  Deviations(const Space& space, const Criteria& criteria, Guide& guide, VertexId start,
             VertexId goal)
      : space_(space),
        criteria_(criteria),
        guide_(guide),
        goal_(goal),
        is_goal_([goal](VertexId vertex) { return vertex == goal; }),
        prefix_(space, criteria.mode, guide.side(), start, goal),
        search_(space, criteria, guide, prefix_),
        branches_(space.memory()),
        barred_(&space.memory()),
        buffer_(space_) {
    branches_.push({-kInfinity, serial_++, nullptr, 0, false, 0});
  }

  const Path* next() override {
    while (criteria_.selector == Selector::kCheapestGroups || taken_ < criteria_.count) {
      if (unsplit_.route) split(std::exchange(unsplit_, {}));
      if (branches_.empty() || branches_.top().bound > limit_) break;
      Branch branch = branches_.top();
      branches_.pop();
      if (!branch.solved) {
        solve(std::move(branch));
      } else if (const Path* path = judge(std::move(branch))) {
        return path;
      }
    }
    return nullptr;
  }

 private:
  LabelSearch::Task task_for(const Route* route, std::uint32_t position) {
    barred_.clear();
    if (route != nullptr) {
      if (position == route->fork) barred_.assign(route->barred.begin(), route->barred.end());
      const Step taken = position < route->hops.size() ? route->hops[position].step : kStop;
      barred_.insert(std::upper_bound(barred_.begin(), barred_.end(), taken), taken);
      space_.context.poll(barred_.size());
    }
    return {barred_, criteria_.min_hops, limit_};
  }

  // A part with no way out could flood the graph, so the search yields to the next branch, and
  // gets twice the work when its turn comes again.
  void solve(Branch branch) {
    if (branch.route) prefix_.assign(std::span(branch.route->hops).first(branch.position));
    LabelSearch::YieldPoint yield{2 * branch.work + tuning::kFirstDeviationWork};
    if (!branches_.empty()) yield.bound = branches_.top().bound;
    const LabelSearch::Outcome outcome =
        search_.complete(task_for(branch.route.get(), branch.position), is_goal_, yield);
    if (outcome.bound == kInfinity) return;

    branch.bound = std::max(branch.bound, outcome.bound);
    branch.serial = serial_++;
    branch.work = search_.work();
    if (outcome.label != kNoSlot) {
      MemoryBudget& budget = space_.memory();
      auto route =
          std::allocate_shared<Route>(std::pmr::polymorphic_allocator<Route>(&budget), budget);
      route->hops.assign(prefix_.hops().begin(), prefix_.hops().end());
      search_.trace(outcome.label, route->hops);
      route->fork = branch.position;
      route->barred.assign(barred_.begin(), barred_.end());
      branch.route = std::move(route);
      branch.solved = true;
    }
    branches_.push(std::move(branch));
  }

  // Returns the route if it belongs to the answer, and notes how far along it is to be split.
  const Path* judge(Branch branch) {
    const std::span<const Hop> hops = branch.route->hops;
    const Path& path = buffer_.assemble(guide_.side(), prefix_.start(), hops);
    const double value =
        criteria_.objective == Objective::kCost ? path.cost : static_cast<double>(hops.size());
    const bool affordable =
        value_within(criteria_.measure, path.cost, criteria_.max_cost) &&
        (!groups_are_complete() || value_within(criteria_.measure, value, group_value_));
    // Only rounding lets a route be too dear, and whole numbers have none.
    if (!affordable && criteria_.objective == Objective::kCost && is_whole(value))
      limit_ = -kInfinity;

    const bool watch_cycles = criteria_.allows_endless_walks() && criteria_.costs_matter();
    bool has_free_cycle = false;
    prefix_.assign(hops.first(branch.route->fork));
    while (prefix_.size() < hops.size() && prefix_.allows(hops[prefix_.size()])) {
      prefix_.push(hops[prefix_.size()]);
      has_free_cycle = has_free_cycle || (watch_cycles && prefix_.ends_in_free_cycle());
    }
    // More rounds of a free cycle would be just as dear, without end.
    if (has_free_cycle && !affordable) return nullptr;

    branch.position = prefix_.size();
    unsplit_ = std::move(branch);
    if (!affordable || prefix_.size() < hops.size()) return nullptr;
    if (criteria_.selector != Selector::kCheapestGroups) {
      ++taken_;
    } else if (has_free_cycle && criteria_.objective == Objective::kCost) {
      throw_no_finite_answer("The cheapest walks can go round a cycle of zero cost.");
    } else if (taken_ == 0 || !value_within(criteria_.measure, value, group_value_)) {
      ++taken_;
      group_value_ = value;
      if (groups_are_complete()) limit_ = guide_.limit_for(value);
    }
    return &path;
  }

  bool groups_are_complete() const {
    return criteria_.selector == Selector::kCheapestGroups && taken_ == criteria_.count;
  }

  void split(const Branch& branch) {
    const Route& route = *branch.route;
    PG_PATHS_ASSERT(branch.solved && route.fork <= branch.position &&
                    branch.position <= route.hops.size());
    prefix_.assign(std::span(route.hops).first(route.fork));
    for (std::uint32_t position = route.fork;; ++position) {
      const double bound = search_.estimate(task_for(&route, position), prefix_.end() == goal_);
      if (bound != kInfinity) {
        branches_.push(
            {std::max(bound, branch.bound), serial_++, branch.route, position, false, 0});
      }
      if (position == branch.position) return;
      prefix_.push(route.hops[position]);
    }
  }

  Space space_;
  const Criteria& criteria_;
  Guide& guide_;
  VertexId goal_;
  GoalTest is_goal_;
  Prefix prefix_;
  LabelSearch search_;
  Heap<Branch> branches_;
  Branch unsplit_{};  // the route last judged, to be split up to its `position`
  Vector<Step> barred_;
  PathBuffer buffer_;
  std::uint64_t serial_ = 0;
  std::uint64_t taken_ = 0;  // paths or groups
  double group_value_ = 0;
  double limit_ = kInfinity;
};

}  // namespace

std::unique_ptr<PathIterator> rank_paths(const Space& space, const Criteria& criteria, Guide& guide,
                                         VertexId start, VertexId goal) {
  return std::make_unique<Deviations>(space, criteria, guide, start, goal);
}

}  // namespace pg_paths::search
