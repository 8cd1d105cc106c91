#include "pg/try_input.h"

#include <string>

#include "pg/guard.h"

extern "C" {
#include "access/xact.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"
}

namespace pg_paths::pg {
namespace {

// The ways in which input functions say no: a domain by its constraint, regclass by a missing name,
// and hstore before version 16 with no code of its own.
bool is_about_the_text(int state) {
  switch (ERRCODE_TO_CATEGORY(state)) {
    case ERRCODE_DATA_EXCEPTION:
    case ERRCODE_INTEGRITY_CONSTRAINT_VIOLATION:
    case ERRCODE_INVALID_SCHEMA_NAME:
    case ERRCODE_FEATURE_NOT_SUPPORTED:
      return true;
    case ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION:
      return state != ERRCODE_INSUFFICIENT_PRIVILEGE;
    default:
      return state == ERRCODE_INTERNAL_ERROR;
  }
}

// Runs as server code. Before version 16 an input function can only say no by raising, which takes
// a subtransaction to recover from.
bool read_in_subtransaction(Oid type, char* text, Datum* value) {
  Oid function = InvalidOid;
  Oid parameter = InvalidOid;
  getTypeInputInfo(type, &function, &parameter);
  MemoryContext context = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  ErrorData* volatile error = nullptr;

  BeginInternalSubTransaction(nullptr);
  MemoryContextSwitchTo(context);
  PG_TRY();
  {
    *value = OidInputFunctionCall(function, text, parameter, -1);
    ReleaseCurrentSubTransaction();
  }
  PG_CATCH();
  {
    MemoryContextSwitchTo(context);
    error = CopyErrorData();
    FlushErrorState();
    RollbackAndReleaseCurrentSubTransaction();
  }
  PG_END_TRY();
  MemoryContextSwitchTo(context);
  CurrentResourceOwner = owner;

  if (error == nullptr) return true;
  if (!is_about_the_text(error->sqlerrcode)) ReThrowError(error);
  FreeErrorData(error);
  return false;
}

}  // namespace

std::optional<Datum> try_input(Oid type, std::string_view text) {
  std::string terminated(text);
  Datum value = 0;
  const bool is_valid =
      call([&] { return read_in_subtransaction(type, terminated.data(), &value); });
  return is_valid ? std::optional(value) : std::nullopt;
}

}  // namespace pg_paths::pg
