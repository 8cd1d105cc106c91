#pragma once

// How a connection asks the worker for the files of a plan: it leaves a small file with the plan's
// recipe, and names that in a job.

#include <optional>
#include <string>

#include "store/read/read_plan.h"

namespace pg_paths::store {

// Asks for the graph's image, the plan's layer, and a path index if one is described. True if a
// worker is at it now, which it never is for a plan that is not built in.
bool request_build(const ReadPlan& read_plan, const StepPlan& plan, const std::string& index = {});

struct BuildRequest {
  std::string recipe;
  std::string index;
};

// For the worker, with the job's payload. Null if the file has been removed with its graph.
std::optional<BuildRequest> take_build_request(const std::string& path);

}  // namespace pg_paths::store
