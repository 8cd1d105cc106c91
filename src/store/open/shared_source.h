#pragma once

// A named graph from the shared cache. Each weight or filter either has a layer, has earned one, or
// is evaluated on the rows that the search touches.

#include <memory>
#include <optional>
#include <vector>

#include "store/cache/rent.h"
#include "store/open/graph_source.h"
#include "store/read/read_plan.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::store {

// Whether this connection has the graph open with all of its layers.
bool has_shared_graph(const ReadPlan& read_plan);

// Whether every plan has its layers, or has earned them.
bool needs_no_rows(const ReadPlan& read_plan, double rows);

// Those that work done without the layers is credited to.
std::vector<RentAccount> layer_accounts(const ReadPlan& read_plan);

// Null if changes to the tables are not being tracked. The rows must be plain. `more_accounts` are
// credited too.
std::optional<Opened> open_shared(const std::shared_ptr<const ReadPlan>& read_plan,
                                  const std::vector<RentAccount>& more_accounts, EState* statement);

}  // namespace pg_paths::store
