#pragma once

// A named graph from the shared cache. Each weight or filter either has a layer, or is evaluated on
// the rows that the search touches and so earns one.

#include <memory>
#include <optional>

#include "store/open/graph_keeper.h"
#include "store/read/read_plan.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::store {

// If this connection has the graph open with all of its layers, and they can serve the snapshot.
std::optional<Opened> reopen_tracked_graph(const std::shared_ptr<const ReadPlan>& read_plan);

// The graph must be named, and its rows plain. Without a statement, all layers are built.
std::unique_ptr<GraphKeeper> make_tracked_keeper(std::shared_ptr<const ReadPlan> read_plan,
                                                 const GraphSize& size, EState* statement);

}  // namespace pg_paths::store
