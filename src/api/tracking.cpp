// The functions behind the triggers.

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/guard.h"
#include "store/cache/folder.h"
#include "store/tracking/own_writes.h"
#include "store/tracking/triggers.h"

extern "C" {
#include "access/sysattr.h"
#include "commands/event_trigger.h"
#include "commands/trigger.h"
#include "miscadmin.h"
#include "nodes/primnodes.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::api {
namespace {

[[noreturn]] void refuse_direct_call(const char* function) {
  throw Error(sqlstate::kFeatureNotSupported,
              "function " + in_quotes(function) + " is for the triggers of pg_paths only",
              "Changes to the tables of a named graph are tracked without any call.");
}

// In a trigger's condition, NEW and OLD are the only rows in scope. Null anywhere else, and for any
// address but that of such a row.
const Var* trigger_row(const FmgrInfo& function) {
  const Var* row = store::noted_row(function.fn_expr);
  return row != nullptr && IS_SPECIAL_VARNO(row->varno) ? row : nullptr;
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_note_row) {
  const Var* row = trigger_row(*fcinfo->flinfo);
  if (row == nullptr) refuse_direct_call("_pg_paths_note_row");
  const auto* tid = reinterpret_cast<ItemPointer>(PG_GETARG_POINTER(1));
  // Moving a row between partitions also passes the parent's triggers, with no address.
  if (OidIsValid(PG_GETARG_OID(0)) && ItemPointerIsValid(tid) &&
      !store::note_own_write(PG_GETARG_OID(0), *tid, row->varno == OUTER_VAR)) {
    refuse_direct_call("_pg_paths_note_row");
  }
  PG_RETURN_BOOL(false);
}

// As a BEFORE trigger this skips the row. As an AFTER trigger it is never reached.
PG_PATHS_FUNCTION(pg_paths_do_nothing) {
  if (!CALLED_AS_TRIGGER(fcinfo)) refuse_direct_call("_pg_paths_track");
  return PointerGetDatum(nullptr);
}

PG_PATHS_FUNCTION(pg_paths_before_drop) {
  if (!CALLED_AS_EVENT_TRIGGER(fcinfo)) refuse_direct_call("_pg_paths_before_drop");
  const Node* command = reinterpret_cast<EventTriggerData*>(fcinfo->context)->parsetree;
  if (!IsA(command, DropStmt) || !superuser()) PG_RETURN_VOID();
  const auto* drop = reinterpret_cast<const DropStmt*>(command);
  const List* names = drop->objects;
  const Oid schema = pg::extension_schema();
  const std::string_view own_name = drop->removeType == OBJECT_EXTENSION
                                        ? "pg_paths"
                                        : pg::call([&] { return get_namespace_name(schema); });
  for (int i = 0; i < list_length(names); ++i) {
    if (strVal(list_nth(names, i)) == own_name) store::discard_cached_graphs();
  }
  PG_RETURN_VOID();
}

}  // namespace pg_paths::api
