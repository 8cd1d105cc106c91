#include "store/read/evaluator.h"

#include <stdexcept>

#include "pg/catalog.h"
#include "pg/memory_context.h"
#include "pg/table_access.h"
#include "pg/tree_walk.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/queryenvironment.h"
#include "utils/tuplestore.h"
}

namespace pg_paths::store {
namespace {

RangeTblEntry* inputs_of(const Query* query) {
  return linitial_node(RangeTblEntry, query->rtable);
}

// Server code.
TupleDesc describe_inputs(const Query* query) {
  const RangeTblEntry* row = inputs_of(query);
  return BuildDescFromLists(row->eref->colnames, row->coltypes, row->coltypmods,
                            row->colcollations);
}

// Server code. The function applies the table's policies itself.
void read_by_function(RangeTblEntry& table, Oid function) {
  const Oid row_type = get_rel_type_id(table.relid);
  List* arguments = list_make3(makeNullConst(row_type, -1, InvalidOid),
                               makeNullConst(NAMEOID, -1, C_COLLATION_OID),
                               makeNullConst(TEXTARRAYOID, -1, DEFAULT_COLLATION_OID));
  FuncExpr* rows = makeFuncExpr(function, row_type, arguments, InvalidOid, DEFAULT_COLLATION_OID,
                                COERCE_EXPLICIT_CALL);
  rows->funcretset = true;
  RangeTblFunction* call = makeNode(RangeTblFunction);
  call->funcexpr = pg::as_node(rows);
  call->funccolcount = list_length(table.eref->colnames);
  RangeTblEntry* entry = makeNode(RangeTblEntry);
  entry->rtekind = RTE_FUNCTION;
  entry->functions = list_make1(call);
  entry->eref = table.eref;
  entry->inFromCl = true;
  table = *entry;
}

// An extension that plans all queries on its tables would take the formula's own plan over.
void hide_taken_over_tables(Query* query) {
  if (!pg::has_own_function("_pg_paths_rows"))
    pg::throw_needs_update("a sub-select on a distributed table");
  const Oid function = pg::own_function("_pg_paths_rows", {ANYELEMENTOID, NAMEOID, TEXTARRAYOID});
  List* entries = NIL;
  pg::call([&] {
    pg::walk_tree(query, [&](Node* node) {
      if (IsA(node, RangeTblEntry)) entries = lappend(entries, node);
    });
  });
  for (int i = 0; i < list_length(entries); ++i) {
    RangeTblEntry& entry = *list_nth_node(RangeTblEntry, entries, i);
    if (entry.rtekind == RTE_RELATION && entry.relkind != RELKIND_VIEW &&
        pg::table_access(entry.relid) == pg::TableAccess::kTakenOver) {
      pg::call([&] { read_by_function(entry, function); });
    }
  }
}

}  // namespace

Evaluator::Evaluator(const Formula& formula, pg::Resources& resources, double calls)
    : inputs_(formula.inputs()), is_built_in_(formula.traits().is_built_in) {
  if (formula.query() == nullptr) return;
  if (is_built_in_) pinned_ = formula.traits().settings;
  const pg::PinnedSettings pinned(pinned_);
  const pg::BuiltInScope built_in_only(is_built_in_);
  const pg::MemoryContextScope scope(resources.memory());
  Query* query = pg::copy_tree(formula.query());
  if (formula.traits().is_taken_over) hide_taken_over_tables(query);
  if (query->hasSubLinks) {
    prepare_plan(query, resources, calls);
  } else {
    prepare_expression(query, resources);
  }
}

void Evaluator::prepare_expression(Query* query, pg::Resources& resources) {
  const pg::ReadOnlyScope read_only;
  pg::call([&] {
    Expr* value = expression_planner(linitial_node(TargetEntry, query->targetList)->expr);
    convert_saop_to_hashed_saop(pg::as_node(value));
    state_ = ExecInitExpr(value, nullptr);
    context_ = CreateStandaloneExprContext();
    context_->ecxt_scantuple = MakeSingleTupleTableSlot(describe_inputs(query), &TTSOpsVirtual);
  });
  resources.on_release([context = context_] { FreeExprContext(context, true); });
}

// Sub-selects need a plan. That is a scan of the inputs, which never runs: its projection is called
// for each row that we put in its place.
void Evaluator::prepare_plan(Query* query, pg::Resources& resources, double calls) {
  inputs_of(query)->enrtuples = calls;
  QueryEnvironment* environment = pg::call([&] {
    // The planner may fold the value to an input, and a scan that just returns those projects none.
    auto* filler = reinterpret_cast<Expr*>(makeBoolConst(true, false));
    query->targetList = lappend(query->targetList, makeTargetEntry(filler, 2, nullptr, false));
    auto* row = static_cast<EphemeralNamedRelation>(palloc0(sizeof(EphemeralNamedRelationData)));
    row->md = {pstrdup(Formula::kInputsName), InvalidOid, describe_inputs(query),
               ENR_NAMED_TUPLESTORE, calls};
    row->reldata = tuplestore_begin_heap(false, false, work_mem);
    QueryEnvironment* made = create_queryEnv();
    register_ENR(made, row);
    return made;
  });
  QueryDesc* started = pg::start_plan(pg::plan_query(query), None_Receiver, nullptr, environment);
  resources.on_release([started] { pg::end_plan(started); });

  PlanState* scan = started->planstate;
  if (!IsA(scan, NamedTuplestoreScanState)) throw std::logic_error("a formula has another plan");
  projection_ = scan->ps_ProjInfo;
  state_ = &projection_->pi_state;
  context_ = projection_->pi_exprContext;
  context_->ecxt_scantuple = reinterpret_cast<ScanState*>(scan)->ss_ScanTupleSlot;
}

NullableDatum Evaluator::run(const TableRow* const* rows) {
  const pg::ReadOnlyScope read_only;
  const pg::PinnedSettings pinned(pinned_);
  const pg::BuiltInScope built_in_only(is_built_in_);
  return pg::call([&] {
    ResetExprContext(context_);
    TupleTableSlot* slot = ExecClearTuple(context_->ecxt_scantuple);
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      const NullableDatum input = read(rows, inputs_[i]);
      slot->tts_values[i] = input.value;
      slot->tts_isnull[i] = input.isnull;
    }
    ExecStoreVirtualTuple(slot);
    if (projection_ != nullptr) {
      const TupleTableSlot* projected = ExecProject(projection_);
      return NullableDatum{projected->tts_values[0], projected->tts_isnull[0]};
    }
    NullableDatum result{};
    result.value = ExecEvalExprSwitchContext(state_, context_, &result.isnull);
    return result;
  });
}

}  // namespace pg_paths::store
