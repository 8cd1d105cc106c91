#include "store/read/pushdown.h"

#include <algorithm>

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteManip.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// All of this namespace but usable_conditions() is server code.

const Var* own_column(const void* tree) {
  const auto* node = static_cast<const Node*>(tree);
  while (IsA(node, RelabelType))
    node = pg::as_node(reinterpret_cast<const RelabelType*>(node)->arg);
  const auto* column = reinterpret_cast<const Var*>(node);
  return IsA(node, Var) && column->varno == 1 && column->varattno > 0 ? column : nullptr;
}

bool is_indexable(Oid comparison) {
  CatCList* families = SearchSysCacheList1(AMOPOPID, ObjectIdGetDatum(comparison));
  const bool is_member = families->n_members > 0;
  ReleaseSysCacheList(families);
  return is_member;
}

// The planner may test conditions in any order, so one that can raise an error must not overtake
// another that might have guarded it.
bool is_value(void* tree, bool may_be_guarded) {
  auto* node = static_cast<Node*>(tree);
  if (IsA(node, Const)) return true;
  return !may_be_guarded && !checkExprHasSubLink(node) && !contain_var_clause(node) &&
         !contain_volatile_functions(node);
}

const Var* compared_column(Oid comparison, const List* sides, bool may_be_guarded) {
  if (list_length(sides) != 2 || !is_indexable(comparison)) return nullptr;
  if (is_value(lsecond(sides), may_be_guarded)) return own_column(linitial(sides));
  return is_value(linitial(sides), may_be_guarded) ? own_column(lsecond(sides)) : nullptr;
}

bool is_simple(const Node* condition, bool may_be_guarded) {
  if (IsA(condition, OpExpr)) {
    const auto* test = reinterpret_cast<const OpExpr*>(condition);
    return compared_column(test->opno, test->args, may_be_guarded) != nullptr;
  }
  if (IsA(condition, ScalarArrayOpExpr)) {
    const auto* test = reinterpret_cast<const ScalarArrayOpExpr*>(condition);
    return test->useOr && compared_column(test->opno, test->args, may_be_guarded) != nullptr;
  }
  if (IsA(condition, NullTest)) {
    return own_column(reinterpret_cast<const NullTest*>(condition)->arg) != nullptr;
  }
  return own_column(is_notclause(condition) ? pg::as_node(get_notclausearg(condition))
                                            : condition) != nullptr;
}

AttrNumber pinned_column(const Node* condition) {
  if (!IsA(condition, OpExpr)) return InvalidAttrNumber;
  const auto* test = reinterpret_cast<const OpExpr*>(condition);
  const Var* column = compared_column(test->opno, test->args, false);
  // A function may have been made volatile since the condition was chosen.
  if (column == nullptr) return InvalidAttrNumber;
  return op_mergejoinable(test->opno, column->vartype) ? column->varattno : InvalidAttrNumber;
}

std::vector<const Node*> usable_conditions(const Expression* filter) {
  std::vector<const Node*> usable;
  if (filter == nullptr) return usable;
  bool may_be_guarded = false;
  for (std::vector<const Node*> left{filter->formula().tree()}; !left.empty();) {
    const Node* condition = left.back();
    left.pop_back();
    if (is_andclause(condition)) {
      const List* parts = reinterpret_cast<const BoolExpr*>(condition)->args;
      for (int i = list_length(parts); i-- > 0;)
        left.push_back(static_cast<Node*>(list_nth(parts, i)));
    } else if (pg::call([&] { return is_simple(condition, may_be_guarded); })) {
      usable.push_back(condition);
    } else {
      may_be_guarded = true;
    }
    // More would narrow little, and cost the planner much.
    constexpr std::size_t kMostConditions = 16;
    if (usable.size() == kMostConditions) break;
  }
  return usable;
}

}  // namespace

Pushdown::Pushdown(std::span<const StepPlan> plans, std::size_t edge_table) {
  bool is_first = true;
  for (const StepPlan& plan : plans) {
    const TablePlan& ways = plan.tables[edge_table];
    for (const std::optional<WalkPlan>& way : {ways.forward, ways.reverse}) {
      if (!way) continue;
      const std::vector<const Node*> own = usable_conditions(way->filter);
      if (std::exchange(is_first, false)) conditions = own;
      std::erase_if(conditions, [&](const Node* condition) {
        return std::none_of(own.begin(), own.end(), [&](const Node* other) {
          return pg::call([&] { return equal(condition, other); });
        });
      });
    }
  }
  for (const Node* condition : conditions) {
    const AttrNumber column = pg::call([&] { return pinned_column(condition); });
    if (column != InvalidAttrNumber) add_column(pinned, column);
  }
}

}  // namespace pg_paths::store
