#pragma once

#include <cstddef>

#include "graphs/edge_list.h"

// The graphs depend on these arguments alone, so that runs with different seeds share their data.
namespace pg_paths::bench {

// Two-way streets on side × side crossings, in districts that few streets join, with cheaper
// avenues.
EdgeList generate_roads(Vertex side);

// Copies in a row, each joined to the next by 20 two-way roads between random vertices.
EdgeList join_copies(const EdgeList& roads, std::size_t count);

// R-MAT over 2^scale vertices, with costs from 1 to 255. Parallel edges and self-loops stay.
EdgeList generate_rmat(int scale, std::size_t edge_count);

// R-MAT made simple and symmetric: each tie is an edge in each direction, with costs from 1 to 100.
EdgeList generate_social(int scale, std::size_t tie_count);

}  // namespace pg_paths::bench
