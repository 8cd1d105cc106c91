#include "store/tracking/triggers.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <set>
#include <vector>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/sql_text.h"
#include "pg/statement.h"
#include "pg/tree_walk.h"
#include "store/tracking/change_table.h"

extern "C" {
#include "access/heapam.h"
#include "access/htup_details.h"
#include "access/sysattr.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_trigger.h"
#include "catalog/pg_type.h"
#include "commands/trigger.h"
#include "rewrite/prs2lock.h"
#include "storage/bufmgr.h"
#include "storage/lmgr.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

constexpr const char* kTriggerFunction = "_pg_paths_track";
constexpr const char* kNotingFunction = "_pg_paths_note_row";

struct Event {
  const char* trigger_name;
  const char* keyword;
  int16 type;
  bool has_old;
  bool has_new;
};

constexpr std::array<Event, 3> kEvents{{
    {"pg_paths_insert", "INSERT", TRIGGER_TYPE_ROW | TRIGGER_TYPE_INSERT, false, true},
    {"pg_paths_update", "UPDATE", TRIGGER_TYPE_ROW | TRIGGER_TYPE_UPDATE, true, true},
    {"pg_paths_delete", "DELETE", TRIGGER_TYPE_ROW | TRIGGER_TYPE_DELETE, true, false},
}};

Oid trigger_function() {
  static pg::CatalogValue<Oid> function;
  return function.get([] { return pg::own_function(kTriggerFunction); });
}

Oid noting_function() {
  static pg::CatalogValue<Oid> function;
  return function.get([] { return pg::own_function(kNotingFunction, {OIDOID, TIDOID}); });
}

// Found by function, not by name, since users may rename triggers. A partition can have two: its
// own, and a clone of its parent's.
std::vector<const Trigger*> find_triggers(Relation table, const Event& event) {
  const Oid function = trigger_function();
  const TriggerDesc* triggers = table->trigdesc;
  std::vector<const Trigger*> found;
  for (int i = 0; triggers != nullptr && i < triggers->numtriggers; ++i) {
    const Trigger& trigger = triggers->triggers[i];
    if (trigger.tgfoid == function && trigger.tgtype == event.type) found.push_back(&trigger);
  }
  return found;
}

// Whoever has the TRIGGER privilege can replace one of ours by another with the same function.
bool notes_every_row(const Trigger& trigger, const Event& event, Oid noting) {
  if (trigger.tgnattr != 0 || trigger.tgqual == nullptr) return false;
  return pg::call([&] {
    auto* condition = static_cast<Node*>(stringToNode(trigger.tgqual));
    const auto notes = [noting](const void* call, int row) {
      const Var* noted = noted_row(static_cast<const Node*>(call));
      return noted != nullptr && noted->varno == row &&
             static_cast<const FuncExpr*>(call)->funcid == noting;
    };
    if (!event.has_old) return notes(condition, PRS2_NEW_VARNO);
    if (!event.has_new) return notes(condition, PRS2_OLD_VARNO);
    const List* calls = is_orclause(condition) ? castNode(BoolExpr, condition)->args : NIL;
    return list_length(calls) == 2 && notes(linitial(calls), PRS2_OLD_VARNO) &&
           notes(lsecond(calls), PRS2_NEW_VARNO);
  });
}

// Valid until the next look at a catalog.
const Trigger* find_trigger(Relation table, const Event& event) {
  const Oid noting = noting_function();
  for (const Trigger* trigger : find_triggers(table, event)) {
    if (notes_every_row(*trigger, event, noting)) return trigger;
  }
  return nullptr;
}

// Clones take their parent's name, and a table that is attached may have triggers already.
std::string new_trigger_name(Relation table, const Event& event) {
  const bool is_cloned = table->rd_rel->relkind == RELKIND_PARTITIONED_TABLE;
  return event.trigger_name + (is_cloned ? "_" + std::to_string(RelationGetRelid(table)) : "");
}

bool has_our_function(Relation table, const std::string& name) {
  const Oid function = trigger_function();
  const TriggerDesc* all = table->trigdesc;
  return all != nullptr &&
         std::any_of(all->triggers, all->triggers + all->numtriggers, [&](const Trigger& trigger) {
           return trigger.tgfoid == function && trigger.tgname == name;
         });
}

std::string create_command(const std::string& name, const std::string& table, const Event& event,
                           bool replaces) {
  const auto note = [](const std::string& row) {
    return pg::qualified_own(kNotingFunction) + "(" + row + ".tableoid, " + row + ".ctid)";
  };
  std::string condition = event.has_old ? note("OLD") : "";
  if (event.has_old && event.has_new) condition += " OR ";
  if (event.has_new) condition += note("NEW");
  return (replaces ? "CREATE OR REPLACE TRIGGER " : "CREATE TRIGGER ") + name + " AFTER " +
         event.keyword + " ON " + table + " FOR EACH ROW WHEN (" + condition +
         ") EXECUTE FUNCTION " + pg::qualified_own(kTriggerFunction) + "()";
}

// ALWAYS makes them fire for logical replication and session_replication_role too.
void install_triggers(Oid table) {
  const std::string table_name = pg::qualified_relation(table);
  const std::string enable_command = "ALTER TABLE " + table_name + " ENABLE ALWAYS TRIGGER ";
  for (const Event& event : kEvents) {
    std::string name;
    bool exists = false;
    bool is_replaced = false;
    {
      const pg::OpenRelation relation(table, AccessShareLock);
      const Trigger* trigger = find_trigger(relation.get(), event);
      if (trigger != nullptr && trigger->tgenabled == TRIGGER_FIRES_ALWAYS) continue;
      exists = trigger != nullptr;
      name = exists ? trigger->tgname : new_trigger_name(relation.get(), event);
      is_replaced = has_our_function(relation.get(), name);
      name = pg::quote_name(name);
    }
    if (!exists) pg::execute_command(create_command(name, table_name, event, is_replaced));
    pg::execute_command(enable_command + name);
  }
}

bool can_track(Oid table) {
  const char kind = pg::call([&] { return get_rel_relkind(table); });
  return (kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE) &&
         pg::call([&] { return get_rel_persistence(table); }) != RELPERSISTENCE_TEMP;
}

// A partition's clones come and go with its parent's triggers.
std::vector<Oid> own_triggers(Oid table) {
  std::vector<Oid> found;
  const pg::OpenRelation relation(table, AccessShareLock);
  for (const Event& event : kEvents) {
    for (const Trigger* trigger : find_triggers(relation.get(), event)) {
      if (!trigger->tgisclone) found.push_back(trigger->tgoid);
    }
  }
  return found;
}

void drop_triggers(Oid table) {
  for (const Oid trigger : own_triggers(table)) {
    pg::call([&] {
      ObjectAddress address;
      ObjectAddressSet(address, TriggerRelationId, trigger);
      performDeletion(&address, DROP_RESTRICT, PERFORM_DELETION_INTERNAL);
      CommandCounterIncrement();
    });
  }
}

// Only a volatile function takes a new snapshot, but one in SQL or a procedural language may call
// such a one whatever it is declared as. This is server code, as is what follows.
bool may_query(Oid function, void* /*context*/) {
  if (func_volatile(function) == PROVOLATILE_VOLATILE) return true;
  if (function < FirstNormalObjectId) return false;
  HeapTuple entry = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
  if (entry == nullptr) return true;
  const Oid language = reinterpret_cast<Form_pg_proc>(GETSTRUCT(entry))->prolang;
  ReleaseSysCache(entry);
  return language != ClanguageId && language != INTERNALlanguageId;
}

bool expression_may_query(void* expression) {
  bool found = false;
  auto visit = [&found](Node* node) {
    found |= IsA(node, CoerceToDomain) || check_functions_in_node(node, may_query, nullptr);
  };
  pg::detail::walk_node<decltype(visit)>(static_cast<Node*>(expression), &visit);
  return found;
}

bool index_may_query(Oid index) {
  HeapTuple entry = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
  if (entry == nullptr) return false;
  bool found = false;
  for (const AttrNumber column : {Anum_pg_index_indexprs, Anum_pg_index_indpred}) {
    bool is_null = false;
    const Datum tree = SysCacheGetAttr(INDEXRELID, entry, column, &is_null);
    found |= !is_null && expression_may_query(stringToNode(TextDatumGetCString(tree)));
  }
  ReleaseSysCache(entry);
  return found;
}

}  // namespace

