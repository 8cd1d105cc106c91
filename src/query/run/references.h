#pragma once

// Between the references of a statement and the vertices and edges of an open graph.

#include <optional>
#include <string>
#include <vector>

#include "query/run/execution.h"

namespace pg_paths::query {

// `ends` is an array of references, or of `_id` values if the search says so. Those that find
// nothing are left out.
std::vector<graph::VertexId> find_ends(Execution& execution, const SearchPlan& search,
                                       store::OpenGraph& graph, Datum ends);

// The reference of the first of those `_id` values, if it is that of an exported document which the
// graph lacks because no edge mentions it.
std::optional<std::string> find_unconnected(Execution& execution, const SearchPlan& search,
                                            Datum ends);

std::string vertex_reference(const GraphTables& tables, const store::OpenGraph& graph,
                             graph::VertexId vertex);
std::string edge_reference(const GraphTables& tables, const store::OpenGraph& graph,
                           graph::EdgeId edge);

}  // namespace pg_paths::query
