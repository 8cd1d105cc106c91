#pragma once

// The graph that one snapshot sees, from wherever it is cheapest to get.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.h"
#include "search/core/path.h"
#include "search/core/request.h"
#include "store/model/key_type.h"
#include "store/model/rules.h"
#include "store/model/schema.h"

extern "C" {
#include "storage/itemptr.h"
}

namespace pg_paths::store {

struct GraphRequest {
  std::shared_ptr<const Schema> schema;
  // One graph is made for each, and all of them number their vertices and edges alike.
  std::vector<Rules> rules;
  bool use_cache = true;
  // The search will ask for every vertex, which index probes cannot give.
  bool needs_all_vertices = false;
  // OpenGraph::edge_row() will be called.
  bool needs_edge_rows = false;
};

// A vertex's key, as a datum of its key space's type in the current memory context. A composite one
// is as KeyType packs it.
struct VertexKey {
  std::size_t space;
  std::optional<std::size_t> vertex_table;  // null if the space has none
  Datum value;
};

// Where to read an edge's row under the same snapshot. Rows of views, foreign tables and queries
// have no address, so those are kept whole.
struct EdgeRow {
  std::size_t edge_table;
  Oid relation;  // the partition or child that holds it; invalid if `jsonb` is set instead
  ItemPointerData tid;
  Datum jsonb;  // to_jsonb() of the row, in the current memory context
};

class OpenGraph {
 public:
  OpenGraph() = default;
  OpenGraph(const OpenGraph&) = delete;
  OpenGraph& operator=(const OpenGraph&) = delete;
  virtual ~OpenGraph() = default;

  virtual const Schema& schema() const = 0;

  // By position in GraphRequest::rules.
  virtual graph::Graph& graph(std::size_t rules) = 0;

  // `key` has the type of the key space. The result may be a vertex that a filter excludes, for
  // which Graph::contains() is false.
  virtual std::optional<graph::VertexId> find_vertex(std::size_t space, Datum key) = 0;

  // Likewise, all those whose composite key has this value in KeySpace::id_part.
  virtual std::vector<graph::VertexId> find_vertices_by_id(std::size_t space, Datum id) = 0;

  virtual const KeyType& key_type(std::size_t space) const = 0;

  // Starts to fetch the keys of all these from memory at once, which beats waiting for each.
  virtual void prefetch_keys(std::span<const search::Hop> hops) const = 0;

  virtual VertexKey vertex_key(graph::VertexId vertex) const = 0;
  virtual void append_vertex_key(graph::VertexId vertex, std::string& text) const = 0;
  virtual std::optional<std::size_t> vertex_table(graph::VertexId vertex) const = 0;
  virtual std::size_t edge_table(graph::EdgeId edge) const = 0;

  // Appends the edge's bare key as text. False if it has none.
  virtual bool append_edge_key(graph::EdgeId edge, std::string& text) const = 0;

  virtual EdgeRow edge_row(graph::EdgeId edge) const = 0;

  // How often it has given up reading a few rows at a time, and read all.
  virtual unsigned scan_count() const { return 0; }
};

}  // namespace pg_paths::store