Oid tracked_root(Oid table) {
  const Oid function = trigger_function();
  for (Oid root = table;;) {
    Oid parent = InvalidOid;
    pg::scan_catalog(InheritsRelationId, InheritsRelidSeqnoIndexId, Anum_pg_inherits_inhrelid, root,
                     nullptr, [&](HeapTuple row) {
                       parent = reinterpret_cast<Form_pg_inherits>(GETSTRUCT(row))->inhparent;
                     });
    if (!OidIsValid(parent)) return root;
    bool is_tracked = false;
    pg::scan_catalog(TriggerRelationId, TriggerRelidNameIndexId, Anum_pg_trigger_tgrelid, parent,
                     nullptr, [&](HeapTuple row) {
                       is_tracked |=
                           reinterpret_cast<Form_pg_trigger>(GETSTRUCT(row))->tgfoid == function;
                     });
    if (!is_tracked) return root;
    root = parent;
  }
}

void start_tracking(Oid table) {
  const std::vector<Oid> family = pg::table_family(table);
  if (!std::all_of(family.begin(), family.end(), can_track)) return;
  for (const Oid member : family) {
    if (pg::owns_relation(member)) install_triggers(member);
  }
}

void stop_tracking(Oid table) {
  if (pg::call([&] { return get_rel_relkind(table); }) == '\0') return;
  for (const Oid member : pg::table_family(table)) {
    if (!can_track(member) || !pg::owns_relation(member)) continue;
    drop_triggers(member);
    const pg::OpenRelation relation(member, AccessShareLock);
    if (find_trigger(relation.get(), kEvents[0]) == nullptr) forget_changes(member);
  }
}

