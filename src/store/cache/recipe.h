#pragma once

// A plan as a connection has analysed it, in bytes, so that the worker can run the same trees: to
// build a file, or to make it again for a new image. Only built-in plans have a recipe, and the
// worker never sees a text that it would have to analyse.

#include <memory>
#include <string>
#include <string_view>

#include "store/read/read_plan.h"

namespace pg_paths::store {

// `plan` is one of the read plan's, or a part of one. Empty unless it is built in.
std::string write_recipe(const ReadPlan& read_plan, const StepPlan& plan);

// For the worker. Locks the graph's tables. Null if there is no recipe, or if the graph has other
// vertices and edges by now.
std::shared_ptr<const ReadPlan> read_recipe(const std::string& graph, std::string_view bytes);

}  // namespace pg_paths::store
