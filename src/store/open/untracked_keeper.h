#pragma once

// A graph that only this connection would hold, and only until somebody writes. It is loaded with
// the request's expressions, or without those that requests differ in, which then run on demand.

#include <memory>
#include <optional>

#include "store/open/graph_keeper.h"
#include "store/read/read_plan.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::store {

// If this connection holds it with all its expressions.
std::optional<Opened> reopen_untracked_graph(const ReadPlan& read_plan);

std::unique_ptr<GraphKeeper> make_untracked_keeper(const std::shared_ptr<const ReadPlan>& read_plan,
                                                   const GraphSize& size, EState* statement);

}  // namespace pg_paths::store
