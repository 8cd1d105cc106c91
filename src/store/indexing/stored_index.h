#pragma once

// What the stored definition of a path index means. Its weight is text that some role once wrote,
// and since then other roles may have changed what the names in it stand for. So it is analysed
// with the current user's own rights, and with no code allowed to run but what is built in.

#include <memory>

#include "store/definition/named_graphs.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

StepOptions options_of(const IndexDefinition& index);

// Whether the search's own call has named the weights and direction of the index.
bool is_plan_of(const ReadPlan& read_plan, const IndexDefinition& index);

// Under the search path that the index was defined with. Throws if the weight no longer fits the
// tables, or if the user or the graph's owner may not search with it. The result may run only if it
// is built in.
std::shared_ptr<const ReadPlan> analyse_stored_index(
    const std::shared_ptr<const SourcePlans>& sources, const IndexDefinition& index);

// Under the current one. Null unless the graph and all code in the weight are the current user's
// own, so that running it lends nobody any rights.
std::shared_ptr<const ReadPlan> analyse_own_index(const std::shared_ptr<const SourcePlans>& sources,
                                                  const IndexDefinition& index);

}  // namespace pg_paths::store
