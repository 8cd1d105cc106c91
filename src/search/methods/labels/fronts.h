#pragma once

#include <cstdint>

#include "search/core/key_table.h"
#include "search/core/path_state.h"

namespace pg_paths::search {

// The Pareto fronts of a search whose paths remember (Hansen 1980; Martins 1984). A label is of use
// only while no other at its vertex is as good in every respect: cost, hops, budget, the steps that
// may follow, and the places that it may still visit.
//
// Labels are settled in the order of the objective, so a settled one need not be compared on that
// again (Pulido, Mandow and Pérez-de-la-Cruz, 2015). Under a budget alone, that leaves one settled
// label on each front.
class Fronts {
 public:
  // Labels compete only within a level.
  static constexpr std::uint32_t kOpenLevel = std::numeric_limits<std::uint32_t>::max();

  struct Attributes {
    graph::VertexId vertex;
    std::uint32_t level;
    std::uint32_t hops;     // 0 if they do not matter
    std::uint32_t visited;  // a bit for each place that the search watches
    double cost;
    PathState state;
  };

  // `rounding` is by how much sums may differ that are really the same.
  Fronts(const Space& space, graph::Side side, Objective objective, double rounding);

  void clear() { heads_.clear(); }

  bool is_dominated(const Attributes& attributes) const;

  // Notes the attributes of a label, and then lets it join its front, which it must be fit for.
  void set(Slot slot, const Attributes& attributes);
  void enter(Slot slot);

  const Attributes& operator[](Slot slot) const { return entries_[slot].attributes; }

  // False if the label has been beaten since it entered. `is_in_order` promises that no label with
  // a smaller objective will follow.
  bool settle(Slot slot, bool is_in_order);

  // As good in every respect but the steps that may follow.
  bool dominates_ignoring_turns(const Attributes& a, const Attributes& b) const;

  // Of the labels that were settled before this one and are otherwise as good, the state that is
  // certain of the most next steps. Those need not be tried again. Null if there is none.
  const PathState* dominator(Slot slot) const;

 private:
  struct Entry {
    Attributes attributes;
    Slot next;
    bool is_settled;
    bool is_dropped;
  };

  std::uint32_t key(const Attributes& attributes) const;
  Slot head(const Attributes& attributes) const {
    return heads_.find(attributes.vertex, key(attributes));
  }
  bool dominates(const Attributes& a, const Attributes& b) const;
  Slot drop_dominated_by(Slot winner, Slot first);

  Context& context_;
  const StateRules& rules_;
  graph::Side side_;
  Objective objective_;
  double rounding_;
  Array<Entry> entries_;  // by the slots of the labels
  KeyTable heads_;
};

}  // namespace pg_paths::search
