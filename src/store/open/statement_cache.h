#pragma once

// What a statement has opened serves it to its end, even if nothing else may keep it.

#include <memory>
#include <optional>

#include "store/cache/account.h"
#include "store/open/graph_source.h"
#include "store/read/read_plan.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::store {

// `statement` may be null.
std::optional<Opened> find_statement_graph(const EState* statement, const ReadPlan& read_plan);
void keep_for_statement(const EState* statement, std::shared_ptr<const ReadPlan> read_plan,
                        Opened opened);

// For what its calls have spent together, for lack of that graph.
Account statement_account(const EState* statement, const ReadPlan& read_plan);

}  // namespace pg_paths::store
