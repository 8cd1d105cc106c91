#pragma once

// Vertices and edges as users write and read them: a bare key, or `label/key` where the graph has
// several tables of the kind.

#include <optional>
#include <string>
#include <string_view>

#include "store/model/open_graph.h"

namespace pg_paths::store {

// Tries the bare key first, then `label/key`. Text that is no value of the key's type finds
// nothing.
std::optional<graph::VertexId> find_vertex_by_name(OpenGraph& graph, std::string_view name);

// Looks only in one key space, and only for the bare key.
std::optional<graph::VertexId> find_vertex_by_key(OpenGraph& graph, std::size_t space,
                                                  std::string_view key);

void append_vertex_name(const OpenGraph& graph, graph::VertexId vertex, std::string& text);

// False, with nothing appended, for an edge without a key.
bool append_edge_name(const OpenGraph& graph, graph::EdgeId edge, std::string& text);

}  // namespace pg_paths::store
