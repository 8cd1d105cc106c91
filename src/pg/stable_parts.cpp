#include "pg/stable_parts.h"

#include "pg/query_tree.h"
#include "pg/tree_walk.h"

extern "C" {
#include "executor/executor.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/expandeddatum.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::pg {
namespace {

// All of this namespace is server code.

// The kinds of node that take nothing from their surroundings.
bool is_self_contained(const Node* node) {
  switch (nodeTag(node)) {
    case T_List:
    case T_Const:
    case T_FuncExpr:
    case T_OpExpr:
    case T_NullIfExpr:
    case T_CoalesceExpr:
    case T_CoerceViaIO:
    case T_RelabelType:
    case T_SQLValueFunction:
      return true;
    default:
      return false;
  }
}

bool is_stable_part(Node* node) {
  if (IsA(node, List) || IsA(node, Const) || !is_self_contained(node)) return false;
  bool reads_nothing = true;
  walk_tree(node, [&](const Node* inner) { reads_nothing &= is_self_contained(inner); });
  return reads_nothing && !contain_volatile_functions(node);
}

Node* replace_stable_parts(Node* node, void* parts) {
  if (node == nullptr || IsA(node, SubPlan)) return node;
  CHECK_FOR_INTERRUPTS();
  if (!is_stable_part(node)) return mutate_children(node, replace_stable_parts, parts);
  List*& found = *static_cast<List**>(parts);
  found = lappend(found, node);
  Param* value = makeNode(Param);
  value->paramkind = PARAM_EXTERN;
  value->paramid = list_length(found);
  value->paramtype = exprType(node);
  value->paramtypmod = exprTypmod(node);
  value->paramcollid = exprCollation(node);
  value->location = -1;
  return as_node(value);
}

void replace_in_scans(Plan* plan, List*& parts) {
  if (IsA(plan, Append)) {
    const List* members = reinterpret_cast<Append*>(plan)->appendplans;
    for (int i = 0; i < list_length(members); ++i) {
      replace_in_scans(static_cast<Plan*>(list_nth(members, i)), parts);
    }
  } else if (IsA(plan, SubqueryScan)) {
    replace_in_scans(reinterpret_cast<SubqueryScan*>(plan)->subplan, parts);
  } else if (IsA(plan, SeqScan)) {
    plan->qual = reinterpret_cast<List*>(replace_stable_parts(as_node(plan->qual), &parts));
  }
  if (plan->lefttree != nullptr) replace_in_scans(plan->lefttree, parts);
  if (plan->righttree != nullptr) replace_in_scans(plan->righttree, parts);
}

struct PendingParts {
  ExprContext* context;
  ExprState** states;  // null once evaluated
};

ParamExternData* fetch_part(ParamListInfo list, int number, bool /*speculative*/,
                            ParamExternData* /*workspace*/) {
  const auto& pending = *static_cast<PendingParts*>(list->paramFetchArg);
  ParamExternData& part = list->params[number - 1];
  if (ExprState*& state = pending.states[number - 1]; state != nullptr) {
    const Datum value = ExecEvalExprSwitchContext(state, pending.context, &part.isnull);
    part.value = MakeExpandedObjectReadOnly(value, part.isnull, get_typlen(part.ptype));
    state = nullptr;
  }
  return &part;
}

}  // namespace

List* take_out_stable_parts(PlannedStmt* plan) {
  return call([&] {
    List* parts = NIL;
    replace_in_scans(plan->planTree, parts);
    return parts;
  });
}

ParamListInfo bind_stable_parts(const List* parts) {
  const int count = list_length(parts);
  return call([&] {
    auto* pending = static_cast<PendingParts*>(palloc(sizeof(PendingParts)));
    *pending = {CreateStandaloneExprContext(),
                static_cast<ExprState**>(palloc(count * sizeof(void*)))};
    ParamListInfo list = makeParamList(count);
    list->paramFetch = fetch_part;
    list->paramFetchArg = pending;
    for (int i = 0; i < count; ++i) {
      auto* part = static_cast<Expr*>(list_nth(parts, i));
      // This checks the right to call its functions, as starting the scan would have.
      pending->states[i] = ExecInitExpr(part, nullptr);
      list->params[i] = {0, true, 0, exprType(as_node(part))};
    }
    return list;
  });
}

}  // namespace pg_paths::pg
