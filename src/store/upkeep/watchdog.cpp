#include "store/upkeep/watchdog.h"

#include <atomic>

#include "pg/guard.h"
#include "pg/lock_waiters.h"
#include "pg/worker_settings.h"

extern "C" {
#include "catalog/pg_database.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "storage/pmsignal.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

constexpr int kMillisecondsBetweenTicks = 20;

// Some hundred times what a row takes, so that only an expression gone wild runs out of time.
constexpr double kMicrosecondsPerRow = 100;

// For all that a job does between its parts, in units of the least time for a part.
constexpr int kLeastTimesForJob = 10;

std::atomic<TimestampTz> deadline = 0;
std::atomic<StopReason> reason = StopReason::kNone;
TimeoutId timer = MAX_TIMEOUTS;

TimestampTz least_time() {
  return TimestampTz{pg::carry_timeout()} * 1000;
}

// Runs in a signal handler.
void on_tick() {
  if (reason != StopReason::kNone) return;
  if (!PostmasterIsAlive() || pg::is_in_someones_way()) {
    reason = StopReason::kInTheWay;
  } else if (GetCurrentTimestamp() > deadline) {
    reason = StopReason::kOverdue;
  } else {
    return;
  }
  QueryCancelPending = 1;
  InterruptPending = 1;
}

}  // namespace

void start_watchdog() {
  deadline = GetCurrentTimestamp() + kLeastTimesForJob * least_time();
  pg::call([] {
    // Whoever drops, copies or moves the database locks it first, and so comes to wait for us.
    LockSharedObject(DatabaseRelationId, MyDatabaseId, 0, RowExclusiveLock);
    timer = RegisterTimeout(USER_TIMEOUT, on_tick);
    enable_timeout_every(timer, GetCurrentTimestamp(), kMillisecondsBetweenTicks);
  });
}

void stop_watchdog() {
  disable_timeout(timer, false);
  QueryCancelPending = 0;
}

StopReason stop_reason() {
  return reason;
}

void resume_work() {
  reason = StopReason::kNone;
}

Deadline::Deadline(double rows) : time_left_outside_(deadline - GetCurrentTimestamp()) {
  deadline =
      GetCurrentTimestamp() + least_time() + static_cast<TimestampTz>(rows * kMicrosecondsPerRow);
}

Deadline::~Deadline() {
  deadline = GetCurrentTimestamp() + time_left_outside_;
}

}  // namespace pg_paths::store
