#include "store/cache/build_claim.h"

#include <algorithm>
#include <chrono>

#include "pg/guard.h"
#include "pg/worker_settings.h"
#include "store/cache/folder.h"

extern "C" {
#include "miscadmin.h"
#include "storage/latch.h"
#include "utils/wait_event.h"
}

namespace pg_paths::store {

BuildClaim::BuildClaim(std::string_view path)
    : lock_(pg::NamedLock::Purpose::kClaim, hash_text(path)) {
  try_to_take();
}

BuildClaim::~BuildClaim() {
  if (is_held_ && !pg::ServerError::is_in_flight()) lock_.release();
}

bool BuildClaim::try_to_take() {
  if (!is_held_ && !lock_.is_held()) is_held_ = lock_.try_acquire();
  return is_held_;
}

bool BuildClaim::await(double rows) {
  return is_held_ || (!lock_.is_held() && await_build(rows, [this] { return try_to_take(); }));
}

bool await_build(double rows, const std::function<bool()>& is_over) {
  using Clock = std::chrono::steady_clock;
  using std::chrono::milliseconds;
  // Some twenty times what a row takes.
  constexpr double kRowsPerMillisecond = 200;
  constexpr milliseconds kLongestNap{20};
  const Clock::time_point start = Clock::now();
  const milliseconds limit{pg::carry_timeout() + static_cast<long>(rows / kRowsPerMillisecond)};
  while (!is_over()) {
    const auto waited = std::chrono::duration_cast<milliseconds>(Clock::now() - start);
    if (waited > limit) return false;
    const milliseconds nap = std::clamp(waited / 64, milliseconds(1), kLongestNap);
    pg::call([&] {
      WaitLatch(MyLatch, WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH, nap.count(),
                PG_WAIT_EXTENSION);
      ResetLatch(MyLatch);
    });
    pg::check_interrupts();
  }
  return true;
}

}  // namespace pg_paths::store
