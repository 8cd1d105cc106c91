#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "search/core/space.h"
#include "search/core/vertex_map.h"
#include "search/index/path_index.h"

namespace pg_paths::search {

// The upward labels of some targets, filed by rank, so that those of one source meet them all
// (Knopp, Sanders, Schultes, Schulz and Wagner, 2007).
class Buckets {
 public:
  Buckets(const Space& space, const Metric& metric);

  // Replaces the contents with the first few of `targets`: at least one, and no more than leave
  // most of the memory budget free.
  void fill(std::span<const graph::VertexId> targets);

  std::size_t target_count() const { return label_ends_.size(); }

  // The least cost to each target, or infinity. Valid until the next call.
  std::span<const double> costs_from(std::span<const UpwardLabel> source);

 private:
  struct Entry {
    double cost;
    std::uint32_t target;
  };

  struct Range {
    std::size_t start;
    std::size_t size;
  };

  void file_labels();

  const Space& space_;
  Climb climb_;
  UpwardLabels upward_labels_;
  Vector<std::size_t> label_ends_;  // by target
  VertexMap<Range> buckets_;        // by rank
  Vector<Entry> entries_;
  Vector<double> costs_;
};

}  // namespace pg_paths::search
