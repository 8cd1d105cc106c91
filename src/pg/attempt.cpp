#include "pg/attempt.h"

#include "pg/guard.h"

extern "C" {
#include "access/xact.h"
#include "utils/resowner.h"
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

}  // namespace pg_paths::pg
