#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/model/open_graph.h"

namespace pg_paths::api {

// Vertices as values of the type that a function was called with: bigint, text or uuid.
class VertexValues {
 public:
  // Throws if the graph's vertices cannot be values of that type.
  VertexValues(const store::Schema& schema, Oid type);

  Oid type() const { return type_; }

  std::optional<graph::VertexId> find(store::OpenGraph& graph, Datum value) const;

  // Skips NULL and unknown elements.
  std::vector<graph::VertexId> find_all(store::OpenGraph& graph, Datum array) const;

  Datum value(const store::OpenGraph& graph, graph::VertexId vertex);

 private:
  Oid type_;
  Oid key_type_;
  std::string text_;
};

}  // namespace pg_paths::api
