#pragma once

// What the background worker does for each kind of job.

#include <chrono>
#include <string>

#include "store/cache/job_queue.h"

namespace pg_paths::store {

// For pg_stat_activity.
std::string describe_job(const Job& job);

// Returns how long the same job should be refused.
std::chrono::milliseconds run_job(const Job& job, TimestampTz asked_at);

}  // namespace pg_paths::store
