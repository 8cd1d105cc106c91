#pragma once

#include <memory>

#include "store/open_graph.h"
#include "store/read/reader.h"

namespace pg_paths::store {

// Whether indexes can find the rows of each vertex, and the rules allow a search that sees only
// some.
bool can_probe(const Reader& reader);

// A graph that starts empty, and reads the edges that a search asks for.
std::shared_ptr<OpenGraph> make_probed_graph(std::shared_ptr<const Reader> reader);

}  // namespace pg_paths::store
