#pragma once

// How a connection asks the worker for files: it leaves a small one with the plan's recipe, and
// names that in a job.

#include <optional>
#include <string>

#include "store/cache/account.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

Account image_account(const ReadPlan& read_plan);
Account layer_account(const ReadPlan& read_plan, const StepPlan& plan);

// After the image and the layers have been built on a user's orders.
void forget_failures(const ReadPlan& read_plan);

// It never may if the keys or the plan are not built in.
bool worker_may_build(const ReadPlan& read_plan, const StepPlan& plan);

// Each is true if a worker is at it now. The image comes with the layer of `first`, from one scan.
bool request_image(const ReadPlan& read_plan, const StepPlan& first);
bool request_layer(const ReadPlan& read_plan, const StepPlan& plan);
bool request_index(const ReadPlan& read_plan, const StepPlan& plan, const std::string& index);

bool is_image_requested(const ReadPlan& read_plan);

struct BuildRequest {
  std::string recipe;
  std::string index;               // its description, if one is wanted
  std::optional<Account> account;  // in debt until the files are shared
  bool needs_new_image;            // whatever there is cannot serve the connection that asks
};

// For the worker, with the job's payload. Null if the file has been removed with its graph.
std::optional<BuildRequest> take_build_request(const std::string& path);

}  // namespace pg_paths::store
