// The internal SQL functions behind the tables of definitions: their type and their trigger.

#include <optional>
#include <string>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/definition/reference.h"

extern "C" {
#include "commands/trigger.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/inval.h"
#include "utils/rel.h"
}

namespace pg_paths::api {

PG_PATHS_FUNCTION(pg_paths_reference_in) {
  return store::make_reference(store::parse_reference(PG_GETARG_CSTRING(0)));
}

PG_PATHS_FUNCTION(pg_paths_reference_out) {
  const std::string text = store::format_reference(store::reference_of(PG_GETARG_DATUM(0)));
  PG_RETURN_CSTRING(pg::call([&] { return pstrdup(text.c_str()); }));
}

PG_PATHS_FUNCTION(pg_paths_reference_name) {
  const std::optional<std::string> name =
      store::referenced_name(store::reference_of(PG_GETARG_DATUM(0)));
  if (!name) PG_RETURN_NULL();
  return pg::make_text(*name);
}

PG_PATHS_FUNCTION(pg_paths_reference_table) {
  const store::Reference& reference = store::reference_of(PG_GETARG_DATUM(0));
  if (reference.kind != store::Reference::Kind::kTable || !store::referenced_name(reference)) {
    PG_RETURN_NULL();
  }
  PG_RETURN_OID(reference.object);
}

// Fires only for SQL, such as a restore's COPY: the extension's own writes pass no trigger.
PG_PATHS_FUNCTION(pg_paths_definition_changed) {
  if (!CALLED_AS_TRIGGER(fcinfo)) {
    throw Error(sqlstate::kFeatureNotSupported, "this function can only be called as a trigger");
  }
  Relation table = reinterpret_cast<TriggerData*>(fcinfo->context)->tg_relation;
  // Default privileges or pg_write_all_data may have opened the table to others.
  if (!pg::call([&] { return has_privs_of_role(GetUserId(), table->rd_rel->relowner); })) {
    throw Error(sqlstate::kInsufficientPrivilege,
                "permission denied for table " + in_quotes(RelationGetRelationName(table)),
                "Change graphs with create_graph(), drop_graph() and the like.");
  }
  pg::call([&] { CacheInvalidateRelcache(table); });
  return PointerGetDatum(nullptr);
}

}  // namespace pg_paths::api
