#pragma once

// The timer that stops the worker. It cancels the job as soon as anybody waits for a lock that the
// worker holds, or once the job's time is up. The cancel is the server's own, so it ends whatever a
// user's cancel would, also in the middle of a function.

#include <cstdint>

#include "pg/server.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace pg_paths::store {

enum class StopReason : std::uint8_t { kNone, kInTheWay, kOverdue };

// In a transaction. The job has a deadline from now on.
void start_watchdog();
void stop_watchdog();

// Why the timer has cancelled the work.
StopReason stop_reason();

// After a cancel for a Deadline whose scope has ended.
void resume_work();

// Time for a part of the job that reads so many rows. The job's own clock stands still meanwhile.
class Deadline {
 public:
  explicit Deadline(double rows);
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline();

 private:
  TimestampTz time_left_outside_;
};

}  // namespace pg_paths::store
