#pragma once

#include <optional>

#include "search/methods/labels/label_search.h"

namespace pg_paths::search {

// Lists the vertices at which a path from a root could end, each once, with one search: a Sweep
// where one label for each vertex is enough, and otherwise a LabelSearch. Unless costs are
// negative, they come in the order of their least walks.
class Reach {
 public:
  Reach(const Space& space, const Criteria& criteria, graph::Side side, graph::VertexId root);

  const char* method() const;

  // kNoVertex at the end.
  graph::VertexId next();

  // Whether no candidate path to a vertex is less than the walk that trace() gives.
  bool finds_least() const { return !criteria_.negative_costs; }

  // The objective of that walk. Where it is the least, it never falls from one vertex to the next.
  double distance() const {
    return sweep_ ? sweep_->labels()[current_].distance : labelling_->search.objective(current_);
  }

  // Whether the walks repeat no vertex.
  bool is_tree() const { return sweep_.has_value(); }

  // Whether the walk is sure to keep the mode, without a look at it. Not under a projection.
  bool keeps_mode() const;

  // Gives the hops from the root to the vertex last listed.
  void trace(Vector<Hop>& hops) const;

 private:
  struct Labelling {
    Labelling(const Space& space, const Criteria& criteria, graph::Side side, graph::VertexId root);

    Guide guide;
    Prefix prefix;
    LabelSearch search;
    VertexSet listed;
  };

  graph::VertexId next_in_sweep();
  graph::VertexId next_label();

  const Criteria& criteria_;
  bool has_turns_;
  std::optional<Sweep> sweep_;
  std::optional<Labelling> labelling_;
  double limit_ = 0;
  Slot current_ = kNoSlot;
};

// False if too little of the graph can be reached from `root` for a path of the least length. It
// reads only as much as such a path would.
bool has_room_for_min_hops(const Space& space, const Criteria& criteria, graph::Side side,
                           graph::VertexId root);

}  // namespace pg_paths::search
