#include "pg/try_input.h"

#include <string>

#include "pg/guard.h"

extern "C" {
#include "access/xact.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"
}

namespace pg_paths::pg {

// Before version 16 an input function can only say no by raising, which takes a subtransaction to
// recover from.
std::optional<Datum> try_input(Oid type, std::string_view text) {
  std::string terminated(text);
  MemoryContext context = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  const auto leave = [&](void (*end_subtransaction)()) {
    call(end_subtransaction);
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
  };

  call([] { BeginInternalSubTransaction(nullptr); });
  MemoryContextSwitchTo(context);
  Datum value = 0;
  ErrorData* error = nullptr;
  try {
    value = call([&] {
      Oid function = InvalidOid;
      Oid parameter = InvalidOid;
      getTypeInputInfo(type, &function, &parameter);
      return OidInputFunctionCall(function, terminated.data(), parameter, -1);
    });
  } catch (const ServerError& caught) {
    // Left open, the subtransaction is aborted by whoever handles the error.
    if (ERRCODE_TO_CATEGORY(caught.data()->sqlerrcode) != ERRCODE_DATA_EXCEPTION) throw;
    error = caught.data();
  }
  leave(error == nullptr ? ReleaseCurrentSubTransaction : RollbackAndReleaseCurrentSubTransaction);
  return error == nullptr ? std::optional(value) : std::nullopt;
}

}  // namespace pg_paths::pg
