#pragma once

// Whole tables into images and layers, under the active snapshot.

#include <array>
#include <span>
#include <vector>

#include "store/image/image_graph.h"
#include "store/image/step_scan.h"

namespace pg_paths::store {

struct LoadedLayer {
  graph::Layer layer;
  bool met_null = false;
};

struct LoadedGraph {
  Image image;
  std::vector<LoadedLayer> layers;  // by plan

  std::size_t bytes() const;

  // For the read plan whose plans it was loaded with. Checks their costs.
  std::shared_ptr<ImageGraph> open(const ReadPlan& read_plan) &&;
};

// One pass over each table. An image that is made to last has the addresses that it needs for
// more layers and for changes, and its vertices are numbered for locality.
LoadedGraph load_graph(const ReadPlan& read_plan, std::span<const StepPlan> plans, bool to_last,
                       const LoadProgress& progress = {});

// What is left to read of a graph that grew from nothing.
struct Remainder {
  ImageGraph& known;
  // The vertices that have all their edges already: those that leave them, and those that enter.
  const std::array<graph::Bitmap, 2>& known_by;
  // By edge table: null, or a query that leaves out only edges that every plan closes.
  std::vector<const RowQuery*> shortcuts;
};

// Keeps the numbers of the known vertices and edges, and uses up their directory.
LoadedGraph load_remainder(const ReadPlan& read_plan, const Remainder& remainder);

// The layer is right for the rows that are the same now as when the image was made.
LoadedLayer load_layer(const ReadPlan& read_plan, const StepPlan& plan, const Image& image,
                       const LoadProgress& progress);

}  // namespace pg_paths::store
