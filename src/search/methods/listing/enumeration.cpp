#include "search/methods/listing/enumeration.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/assertion.h"
#include "search/core/tuning.h"
#include "search/methods/listing/last_hops.h"

namespace pg_paths::search {
namespace {

using graph::VertexId;

class Enumeration final : public PathIterator {
 public:
  Enumeration(const Space& space, const Criteria& criteria, Guide& guide, VertexId start,
              VertexId only_goal, GoalTest is_goal)
      : space_(space),
        criteria_(criteria),
        guide_(guide),
        is_goal_(std::move(is_goal)),
        lazy_(space.graph.is_lazy()),
        prefix_(space, criteria.mode, guide.side(), start, only_goal),
        frames_(&space.memory()),
        options_(&space.memory()),
        buffer_(space_) {
    if (only_goal != graph::kNoVertex && !lazy_ && space.state_rules == nullptr)
      last_hops_.emplace(space, guide.side(), only_goal);
  }

  const Path* next() override {
    if (!std::exchange(started_, true)) {
      if (const Path* path = arrive()) return path;
    }
    while (!frames_.empty()) {
      if (fruitless_work_ > allowed_work_) {
        cut_dead_ends();
      } else if (!advance()) {
        retreat();
      } else if (const Path* path = arrive()) {
        return path;
      }
    }
    return nullptr;
  }

 private:
  // One for each vertex of the prefix. Its arcs are read only when they are needed.
  struct Frame {
    graph::Arcs arcs;
    std::uint32_t count = 0;  // of the arcs to try; arc_at() gives their positions
    std::uint32_t next = 0;
    std::uint32_t announced = 0;  // arcs whose neighbours a lazy graph has been told of
    bool opened = false;
  };

  // What goes with an opened frame, where paths remember.
  struct Options {
    StateRules::Choices choices;
    StateRules::Shortlist shortlist;
  };

  const Path* arrive() {
    frames_.emplace_back();
    if (criteria_.allows_endless_walks() && ends_in_unbounded_cycle()) {
      if (can_complete({})) {
        throw_no_finite_answer("A cycle that no bound limits lies on a route.");
      }
      retreat();
      return nullptr;
    }
    if (prefix_.size() < criteria_.min_hops || !is_goal_(prefix_.end())) return nullptr;
    const Path& path = buffer_.assemble(guide_.side(), prefix_.start(), prefix_.hops());
    if (!criteria_.admits(path)) return nullptr;
    fruitless_work_ = 0;
    return &path;
  }

  bool ends_in_unbounded_cycle() const {
    return criteria_.bounds_cost() ? prefix_.ends_in_free_cycle() : prefix_.ends_in_cycle();
  }

  void open(Frame& frame) {
    frame.opened = true;
    if (!goes_on(prefix_.end(), prefix_.size())) return;
    frame.arcs = space_.visit(guide_.side(), prefix_.end());
    if (last_hops_ && prefix_.size() + 1 == guide_.max_hops()) {
      frame.arcs = last_hops_->narrow(prefix_.end(), frame.arcs);
    }
    frame.count = frame.arcs.size;
    if (StateRules* rules = space_.state_rules) {
      options_.resize(frames_.size());
      Options& own = options_.back();
      own.choices = rules->choices(guide_.side(), prefix_.end(), frame.arcs);
      own.shortlist = rules->shortlist(prefix_.state(), nullptr, own.choices);
      frame.count = own.shortlist.size();
    }
    guide_.keep_pace(prefix_.end(), frame.count);
    fruitless_work_ += frame.count + 1;
    ++opened_;
  }

  bool goes_on(VertexId vertex, std::uint32_t hops) const {
    return hops < guide_.max_hops() && !prefix_.must_stop(vertex, hops);
  }

  // These two are of the last frame.
  const StateRules::Choices& choices() const { return options_[frames_.size() - 1].choices; }
  std::uint32_t arc_at(std::uint32_t k) const {
    return space_.state_rules != nullptr ? options_[frames_.size() - 1].shortlist[k] : k;
  }

  // The first of the arcs to try, from `k` on, that may lead to a path; or their number.
  std::uint32_t find_move(const Frame& frame, std::uint32_t k) const {
    const graph::Arcs& arcs = frame.arcs;
    const std::uint32_t hops = prefix_.size() + 1;
    const double cost_so_far = prefix_.cost();
    const StateRules* rules = space_.state_rules;
    for (; k < frame.count; ++k) {
      const std::uint32_t i = rules != nullptr ? arc_at(k) : k;
      if (rules != nullptr &&
          rules->turn_status(prefix_.state(), choices(), i) == StateRules::TurnStatus::kForbidden) {
        continue;
      }
      const VertexId to = arcs.neighbour(i);
      if (!guide_.is_within_hops(to, hops)) continue;
      const double cost = arcs.cost(i);
      if (cost != graph::kClosed &&
          guide_.estimate(to, hops, extend_value(space_.measure, cost_so_far, cost)) != kInfinity &&
          prefix_.allows({to, arcs.step(i), cost}) && (rules == nullptr || keeps_state_rules(i))) {
        break;
      }
    }
    return k;
  }

