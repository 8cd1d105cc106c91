#pragma once

// What a user is told of a graph that pg_paths.work_mem cannot hold while it is loaded.

#include <span>

#include "store/read/read_plan.h"

namespace pg_paths::store {

// Throws a MemoryLimitError, before any row is read, if tables of this many rows cannot fit.
void check_graph_fits(const ReadPlan& read_plan, std::span<const StepPlan> plans, double rows);

// Throws the same for a load that has run out of memory.
[[noreturn]] void refuse_large_graph(const ReadPlan& read_plan, double rows);

}  // namespace pg_paths::store
