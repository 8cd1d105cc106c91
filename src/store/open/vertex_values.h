#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/model/element_names.h"
#include "store/model/open_graph.h"

namespace pg_paths::store {

// Vertices as values of the type that a function was called with: bigint, text or uuid. A composite
// key is written as its id alone if all that were looked for were.
class VertexValues {
 public:
  // Throws if the graph's vertices cannot be values of that type.
  VertexValues(const Schema& schema, Oid type);

  Oid type() const { return type_; }

  // More than one only for the id of composite keys.
  std::vector<graph::VertexId> find(OpenGraph& graph, Datum value);

  // Skips NULL and unknown elements.
  std::vector<graph::VertexId> find_all(OpenGraph& graph, Datum array);

  Datum value(const OpenGraph& graph, graph::VertexId vertex);

 private:
  Oid type_;
  Oid key_type_;  // or that of its id
  bool is_composite_ = false;
  std::optional<Spelling> spelling_;
  std::string text_;
};

}  // namespace pg_paths::store
