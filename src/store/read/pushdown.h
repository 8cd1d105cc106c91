#pragma once

#include <span>
#include <vector>

#include "store/read/step_plan.h"

namespace pg_paths::store {

// The simple parts of a request's edge filters, such as `tenant = 7`, which an index may serve. A
// row that fails one is closed under every plan, so it need not be read. The filters still run.
struct Pushdown {
  Pushdown(std::span<const StepPlan> plans, std::size_t edge_table);

  std::vector<const Node*> conditions;
  ColumnSet pinned;  // the columns that one of them holds equal to a value
};

}  // namespace pg_paths::store
