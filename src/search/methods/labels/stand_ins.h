#pragma once

#include <cstdint>
#include <utility>

#include "base/assertion.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

// Most turns are free. So a label that has been expanded stands in for all that come to its vertex
// no better, and those wait there unjudged. Only when a turn at that vertex proves banned or dear
// do they go on, since one of them may take it for less.
class StandIns {
 public:
  StandIns(MemoryBudget& budget, std::uint32_t vertex_count)
      : places_(budget, vertex_count), next_waiting_(budget) {}

  void clear() { places_.clear(); }

  // kNoSlot if there is none.
  Slot at(graph::VertexId vertex) const {
    const Slot place = places_.find(vertex);
    return place != kNoSlot ? places_[place].stand_in : kNoSlot;
  }

  void appoint(graph::VertexId vertex, Slot label) {
    Place& place = places_.find_or_add(vertex, {});
    if (!place.has_costly_turn) place.stand_in = label;
  }

  // Only where there is a stand-in.
  void hold(graph::VertexId vertex, Slot label) {
    PG_PATHS_ASSERT(at(vertex) != kNoSlot);
    next_waiting_.grow_to(std::size_t{label} + 1);
    next_waiting_[label] = std::exchange(places_[places_.find(vertex)].first_waiting, label);
  }

  // Calls `go_on` for each label that waits. None stands in at this vertex again.
  template <typename GoOn>
  void release(graph::VertexId vertex, GoOn go_on) {
    const Place before = std::exchange(places_.find_or_add(vertex, {}), {.has_costly_turn = true});
    for (Slot label = before.first_waiting; label != kNoSlot; label = next_waiting_[label]) {
      go_on(label);
    }
  }

 private:
  struct Place {
    Slot stand_in = kNoSlot;
    Slot first_waiting = kNoSlot;
    bool has_costly_turn = false;
  };

  VertexMap<Place> places_;
  Array<Slot> next_waiting_;  // by the slots of the labels
};

}  // namespace pg_paths::search
