#include "pg/code_limits.h"

#include <utility>

#include "pg/built_in.h"

extern "C" {
#include "access/xact.h"
#include "catalog/objectaccess.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::pg {
namespace {

int read_only_scopes = 0;
int built_in_scopes = 0;
object_access_hook_type next_hook = nullptr;

bool changes_definition(ObjectAccessType access) {
  return access == OAT_POST_CREATE || access == OAT_POST_ALTER || access == OAT_DROP ||
         access == OAT_TRUNCATE;
}

void check_access(ObjectAccessType access, Oid catalog, Oid object, int part, void* argument) {
  // A read-only transaction is not enough: before version 16, RESET ends it.
  if (read_only_scopes > 0 && changes_definition(access)) {
    ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
            errmsg("cannot change a definition from within a path search"));
  }
  if (built_in_scopes > 0 && access == OAT_FUNCTION_EXECUTE && !is_built_in_function(object)) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("function %s may not run here", get_func_name(object)),
            errdetail("A function that is not built in runs only for a call that names it."));
  }
  if (next_hook != nullptr) next_hook(access, catalog, object, part, argument);
}

}  // namespace

void install_code_limits() {
  next_hook = std::exchange(object_access_hook, check_access);
}

ReadOnlyScope::ReadOnlyScope() : was_read_only_(std::exchange(XactReadOnly, true)) {
  ++read_only_scopes;
}

ReadOnlyScope::~ReadOnlyScope() {
  --read_only_scopes;
  XactReadOnly = was_read_only_;
}

BuiltInScope::BuiltInScope(bool applies) : depth_(applies ? 1 : 0) {
  built_in_scopes += depth_;
}

BuiltInScope::~BuiltInScope() {
  built_in_scopes -= depth_;
}

}  // namespace pg_paths::pg
