#pragma once

// Whole tables into images and layers, under the active snapshot.

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "store/image/image.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

// Told now and then how many rows have been read. May be empty.
using LoadProgress = std::function<void(std::uint64_t rows)>;

struct LoadedLayer {
  graph::Layer layer;
  bool met_null = false;
};

struct LoadedGraph {
  Image image;
  std::vector<LoadedLayer> layers;  // by plan
};

// One pass over each table. An image that is made to last has the addresses that it needs for
// more layers and for changes, and its vertices are numbered for locality.
LoadedGraph load_graph(const ReadPlan& read_plan, std::span<const StepPlan> plans, bool to_last,
                       const LoadProgress& progress = {});

// The layer is right for the rows that are the same now as when the image was made.
LoadedLayer load_layer(const ReadPlan& read_plan, const StepPlan& plan, const Image& image,
                       const LoadProgress& progress);

// From the planner's statistics.
double estimate_rows(const Schema& schema);

}  // namespace pg_paths::store
