// The internal SQL functions behind the tables of definitions: their type and their triggers.

#include <optional>
#include <string>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/definition/storage.h"
#include "store/definition/stored_object.h"
#include "store/definition/stored_table.h"

extern "C" {
#include "commands/trigger.h"
#include "miscadmin.h"
#include "replication/logicalworker.h"
#include "utils/acl.h"
#include "utils/inval.h"
#include "utils/rel.h"
}

namespace pg_paths::api {
namespace {

const TriggerData& trigger_data(FunctionCallInfo fcinfo) {
  if (!CALLED_AS_TRIGGER(fcinfo)) {
    throw Error(sqlstate::kFeatureNotSupported, "this function can only be called as a trigger");
  }
  return *reinterpret_cast<TriggerData*>(fcinfo->context);
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_reference_in) {
  return store::make_stored_object(store::parse_stored_object(PG_GETARG_CSTRING(0)));
}

PG_PATHS_FUNCTION(pg_paths_reference_out) {
  const std::string text = store::format_stored_object(store::stored_object_of(PG_GETARG_DATUM(0)));
  PG_RETURN_CSTRING(pg::call([&] { return pstrdup(text.c_str()); }));
}

PG_PATHS_FUNCTION(pg_paths_reference_name) {
  const std::optional<std::string> name =
      store::current_name(store::stored_object_of(PG_GETARG_DATUM(0)));
  if (!name) PG_RETURN_NULL();
  return pg::make_text(*name);
}

PG_PATHS_FUNCTION(pg_paths_reference_table) {
  const store::StoredObject& object = store::stored_object_of(PG_GETARG_DATUM(0));
  if (object.kind != store::StoredObject::Kind::kTable || !store::current_name(object)) {
    PG_RETURN_NULL();
  }
  PG_RETURN_OID(object.id);
}

// A publication of all tables sends definitions too. None may disturb a graph that was made on the
// subscriber, or stop the subscription with a duplicate key.
PG_PATHS_FUNCTION(pg_paths_definition_received) {
  const TriggerData& trigger = trigger_data(fcinfo);
  const bool is_update = TRIGGER_FIRED_BY_UPDATE(trigger.tg_event);
  const Datum proceed = PointerGetDatum(is_update ? trigger.tg_newtuple : trigger.tg_trigtuple);
  if (!IsLogicalWorker()) return proceed;

  TupleTableSlot* row = trigger.tg_trigslot;
  pg::call([&] { slot_getallattrs(row); });
  const std::string graph(pg::text_view(row->tts_values[0]));
  const std::optional<store::StoredObject> owner = store::read_owner(graph);
  if (owner && owner->kind == store::StoredObject::Kind::kRole) return PointerGetDatum(nullptr);
  if (TRIGGER_FIRED_BY_INSERT(trigger.tg_event)) {
    const std::string_view table = RelationGetRelationName(trigger.tg_relation);
    const std::optional<int> ordinal =
        table != store::kGraphs ? std::optional(DatumGetInt32(row->tts_values[1])) : std::nullopt;
    store::StoredTable(RelationGetRelationName(trigger.tg_relation)).erase(graph, ordinal);
  }
  return proceed;
}

PG_PATHS_FUNCTION(pg_paths_definition_changed) {
  Relation table = trigger_data(fcinfo).tg_relation;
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
