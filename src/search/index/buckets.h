#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "search/core/space.h"
#include "search/core/vertex_map.h"
#include "search/index/climb.h"

namespace pg_paths::search::hierarchy {

// The backward ascents of some targets, filed by vertex, so that one forward ascent meets them all
// (Knopp, Sanders, Schultes, Schulz and Wagner, 2007).
class Buckets {
 public:
  Buckets(const Space& space, const Hierarchy& hierarchy);

  // Replaces the contents with the first few of `targets`: at least one, and no more than leave
  // most of the memory budget free.
  void fill(Climb& climb, std::span<const graph::VertexId> targets, double limit);

  std::size_t target_count() const { return ascent_ends_.size(); }
  Ascent ascent(std::size_t target) const;

  // The least cost to each target, or infinity. Valid until the next call.
  std::span<const double> costs_from(Ascent forward);

 private:
  struct Entry {
    double cost;
    std::uint32_t target;
  };

  struct Bucket {
    std::size_t start;
    std::size_t size;
  };

  void file_footholds();

  const Space& space_;
  Vector<Foothold> footholds_;
  Vector<std::size_t> ascent_ends_;
  VertexMap<Bucket> buckets_;  // by rank
  Vector<Entry> entries_;
  Vector<double> costs_;
};

}  // namespace pg_paths::search::hierarchy
