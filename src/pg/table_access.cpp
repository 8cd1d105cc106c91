#include "pg/table_access.h"

#include <algorithm>
#include <set>

#include "base/lru.h"
#include "pg/catalog_watch.h"
#include "pg/memory_context.h"
#include "pg/query_tree.h"
#include "pg/relation.h"
#include "pg/tree_walk.h"

extern "C" {
#include "catalog/pg_am.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "parser/parse_relation.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteHandler.h"
#include "utils/rel.h"
}

namespace pg_paths::pg {
namespace {

// Without the policies, which are no part of what the table is. This is server code.
Query* select_nothing_from(Relation table) {
  ParseState* parser = make_parsestate(nullptr);
  RangeTblRef* reference = makeNode(RangeTblRef);
  reference->rtindex =
      addRangeTableEntryForRelation(parser, table, AccessShareLock, nullptr, true, true)->p_rtindex;
  Query* query = makeNode(Query);
  query->commandType = CMD_SELECT;
  query->canSetTag = true;
  query->rtable = parser->p_rtable;
#if PG_VERSION_NUM >= 160000
  query->rteperminfos = parser->p_rteperminfos;
#endif
  query->jointree = makeFromExpr(list_make1(reference), nullptr);
  return query;
}

// False if the plan does anything but scan whole tables.
bool list_scans(const PlannedStmt& statement, const Plan* plan, std::multiset<Oid>& scanned) {
  if (plan->qual != NIL) return false;
  switch (nodeTag(plan)) {
    case T_Append: {
      const List* members = reinterpret_cast<const Append*>(plan)->appendplans;
      for (int i = 0; i < list_length(members); ++i) {
        if (!list_scans(statement, static_cast<Plan*>(list_nth(members, i)), scanned)) return false;
      }
      return true;
    }
    case T_Result:
      return plan->lefttree == nullptr;
    case T_SeqScan:
    case T_IndexOnlyScan:
    case T_BitmapHeapScan:
      scanned.insert(
          rt_fetch(reinterpret_cast<const Scan*>(plan)->scanrelid, statement.rtable)->relid);
      return true;
    default:
      return false;
  }
}

bool is_view_of_taken_over(Relation view, CatalogWatch& watch) {
  Query* query = copy_tree(call([&] { return get_view_query(view); }));
  watch.add_query(query);
  List* tables = NIL;
  call([&] {
    check_stack_depth();
    walk_tree(query, [&](Node* node) {
      const RangeTblEntry* entry =
          IsA(node, RangeTblEntry) ? castNode(RangeTblEntry, node) : nullptr;
      if (entry != nullptr && entry->rtekind == RTE_RELATION &&
          entry->relid != RelationGetRelid(view)) {
        tables = list_append_unique_oid(tables, entry->relid);
      }
    });
  });
  for (int i = 0; i < list_length(tables); ++i) {
    if (table_access(list_nth_oid(tables, i)) == TableAccess::kTakenOver) return true;
  }
  return false;
}

TableAccess ask_planner(Oid table, CatalogWatch& watch) {
  const ScratchMemory scratch;
  const OpenRelation root(table, AccessShareLock);
  const char kind = root.get()->rd_rel->relkind;
  if (kind == RELKIND_VIEW && is_view_of_taken_over(root.get(), watch))
    return TableAccess::kTakenOver;
  if (!RELKIND_HAS_TABLE_AM(kind) && kind != RELKIND_PARTITIONED_TABLE) {
    return TableAccess::kOtherScans;
  }
  std::multiset<Oid> heaps;
  for (const Oid member : table_family(table)) {
    const OpenRelation relation(member, AccessShareLock);
    const FormData_pg_class& entry = *relation.get()->rd_rel;
    if (entry.relkind == RELKIND_PARTITIONED_TABLE) continue;
    // Planning a foreign partition may take a connection to its server.
    if (entry.relkind == RELKIND_FOREIGN_TABLE) return TableAccess::kOtherScans;
    heaps.insert(entry.relam == HEAP_TABLE_AM_OID ? member : InvalidOid);
  }
  const PlannedStmt* statement = plan_query(call([&] { return select_nothing_from(root.get()); }));
  const Plan* top = statement->planTree;
  if (IsA(top, CustomScan) && reinterpret_cast<const Scan*>(top)->scanrelid == 0) {
    return TableAccess::kTakenOver;
  }
  std::multiset<Oid> scanned;
  return list_scans(*statement, top, scanned) && scanned == heaps ? TableAccess::kHeap
                                                                  : TableAccess::kOtherScans;
}

struct KnownAccess {
  Oid table;
  CatalogWatch watch;
  TableAccess access;
};

}  // namespace

TableAccess table_access(Oid table) {
  constexpr std::size_t kMostTables = 256;
  // Never destroyed, since that would be after the backend has shut down.
  static auto* const known = new Lru<KnownAccess>(kMostTables);
  table_family(table);
  const auto is_its = [table](const KnownAccess& entry) { return entry.table == table; };
  if (const KnownAccess* entry = known->find(is_its); entry && entry->watch.is_current()) {
    return entry->access;
  }
  CatalogWatch watch;
  watch.add_relation(table);
  const TableAccess access = ask_planner(table, watch);
  known->erase_if(is_its);
  known->put({table, std::move(watch), access});
  return access;
}

}  // namespace pg_paths::pg
