#pragma once

// The worker's side of build_request.h.

#include "store/cache/job_queue.h"

namespace pg_paths::store {

// `has_new_image` tells that one was made after the job was asked for. False if an index could not
// be shared; for an image or a layer, that shows in its account.
bool build_requested(const Job& job, bool has_new_image);

}  // namespace pg_paths::store