const Var* noted_row(const Node* call) {
  const List* arguments =
      call != nullptr && IsA(call, FuncExpr) ? reinterpret_cast<const FuncExpr*>(call)->args : NIL;
  if (list_length(arguments) != 2) return nullptr;
  const auto* table = static_cast<const Var*>(linitial(arguments));
  const auto* address = static_cast<const Var*>(lsecond(arguments));
  const bool is_one_row = IsA(table, Var) && IsA(address, Var) && table->varno == address->varno &&
                          table->varattno == TableOidAttributeNumber &&
                          address->varattno == SelfItemPointerAttributeNumber;
  return is_one_row ? table : nullptr;
}

std::optional<TriggerVersions> trigger_versions(Relation table, Snapshot snapshot) {
  std::array<Oid, kEvents.size()> triggers{};
  for (std::size_t i = 0; i < kEvents.size(); ++i) {
    const Trigger* trigger = find_trigger(table, kEvents[i]);
    if (trigger == nullptr || trigger->tgenabled != TRIGGER_FIRES_ALWAYS) return std::nullopt;
    triggers[i] = trigger->tgoid;
  }

  TriggerVersions versions{{}, false, {}};
  std::size_t in_force = 0;
  pg::scan_catalog(
      TriggerRelationId, TriggerRelidNameIndexId, Anum_pg_trigger_tgrelid, RelationGetRelid(table),
      snapshot, [&](HeapTuple row) {
        const auto* trigger = reinterpret_cast<Form_pg_trigger>(GETSTRUCT(row));
        if (trigger->tgenabled != TRIGGER_FIRES_ALWAYS ||
            std::find(triggers.begin(), triggers.end(), trigger->oid) == triggers.end()) {
          return;
        }
        ++in_force;
        versions.identity += pg::row_version(row);
        versions.rows.push_back(
            {row->t_self, HeapTupleHeaderGetRawXmin(row->t_data), trigger->oid});
        versions.uncommitted |= pg::is_own_row(row);
      });
  if (in_force != triggers.size()) return std::nullopt;
  return versions;
}

bool are_triggers_unchanged(std::span<const CatalogRow> rows) {
  return pg::call([&] {
    Relation catalog = table_open(TriggerRelationId, AccessShareLock);
    const BlockNumber blocks = RelationGetNumberOfBlocks(catalog);
    bool unchanged = true;
    for (std::size_t i = 0; unchanged && i < rows.size(); ++i) {
      HeapTupleData row{};
      row.t_self = rows[i].location;
      Buffer buffer = InvalidBuffer;
      unchanged = ItemPointerGetBlockNumber(&row.t_self) < blocks &&
                  heap_fetch(catalog, GetActiveSnapshot(), &row, &buffer, false) &&
                  HeapTupleHeaderGetRawXmin(row.t_data) == rows[i].made_by &&
                  reinterpret_cast<Form_pg_trigger>(GETSTRUCT(&row))->oid == rows[i].trigger;
      if (BufferIsValid(buffer)) ReleaseBuffer(buffer);
    }
    table_close(catalog, AccessShareLock);
    return unchanged;
  });
}

bool runs_code_before_noting(Relation table) {
  std::set<Oid> ours;
  const Oid noting = noting_function();
  for (const Event& event : kEvents) {
    for (const Trigger* trigger : find_triggers(table, event)) {
      if (notes_every_row(*trigger, event, noting)) ours.insert(trigger->tgoid);
    }
  }
  return pg::call([&] {
    for (int i = 0; table->trigdesc != nullptr && i < table->trigdesc->numtriggers; ++i) {
      const Trigger& trigger = table->trigdesc->triggers[i];
      if (!ours.contains(trigger.tgoid) && trigger.tgqual != nullptr &&
          TRIGGER_FOR_ROW(trigger.tgtype) && TRIGGER_FOR_AFTER(trigger.tgtype) &&
          expression_may_query(stringToNode(trigger.tgqual))) {
        return true;
      }
    }
    const List* indexes = RelationGetIndexList(table);
    for (int i = 0; i < list_length(indexes); ++i) {
      if (index_may_query(list_nth_oid(indexes, i))) return true;
    }
    return false;
  });
}

}  // namespace pg_paths::store
