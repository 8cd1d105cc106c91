#pragma once

#include <optional>

#include "search/core/space.h"
#include "search/index/descent.h"
#include "search/index/detour.h"
#include "search/index/path_index.h"
#include "search/index/unpacker.h"

namespace pg_paths::search {

// Finds a cheapest path, which repeats no vertex, for one pair after another. Pairs with the same
// target share some work if they follow each other.
class PairSearch {
 public:
  // Paths that cost more than `limit` are of no interest.
  PairSearch(const Space& space, const PathIndex& index, double limit, bool needs_hops);

  Outcome run(graph::VertexId source, graph::VertexId target);

  // After a run that found one.
  const Path& path() const { return path_; }

 private:
  Outcome search();
  double work_of_plain_search(std::span<const Metric::Route> routes) const;
  UpwardLabels local_goals(double radius) const;
  bool confirm_hops();
  DistanceBound& bound();

  const Space& space_;
  const PathIndex& index_;
  double limit_;
  bool unpacks_;
  Meeting meeting_;
  Unpacker unpacker_;
  std::optional<LazyDescent> bound_;  // towards the target of `path_`
  Vector<Hop> hops_;
  Path path_{};
};

}  // namespace pg_paths::search
