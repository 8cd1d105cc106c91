#pragma once

// Work that is handed to background workers, one for each job. The list lies in the little shared
// memory that the server has to spare, so nothing needs preloading. No answer depends on a job.

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/tracking/commit_set.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace pg_paths::store {

enum class JobKind : std::uint8_t { kRenewImage, kBuild, kApplySteps };

inline constexpr std::size_t kMostJobPayload = 191;

// On a named graph of this database.
struct Job {
  JobKind kind = JobKind::kRenewImage;
  std::string graph;
  std::string payload{};
};

enum class JobState : std::uint8_t {
  kCanStart,
  kRunning,
  kWorkersAreBusy,
  kRefused,  // there are no workers, or one has just been at this job
};
JobState job_state(const Job& job);

// False if they are turned off, or the server has no slots or shared memory for them.
bool has_workers();

// Starts a worker, unless one is at the same job or has just been. Never waits, and is cheap to
// repeat. True if a worker is at it now. It first gives the transaction `after` a moment to end.
bool request_job(const Job& job, Xid after = 0);

// Those of this database that workers are at.
std::vector<Job> running_jobs();

// For the worker itself.
struct Assignment {
  Job job;
  Oid database;
  Xid after;
  TimestampTz asked_at;
};

// Null if the worker came so late that its place went to another. Adopts the cache settings of the
// connection that asked.
std::optional<Assignment> take_assignment(Datum argument);

// How long after this worker's exit the same job is refused. Without a call, as after an error,
// ten seconds.
void rest_after_job(std::chrono::milliseconds rest);

}  // namespace pg_paths::store
