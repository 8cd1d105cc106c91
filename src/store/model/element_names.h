#pragma once

// Vertices and edges as users write and read them: a bare key, or `label/key` where the graph has
// several tables of the kind. A composite key is row text, and its id alone stands for all the
// vertices that have it.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/model/open_graph.h"

namespace pg_paths::store {

enum class Spelling : std::uint8_t { kWholeKey, kIdAlone };

struct NamedVertices {
  std::vector<graph::VertexId> vertices;  // several only for an id alone
  Spelling spelling = Spelling::kWholeKey;
};

// Tries the bare key first, then `label/key`. Text that is no value of the key's type finds
// nothing.
NamedVertices find_vertices_by_name(OpenGraph& graph, std::string_view name);

// Looks only in one key space, and only for the bare key.
NamedVertices find_vertices_by_key(OpenGraph& graph, std::size_t space, std::string_view key);

struct IdValue {
  const KeyType& type;
  Datum value;  // in the current memory context
};

// The id in a composite key, or else the key.
IdValue vertex_id(const OpenGraph& graph, graph::VertexId vertex);

void append_vertex_name(const OpenGraph& graph, graph::VertexId vertex, std::string& text,
                        Spelling spelling = Spelling::kWholeKey);

// False, with nothing appended, for an edge without a key.
bool append_edge_name(const OpenGraph& graph, graph::EdgeId edge, std::string& text);

}  // namespace pg_paths::store
