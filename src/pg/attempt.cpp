#include "pg/attempt.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "pg/guard.h"

extern "C" {
#include "access/xact.h"
#include "utils/resowner.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"
}

namespace pg_paths::pg {
namespace {

// A user's function may raise any code, so this lists those that are about something else.
bool is_about_values(int state) {
  switch (ERRCODE_TO_CATEGORY(state)) {
    case ERRCODE_OPERATOR_INTERVENTION:
    case ERRCODE_TRANSACTION_ROLLBACK:
    case ERRCODE_SYSTEM_ERROR:
      return false;
    default:
      return state != ERRCODE_LOCK_NOT_AVAILABLE;
  }
}

std::optional<TimestampTz> end_of_statement() {
  std::optional<TimestampTz> end;
  const auto heed = [&end](TimeoutId timeout) {
    if (!get_timeout_active(timeout)) return;
    end = std::min(end.value_or(DT_NOEND), get_timeout_finish_time(timeout));
  };
  heed(STATEMENT_TIMEOUT);
#if PG_VERSION_NUM >= 170000
  heed(TRANSACTION_TIMEOUT);
#endif
  return end;
}

// It sets a flag of ours. Sending a cancel would stop more, but could swallow a user's.
class SpareTime {
 public:
  SpareTime() {
    static const TimeoutId registered = call(
        [] { return RegisterTimeout(USER_TIMEOUT, [] { detail::is_out_of_spare_time = 1; }); });
    const std::optional<TimestampTz> end = end_of_statement();
    if (!end || is_running) return;
    is_running = true;
    timer_ = registered;
    call([&] { enable_timeout_at(registered, std::midpoint(GetCurrentTimestamp(), *end)); });
  }
  SpareTime(const SpareTime&) = delete;
  SpareTime& operator=(const SpareTime&) = delete;

  ~SpareTime() {
    if (!timer_) return;
    disable_timeout(*timer_, false);
    detail::is_out_of_spare_time = 0;
    is_running = false;
  }

 private:
  static inline bool is_running = false;
  std::optional<TimeoutId> timer_;  // null within another
};

}  // namespace

bool can_attempt() {
  return !IsInParallelMode();
}

bool attempt(const std::function<void()>& work, bool (*is_expected)(int state)) {
  return call([&] {
    MemoryContext memory = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData* volatile error = nullptr;
    BeginInternalSubTransaction(nullptr);
    MemoryContextSwitchTo(memory);
    PG_TRY();
    {
      entry([&] { work(); });
      ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
      MemoryContextSwitchTo(memory);
      error = CopyErrorData();
      FlushErrorState();
      RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(memory);
    CurrentResourceOwner = owner;
    if (error == nullptr) return true;
    if (!is_expected(error->sqlerrcode)) ReThrowError(error);
    FreeErrorData(error);
    return false;
  });
}

bool attempt(const std::function<void()>& work) {
  return attempt(work, is_about_values);
}

bool attempt_in_spare_time(const std::function<void()>& work) {
  const SpareTime spare_time;
  return can_attempt() && attempt(work);
}

}  // namespace pg_paths::pg
