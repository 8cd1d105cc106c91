#include "pg/try_input.h"

#include <string>

#include "pg/attempt.h"
#include "pg/code_limits.h"
#include "pg/guard.h"

extern "C" {
#include "utils/lsyscache.h"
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

}  // namespace

// Before version 16 an input function can only say no by raising.
std::optional<Datum> try_input(Oid type, std::string_view text) {
  std::string terminated(text);
  Oid function = InvalidOid;
  Oid parameter = InvalidOid;
  call([&] { getTypeInputInfo(type, &function, &parameter); });
  Datum value = 0;
  const auto read = [&] {
    const ReadOnlyScope read_only;
    value = call([&] { return OidInputFunctionCall(function, terminated.data(), parameter, -1); });
  };
  return attempt(read, is_about_the_text) ? std::optional(value) : std::nullopt;
}

}  // namespace pg_paths::pg
