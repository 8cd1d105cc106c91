// A module that keeps the rows of tables elsewhere, as Citus and TimescaleDB do. A query on a table
// of the schema "packed" or "sharded" reads its namesake in the schema "plain" instead.
//
// For "sharded" it takes the whole query over, and refuses what could not run on another server.

#include <string_view>

#include "pg/server.h"
#include "pg/tree_walk.h"

extern "C" {
#include "catalog/namespace.h"
#include "executor/executor.h"
#include "nodes/extensible.h"
#include "nodes/makefuncs.h"
#include "optimizer/planner.h"
#include "storage/lmgr.h"
#include "utils/lsyscache.h"

PG_MODULE_MAGIC;
}

namespace {

using pg_paths::pg::walk_tree;

bool is_in_schema(Oid table, std::string_view schema) {
  return get_namespace_name(get_rel_namespace(table)) == schema;
}

Oid backing_table(Oid table) {
  if (!is_in_schema(table, "packed") && !is_in_schema(table, "sharded")) return table;
  const Oid backing = get_relname_relid(get_rel_name(table), get_namespace_oid("plain", false));
  LockRelationOid(backing, AccessShareLock);
  return backing;
}

PlanState* inner_plan(CustomScanState* scan) {
  return static_cast<PlanState*>(linitial(scan->custom_ps));
}

const CustomExecMethods* executor_methods() {
  static CustomExecMethods methods{};
  methods.CustomName = "elsewhere";
  methods.BeginCustomScan = [](CustomScanState* scan, EState* state, int flags) {
    const auto* plan = reinterpret_cast<const CustomScan*>(scan->ss.ps.plan);
    if (plan->custom_private != NIL) elog(ERROR, "%s", strVal(linitial(plan->custom_private)));
    scan->custom_ps =
        list_make1(ExecInitNode(static_cast<Plan*>(linitial(plan->custom_plans)), state, flags));
  };
  methods.ExecCustomScan = [](CustomScanState* scan) {
    TupleTableSlot* row = ExecProcNode(inner_plan(scan));
    return TupIsNull(row) ? nullptr : ExecCopySlot(scan->ss.ss_ScanTupleSlot, row);
  };
  methods.EndCustomScan = [](CustomScanState* scan) { ExecEndNode(inner_plan(scan)); };
  methods.ReScanCustomScan = [](CustomScanState* scan) { ExecReScan(inner_plan(scan)); };
  return &methods;
}

const CustomScanMethods kScanMethods{
    "elsewhere", [](CustomScan*) {
      auto* scan = static_cast<CustomScanState*>(palloc0(sizeof(CustomScanState)));
      NodeSetTag(scan, T_CustomScanState);
      scan->methods = executor_methods();
      return reinterpret_cast<Node*>(scan);
    }};

// `refusal` is raised only if the plan is run.
Plan* take_over(Plan* inner, const char* refusal) {
  CustomScan* scan = makeNode(CustomScan);
  scan->methods = &kScanMethods;
  scan->custom_plans = list_make1(inner);
  if (refusal != nullptr) scan->custom_private = list_make1(makeString(pstrdup(refusal)));
  for (int i = 0; i < list_length(inner->targetlist); ++i) {
    TargetEntry* entry = list_nth_node(TargetEntry, inner->targetlist, i);
    TargetEntry* passed_on = flatCopyTargetEntry(entry);
    passed_on->expr = reinterpret_cast<Expr*>(makeVarFromTargetEntry(INDEX_VAR, entry));
    scan->scan.plan.targetlist = lappend(scan->scan.plan.targetlist, passed_on);
  }
  scan->custom_scan_tlist = scan->scan.plan.targetlist;
  return &scan->scan.plan;
}

PlannedStmt* plan_query(Query* query, const char* text, int options, ParamListInfo parameters) {
  bool is_elsewhere = false;
  bool is_sharded = false;
  bool reads_addresses = false;
  const char* refusal = nullptr;
  walk_tree(query, [&](Node* node) {
    if (IsA(node, RangeTblEntry) && castNode(RangeTblEntry, node)->relkind == RELKIND_RELATION) {
      Oid& table = castNode(RangeTblEntry, node)->relid;
      is_sharded |= is_in_schema(table, "sharded");
      is_elsewhere |= backing_table(table) != table;
      table = backing_table(table);
    } else if (IsA(node, Var)) {
      reads_addresses |= castNode(Var, node)->varattno < 0;
    } else if (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXTERN) {
      if (parameters == nullptr) refusal = "a sharded query needs its values to be planned";
    } else if (IsA(node, FuncExpr)) {
      const std::string_view name = get_func_name(castNode(FuncExpr, node)->funcid);
      if (name.starts_with("_pg_paths_")) refusal = "a call back cannot run on a shard";
    }
#if PG_VERSION_NUM >= 160000
    const List* checks = IsA(node, Query) ? castNode(Query, node)->rteperminfos : NIL;
    for (int i = 0; i < list_length(checks); ++i) {
      Oid& table = list_nth_node(RTEPermissionInfo, checks, i)->relid;
      if (get_rel_relkind(table) == RELKIND_RELATION) table = backing_table(table);
    }
#endif
  });
  if (is_elsewhere && reads_addresses) elog(ERROR, "these rows have no system columns");
  PlannedStmt* plan = standard_planner(query, text, options, parameters);
  if (is_sharded) plan->planTree = take_over(plan->planTree, refusal);
  return plan;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the server's name
extern "C" PGDLLEXPORT void _PG_init() {
  planner_hook = plan_query;
}