  bool keeps_state_rules(std::uint32_t i) const {
    StateRules& rules = *space_.state_rules;
    const PathState& state = prefix_.state();
    const graph::Arcs& arcs = choices().arcs;
    const std::optional<PathState> next = rules.after(state, choices(), i);
    if (!next || !guide_.is_within_budget(arcs.neighbour(i), next->spent)) return false;
    if (rules.turn_status(state, choices(), i) == StateRules::TurnStatus::kFree) return true;
    const double turn =
        rules.turn_cost(guide_.side(), state.last, space_.base_vertex(prefix_.end()), next->last);
    if (turn == 0 || turn == graph::kClosed) return turn == 0;
    const double cost = add_costs(prefix_.cost(), add_costs(arcs.cost(i), turn));
    return guide_.estimate(arcs.neighbour(i), prefix_.size() + 1, cost) != kInfinity;
  }

  bool advance() {
    PG_PATHS_ASSERT(frames_.size() == prefix_.size() + std::size_t{1});
    Frame& frame = frames_.back();
    if (!frame.opened) open(frame);
    const graph::Arcs& arcs = frame.arcs;
    const std::uint32_t k = find_move(frame, frame.next);
    space_.context.poll(k - frame.next);
    if (k == frame.count) return false;
    if (lazy_ && k >= frame.announced) announce(frame, k);
    frame.next = k + 1;
    const std::uint32_t i = arc_at(k);
    std::optional<PathState> state;
    if (space_.state_rules != nullptr)
      state = space_.state_rules->after(prefix_.state(), choices(), i);
    prefix_.push({arcs.neighbour(i), arcs.step(i), arcs.cost(i)}, state ? &*state : nullptr);
    return true;
  }

  void announce(Frame& frame, std::uint32_t k) {
    PrefetchBatch batch(opened_);
    for (; k < frame.count && batch.has_room(); k = find_move(frame, k + 1)) {
      const VertexId neighbour = frame.arcs.neighbour(arc_at(k));
      if (goes_on(neighbour, prefix_.size() + 1)) batch.add(neighbour);
    }
    frame.announced = k;
    batch.send(space_.graph, guide_.side());
  }

  void retreat() {
    frames_.pop_back();
    if (!frames_.empty()) prefix_.pop();
  }

  bool can_complete(const LabelSearch::Task& task) {
    if (!search_) search_.emplace(space_, criteria_, guide_, prefix_);
    return search_->complete(task, is_goal_, {}).label != kNoSlot;
  }

  // The next check is put off in proportion to this one's work, which bounds their share.
  void cut_dead_ends() {
    fruitless_work_ = 0;
    if (guide_.max_hops() <= tuning::kMostHopsWithoutDeadEndCheck) return;

    static constexpr std::array kMustGoOn{kStop};
    const bool count_hops =
        criteria_.mode == Mode::kWalk || criteria_.min_hops <= tuning::kMostMinHopsInDeadEndCheck;
    const LabelSearch::Task task{kMustGoOn, count_hops ? criteria_.min_hops : 0};
    const Vector<Hop> hops(prefix_.hops().begin(), prefix_.hops().end(), &space_.memory());
    for (std::size_t stride = 1; stride > 0 && !frames_.empty();) {
      const std::size_t depth = frames_.size() - std::min(stride, frames_.size());
      prefix_.assign(std::span(hops).first(depth));
      if (can_complete(task)) {
        stride = stride > 1 ? 1 : 0;
      } else {
        frames_.resize(depth);
        stride *= 2;
      }
    }
    allowed_work_ =
        tuning::kLeastWorkBeforeDeadEndCheck +
        search_->work() * (frames_.size() > hops.size() ? tuning::kDeadEndCheckBackOff : 1);
  }

  Space space_;
  const Criteria& criteria_;
  Guide& guide_;
  GoalTest is_goal_;
  bool lazy_;
  Prefix prefix_;
  Vector<Frame> frames_;
  Vector<Options> options_;
  std::optional<LabelSearch> search_;
  std::optional<LastHops> last_hops_;
  PathBuffer buffer_;
  bool started_ = false;
  std::size_t opened_ = 0;
  std::uint64_t fruitless_work_ = 0;
  std::uint64_t allowed_work_ = tuning::kLeastWorkBeforeDeadEndCheck;
};

}  // namespace

std::unique_ptr<PathIterator> enumerate_paths(const Space& space, const Criteria& criteria,
                                              Guide& guide, VertexId start, VertexId only_goal,
                                              GoalTest is_goal) {
  return std::make_unique<Enumeration>(space, criteria, guide, start, only_goal,
                                       std::move(is_goal));
}

}  // namespace pg_paths::search
