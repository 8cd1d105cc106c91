#pragma once

#include <string>

#include "graphs/edge_list.h"

namespace pg_paths::bench {

// Reads a DIMACS shortest-path file or a SNAP edge list, gzipped or not; the content tells which.
// SNAP edges get seeded random costs, and columns after their two ends are ignored.
// Throws std::runtime_error, naming the file and the line.
EdgeList read_graph_file(const std::string& path);

}  // namespace pg_paths::bench
