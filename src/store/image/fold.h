#pragma once

// A new image from an old one and its overlay, without reading a table. Vertices keep their order,
// so neighbours stay near each other, and edges take the order in which a scan would meet them.

#include "store/image/image_graph.h"

namespace pg_paths::store {

class Fold {
 public:
  explicit Fold(const ImageGraph& graph);

  const Image& image() const { return image_; }

  // The layer for the new image. `graph` has the old image with `layer`, as its only plan asks, and
  // was brought to the same snapshot.
  graph::Layer carry(ImageGraph& graph, const StepPlan& plan, const graph::Layer& layer) const;

 private:
  Array<graph::VertexId> copy_vertices(const ImageGraph& graph, Directory& directory);
  void copy_edges(const ImageGraph& graph, Directory& directory, Array<graph::VertexId>& sources,
                  Array<graph::VertexId>& targets);

  Context context_;
  Array<graph::VertexId> new_vertices_;  // by old number; kNoVertex for one that is gone
  Array<graph::EdgeId> new_edges_;       // by number in the old image, unless it is gone
  Image image_;
};

}  // namespace pg_paths::store
