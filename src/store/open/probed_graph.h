#pragma once

#include <memory>

#include "store/model/open_graph.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

// Whether indexes can find the rows of each vertex, and the rules allow a search that sees only
// some.
bool can_probe(const ReadPlan& read_plan);

// A graph that starts empty, and reads the edges that a search asks for.
std::shared_ptr<OpenGraph> make_probed_graph(std::shared_ptr<const ReadPlan> read_plan);

}  // namespace pg_paths::store
