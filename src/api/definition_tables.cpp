// The internal SQL functions behind the tables of definitions: their type and their triggers.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/definition/storage.h"
#include "store/definition/stored_object.h"
#include "store/definition/stored_table.h"
#include "store/upkeep/restore.h"

extern "C" {
#include "access/htup_details.h"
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

bool is_definition_table(Relation table) {
  return std::ranges::any_of(store::kDefinitionTables, [&](const char* name) {
    return pg::own_relation(name) == RelationGetRelid(table);
  });
}

// A grant or pg_write_all_data may have opened the table to others.
void check_table_owner(Relation table) {
  if (pg::call([&] { return has_privs_of_role(GetUserId(), table->rd_rel->relowner); })) return;
  throw Error(sqlstate::kInsufficientPrivilege,
              "permission denied for table " + in_quotes(RelationGetRelationName(table)),
              "Change graphs with create_graph(), drop_graph() and the like.");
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
  if (!IsLogicalWorker() || !is_definition_table(trigger.tg_relation)) return proceed;
  check_table_owner(trigger.tg_relation);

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
  check_table_owner(table);
  pg::call([&] { CacheInvalidateRelcache(table); });
  return PointerGetDatum(nullptr);
}

PG_PATHS_FUNCTION(pg_paths_definition_restored) {
  const TriggerData& trigger = trigger_data(fcinfo);
  Relation table = trigger.tg_relation;
  const char* name = RelationGetRelationName(table);
  if (!TRIGGER_FIRED_BY_INSERT(trigger.tg_event) || !TRIGGER_FIRED_FOR_ROW(trigger.tg_event) ||
      !is_definition_table(table)) {
    throw Error(sqlstate::kFeatureNotSupported, "this function is for the tables of pg_paths only");
  }
  pg::call([&] { CacheInvalidateRelcache(table); });
  // The publisher has made the checks.
  if (IsLogicalWorker()) {
    check_table_owner(table);
    return PointerGetDatum(trigger.tg_trigtuple);
  }

  TupleDesc columns = RelationGetDescr(table);
  std::vector<NullableDatum> row(columns->natts);
  for (int i = 0; i < columns->natts; ++i) {
    row[i].value = heap_getattr(trigger.tg_trigtuple, i + 1, columns, &row[i].isnull);
    // The server has yet to check that, and then refuses the row.
    if (row[i].isnull && TupleDescAttr(columns, i)->attnotnull)
      return PointerGetDatum(trigger.tg_trigtuple);
  }
  const std::optional<store::StoredObject> owner = store::admit_restored_row(name, row);
  if (!owner) return PointerGetDatum(trigger.tg_trigtuple);
  std::array values{row[0].value, store::make_stored_object(*owner)};
  std::array nulls{false, false};
  return PointerGetDatum(
      pg::call([&] { return heap_form_tuple(columns, values.data(), nulls.data()); }));
}

}  // namespace pg_paths::api
