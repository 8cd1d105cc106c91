#pragma once

// Which key and which row each vertex and edge stands for.

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/context.h"
#include "graph/ids.h"
#include "graph/key_index.h"
#include "graph/key_list.h"
#include "graph/row_index.h"
#include "pg/statement.h"
#include "store/model/edge_key.h"
#include "store/model/key_type.h"
#include "store/model/records.h"
#include "store/model/schema.h"

namespace pg_paths::store {

// An immutable part from an image, and a part that grows: from nothing during a load or index
// probes, and on top of the image when rows change.
class Directory {
 public:
  // `schema` and `context` must outlive it. `stored` is empty, or came from finish().
  Directory(const Schema& schema, Sections stored, Context& context);

  std::uint32_t vertex_count() const { return stored_keys_.size() + added_keys_.size(); }
  std::uint32_t edge_count() const { return stored_edge_keys_.size() + added_edge_keys_.size(); }

  std::optional<graph::VertexId> find_vertex(std::size_t space, Datum key) const;

  // Adds the vertex, with no row, if it is new. All NULL ends share one that cannot be found.
  // A caller that remembers the vertex itself until finish() saves time by saying so.
  graph::VertexId intern_vertex(std::size_t space, NullableDatum key, bool remembered = false);

  // Throws if the vertex has a row already.
  graph::VertexId add_vertex_row(const VertexRecord& record);
  void remove_vertex_row(graph::VertexId vertex);

  // The ends are for the caller to intern.
  graph::EdgeId add_edge(const EdgeRecord& record);
  graph::EdgeId copy_edge(const Directory& from, graph::EdgeId edge,
                          const graph::RowAddress& address);

  bool is_null(graph::VertexId vertex) const;

  // False for a NULL end, and for a key that lacks the row which its space calls for.
  bool is_real(graph::VertexId vertex) const;

  std::size_t space(graph::VertexId vertex) const { return home(vertex).space; }
  std::optional<std::size_t> vertex_table(graph::VertexId vertex) const {
    const std::uint16_t table = home(vertex).table;
    return table != kNoTable ? std::optional<std::size_t>(table) : std::nullopt;
  }
  const KeyType& key_type(std::size_t space) const { return key_types_[space]; }
  Key key(graph::VertexId vertex) const {
    const KeyType& type = key_types_[space(vertex)];
    if (!respelled_.empty()) {
      const auto found = respelled_.find(vertex);
      if (found != respelled_.end()) return type.read(respelled_keys_.list(), found->second);
    }
    if (index(vertex) < stored_keys_.size()) return type.read(stored_keys_, index(vertex));
    return type.read(added_keys_.list(), index(vertex) - stored_keys_.size());
  }
  graph::RowAddress address(graph::VertexId vertex) const;  // it must have a row

  std::size_t edge_table(graph::EdgeId edge) const;
  graph::RowAddress address(graph::EdgeId edge) const;
  bool append_edge_key(graph::EdgeId edge, std::string& text) const;
  std::string_view document(graph::EdgeId edge) const;

  // These know only the immutable part.
  const graph::RowIndex& stored_edge_rows() const { return stored_edge_rows_; }
  void prefetch_keys(graph::VertexId vertex, graph::EdgeId edge) const {
    stored_keys_.prefetch(index(vertex));
    stored_edge_keys_.prefetch(index(edge));
  }
  std::optional<graph::EdgeId> stored_edge_at(const graph::RowAddress& address,
                                              graph::RowIndex::Cursor& cursor) const {
    const std::optional<std::uint32_t> row = stored_edge_rows_.find(address, cursor);
    return row ? std::optional(graph::EdgeId{*row}) : std::nullopt;
  }
  std::optional<graph::VertexId> stored_vertex_at(const graph::RowAddress& address,
                                                  graph::RowIndex::Cursor& cursor) const;

  // Only for a directory that grew from nothing, and got all vertex rows before any edge.
  // `new_ids` is empty, or renumbers the vertices.
  Sections finish(const Array<graph::VertexId>& new_ids, Context& context) &&;

 private:
  static constexpr std::uint16_t kNoTable = 0xFFFF;

  struct Home {
    std::uint16_t space = 0;
    std::uint16_t table = kNoTable;
  };

  Home home(graph::VertexId vertex) const { return keeps_homes_ ? kept_home(vertex) : Home(); }
  Home kept_home(graph::VertexId vertex) const;
  void set_table(graph::VertexId vertex, std::uint16_t table);
  std::optional<graph::VertexId> find(std::size_t space, const Key& key, std::uint32_t hash) const;
  void respell(graph::VertexId vertex, const Key& held);
  graph::VertexId new_vertex(std::size_t space);

  const Schema& schema_;
  std::vector<KeyType> key_types_;  // by space
  std::vector<EdgeKey> edge_keys_;  // by edge table
  bool keeps_homes_;                // not needed with one space and no vertex table

  Sections stored_;
  graph::KeyList stored_keys_;
  graph::KeyIndex stored_index_;
  std::span<const Home> stored_homes_;
  graph::RowIndex stored_vertex_rows_;
  std::span<const graph::VertexId> stored_row_vertices_;      // empty if row i is vertex i
  std::span<const std::uint32_t> stored_vertex_row_numbers_;  // the inverse
  graph::KeyList stored_edge_keys_;
  graph::KeyList stored_documents_;
  graph::RowIndex stored_edge_rows_;  // row i is edge i

  graph::KeyListBuilder added_keys_;
  graph::KeyIndexBuilder added_index_;
  // The keys of vertex rows that came after an equal key with other bytes, by their places.
  graph::KeyListBuilder respelled_keys_;
  std::pmr::unordered_map<graph::VertexId, std::uint32_t> respelled_;
  Array<Home> added_homes_;
  graph::RowIndexBuilder added_vertex_rows_;
  std::uint32_t added_vertex_row_count_ = 0;
  // In added_vertex_rows_, but for those of a first load, where row i is vertex i.
  std::pmr::unordered_map<graph::VertexId, std::uint32_t> added_vertex_row_numbers_;
  graph::KeyListBuilder added_edge_keys_;
  graph::KeyListBuilder added_documents_;
  graph::RowIndexBuilder added_edge_rows_;
  std::unordered_map<graph::VertexId, std::uint16_t> changed_tables_;  // of stored vertices
  std::optional<graph::VertexId> null_vertex_;
};

}  // namespace pg_paths::store
