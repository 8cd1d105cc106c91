#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>

#include "search/core/heap.h"
#include "search/core/key_table.h"
#include "search/methods/labels/fronts.h"
#include "search/methods/labels/guide.h"
#include "search/methods/labels/prefix.h"
#include "search/methods/labels/stand_ins.h"

namespace pg_paths::search {

// Stands for ending the path, in a list of steps.
inline constexpr graph::Step kStop{std::numeric_limits<std::uint32_t>::max()};

using GoalTest = std::function<bool(graph::VertexId)>;

// Finds the least way to go on from a prefix within the bounds on hops and cost: A* over labels of
// (vertex, hops, cost), dropping those that another label dominates. The way on agrees with the
// prefix, but may break the mode in itself, which takes a lower bound on hops, a negative cycle, a
// projection, a rule for turns, or a trail that turns back at the prefix's end.
//
// Where paths remember, labels carry their state too, and Fronts compares them. A banned turn can
// make the best walk come back to a vertex or an edge. complete() then searches again, with labels
// that note a visit to that place and do not repeat it (Righini and Salani, 2008).
class LabelSearch {
 public:
  struct Task {
    std::span<const graph::Step> barred;  // as the first step; sorted
    std::uint32_t min_hops = 0;
    double limit = kInfinity;  // on the objective

    bool bars(graph::Step step) const {
      return std::binary_search(barred.begin(), barred.end(), step);
    }
  };

  struct Outcome {
    Slot label;    // kNoSlot if no way was found
    double bound;  // the objective of that way, or else a lower bound on any
  };

  // The search may stop early once it has done `work` and its bound has passed `bound`.
  struct YieldPoint {
    std::uint64_t work = 0;
    double bound = kInfinity;
  };

  LabelSearch(const Space& space, const Criteria& criteria, Guide& guide, const Prefix& prefix);

  // A lower bound from looking one step ahead.
  double estimate(const Task& task, bool at_goal) const;

  Outcome complete(const Task& task, const GoalTest& is_goal, YieldPoint yield);

  // The same in single steps. settle() gives the first label of each vertex by rising estimate,
  // others between those, and then kNoSlot.
  void start(const Task& task);
  Slot settle();
  void expand(Slot slot);

  graph::VertexId vertex(Slot slot) const { return labels_[slot].hop.to; }
  double objective(Slot slot) const { return objective(labels_[slot]); }
  bool may_stop(Slot slot) const;

  // Appends the hops from the prefix's end to a label.
  void trace(Slot slot, Vector<Hop>& hops) const;

  // Whether a label has taken an edge forwards, and another one backwards, where there are turns.
  bool has_gone_both_ways() const { return has_gone_[0] && has_gone_[1]; }

  std::uint64_t work() const { return work_; }  // since start()

 private:
  static constexpr Slot kRoot = 0;

  struct Label {
    Hop hop;
    double cost;  // stays 0 if costs do not matter
    std::uint32_t hops;
    Slot parent;
    bool announced;
    bool owes_turn = false;  // the turn that leads here is judged when the label comes up
  };

  struct Entry {
    double estimate;
    std::uint32_t rank;  // among equal estimates
    Slot slot;
    bool operator<(const Entry& other) const {
      return estimate != other.estimate ? estimate < other.estimate : rank < other.rank;
    }
  };

  // What a label must beat to be of use at its vertex. "Other" is the bounded quantity that is not
  // measured, or 0 if there is none.
  struct BestAtVertex {
    double settled_other = kInfinity;
    double queued_objective = kInfinity;
    double queued_other = kInfinity;
  };

  Label root() const;
  double objective(const Label& label) const;
  double other(const Label& label) const;
  bool is_keyed_by_hops(const Label& label) const;
  bool competes_across_hops(const Label& label) const;
  bool claim(const Label& label, Slot slot);
  bool confirm(Slot slot);
  void enqueue(const Label& label, Slot slot, double estimate);
  void announce(Slot slot);
  bool is_goal_cut_off(std::uint64_t allowed_work) const;

  Outcome find_least(const GoalTest& is_goal, YieldPoint yield);
  Slot add(const Label& label);
  void note_work(graph::VertexId vertex, std::uint32_t arcs);

  // In label_states.cpp: the same for paths that remember.
  Fronts::Attributes attributes_of(const Label& label, const PathState& state,
                                   std::uint32_t visited) const;
  void start_with_state();
  void expand_with_state(Slot slot);
  bool turns_back(graph::Step last, graph::Step next) const;
  bool has_stand_in(const Fronts::Attributes& attributes) const;
  void release_waiting(graph::VertexId vertex);
  bool passes_filters(graph::VertexId from, const Hop& hop) const;
  void offer(Label label, Fronts::Attributes attributes, bool is_free, bool may_wait);
  bool pay_turn(Label& label, Fronts::Attributes& attributes);
  bool pay_owed_turn(Slot slot);
  std::optional<std::uint32_t> place_of(const Hop& hop) const;
  std::uint32_t watch_bit(const Hop& hop) const;
  bool watch_repeated_place(Slot slot);

  template <typename Visit>
  void for_each_move(const Label& from, Slot slot, const graph::Arcs& arcs, const Task& task,
                     Visit visit) const;

  Space space_;
  const Criteria& criteria_;
  Guide& guide_;
  const Prefix& prefix_;
  bool costs_within_hops_;  // hops are measured and costs are bounded
  Task task_;
  Array<Label> labels_;
  Slot label_count_ = 0;
  Heap<Entry> heap_;
  VertexMap<BestAtVertex> best_at_vertex_;
  KeyTable best_by_hops_;
  std::optional<Fronts> fronts_;  // in place of those two, where paths remember
  std::optional<StandIns> stand_ins_;
  Vector<std::uint32_t> watched_;   // base vertices, or edges in a trail
  std::array<bool, 2> has_gone_{};  // forwards, and backwards
  double bound_ = 0;                // the estimate of the label last settled
  std::uint64_t work_ = 0;
  std::size_t expanded_ = 0;
};

}  // namespace pg_paths::search
