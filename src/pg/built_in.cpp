#include "pg/built_in.h"

#include "pg/query_tree.h"
#include "pg/tree_walk.h"

extern "C" {
#include "access/genam.h"
#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_language.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::pg {
namespace {

HeapTuple function_row(Oid function) {
  return SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
}

const FormData_pg_proc& function_in(HeapTuple row) {
  return *reinterpret_cast<Form_pg_proc>(GETSTRUCT(row));
}

// An owner may replace even a function in C by one in another language.
bool is_superusers_function(Oid function) {
  if (function < FirstNormalObjectId) return true;
  HeapTuple row = function_row(function);
  if (row == nullptr) return false;
  const FormData_pg_proc& entry = function_in(row);
  return (entry.prolang == ClanguageId || entry.prolang == INTERNALlanguageId) &&
         !entry.prosecdef && superuser_arg(entry.proowner);
}

// A domain can gain a check, and a row type a field, whenever their owners like. A function that is
// handed a value of either may run such checks, so only a mere reader can allow them.
enum class OpenTypes : bool { kRefused, kAllowed };

// `seen` has the row types that were met before, as one can be in countless ways.
bool is_supported(Oid type, OpenTypes open_types, List** seen = nullptr) {
  if (type < FirstNormalObjectId) return true;
  check_stack_depth();
  CHECK_FOR_INTERRUPTS();
  const auto is_part_supported = [&](Oid part) { return is_supported(part, open_types, seen); };
  if (const Oid element = get_element_type(type); OidIsValid(element)) {
    return is_part_supported(element);
  }
  switch (get_typtype(type)) {
    case TYPTYPE_DOMAIN:
      return open_types == OpenTypes::kAllowed && is_part_supported(getBaseType(type));
    case TYPTYPE_COMPOSITE: {
      if (open_types == OpenTypes::kRefused) return false;
      if (list_member_oid(*seen, type)) return true;
      *seen = lappend_oid(*seen, type);
      TupleDesc fields = lookup_rowtype_tupdesc_copy(type, -1);
      for (int i = 0; i < fields->natts; ++i) {
        if (!is_part_supported(TupleDescAttr(fields, i)->atttypid)) return false;
      }
      return true;
    }
    case TYPTYPE_MULTIRANGE:
      return is_part_supported(get_multirange_range(type));
    case TYPTYPE_RANGE:
      return is_part_supported(get_range_subtype(type)) &&
             is_superusers_function(
                 lookup_type_cache(type, TYPECACHE_RANGE_INFO)->rng_cmp_proc_finfo.fn_oid);
    default: {
      const TypeCacheEntry* entry =
          lookup_type_cache(type, TYPECACHE_EQ_OPR | TYPECACHE_CMP_PROC | TYPECACHE_HASH_PROC);
      Oid output = InvalidOid;
      bool is_varlena = false;
      getTypeOutputInfo(type, &output, &is_varlena);
      return is_superusers_function(get_opcode(entry->eq_opr)) &&
             is_superusers_function(entry->cmp_proc) && is_superusers_function(entry->hash_proc) &&
             is_superusers_function(output);
    }
  }
}

// The type cache would tell too, but it plans the checks, which can run them.
bool has_checks(Oid type) {
  for (; get_typtype(type) == TYPTYPE_DOMAIN;
       type = GetSysCacheOid1(TYPEOID, Anum_pg_type_typbasetype, ObjectIdGetDatum(type))) {
    HeapTuple domain = SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type));
    if (domain == nullptr || reinterpret_cast<Form_pg_type>(GETSTRUCT(domain))->typnotnull) {
      return true;
    }
    Relation constraints = table_open(ConstraintRelationId, AccessShareLock);
    ScanKeyData key;
    ScanKeyInit(&key, Anum_pg_constraint_contypid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(type));
    SysScanDesc scan =
        systable_beginscan(constraints, ConstraintTypidIndexId, true, nullptr, 1, &key);
    const bool found = systable_getnext(scan) != nullptr;
    systable_endscan(scan);
    table_close(constraints, AccessShareLock);
    if (found) return true;
  }
  return false;
}

bool is_plain_node(const Node* node) {
  switch (nodeTag(node)) {
    case T_Var:
      return reinterpret_cast<const Var*>(node)->varattno > 0;
    case T_List:
    case T_ArrayCoerceExpr:
    case T_ArrayExpr:
    case T_BoolExpr:
    case T_BooleanTest:
    case T_CaseExpr:
    case T_CaseTestExpr:
    case T_CaseWhen:
    case T_CoalesceExpr:
    case T_CollateExpr:
    case T_FieldSelect:
    case T_NamedArgExpr:
    case T_NullTest:
    case T_RelabelType:
    case T_SubscriptingRef:
      return true;
    default:
      return false;
  }
}

// What the node hands to functions. Null for one that calls none.
const List* call_arguments(Node* node) {
  switch (nodeTag(node)) {
    case T_FuncExpr:
      return castNode(FuncExpr, node)->args;
    case T_OpExpr:
    case T_DistinctExpr:
    case T_NullIfExpr:
      return reinterpret_cast<OpExpr*>(node)->args;
    case T_ScalarArrayOpExpr:
      return castNode(ScalarArrayOpExpr, node)->args;
    case T_MinMaxExpr:
      return castNode(MinMaxExpr, node)->args;
    case T_CoerceViaIO:
      return list_make1(castNode(CoerceViaIO, node)->arg);
    case T_RowCompareExpr:
      return list_concat_copy(castNode(RowCompareExpr, node)->largs,
                              castNode(RowCompareExpr, node)->rargs);
    default:
      return NIL;
  }
}

// The planner may put an operator's negator or commutator in its place, which its owner chooses.
bool has_only_operators_of(Oid role, Node* node) {
  const auto is_trusted = [role](Oid operation) {
    if (operation < FirstNormalObjectId) return true;
    const Oid owner =
        GetSysCacheOid1(OPEROID, Anum_pg_operator_oprowner, ObjectIdGetDatum(operation));
    return OidIsValid(owner) && (owner == role || superuser_arg(owner));
  };
  if (IsA(node, OpExpr) || IsA(node, DistinctExpr) || IsA(node, NullIfExpr)) {
    return is_trusted(reinterpret_cast<OpExpr*>(node)->opno);
  }
  if (IsA(node, ScalarArrayOpExpr)) return is_trusted(castNode(ScalarArrayOpExpr, node)->opno);
  const List* operations = IsA(node, RowCompareExpr) ? castNode(RowCompareExpr, node)->opnos : NIL;
  for (int i = 0; i < list_length(operations); ++i) {
    if (!is_trusted(list_nth_oid(operations, i))) return false;
  }
  return true;
}

// The children of the node are not looked at.
bool is_built_in_node(Node* node) {
  if (is_plain_node(node)) return true;
  const List* arguments = call_arguments(node);
  if (arguments == NIL && !IsA(node, FuncExpr) && !IsA(node, Const)) return false;
  if (IsA(node, Const) && castNode(Const, node)->constisnull) return true;
  // The planner would fill in the default arguments, whatever they are by then.
  if (IsA(node, FuncExpr) &&
      list_length(arguments) < get_func_nargs(castNode(FuncExpr, node)->funcid)) {
    return false;
  }
  for (int i = 0; i < list_length(arguments); ++i) {
    const Oid type = exprType(static_cast<Node*>(list_nth(arguments, i)));
    if (!is_supported(type, OpenTypes::kRefused)) return false;
  }
  const auto is_foreign = [](Oid function, void*) { return !is_built_in_function(function); };
  return is_supported(exprType(node), OpenTypes::kRefused) &&
         has_only_operators_of(InvalidOid, node) &&
         !check_functions_in_node(node, is_foreign, nullptr);
}

// Of an immutable SQL function that is one parsed expression. Null for any other.
Node* function_body(HeapTuple row) {
  const FormData_pg_proc& entry = function_in(row);
  bool is_string = false;
  const Datum stored = SysCacheGetAttr(PROCOID, row, Anum_pg_proc_prosqlbody, &is_string);
  if (is_string || entry.prokind != PROKIND_FUNCTION || entry.prosecdef || entry.proretset ||
      entry.provolatile != PROVOLATILE_IMMUTABLE ||
      get_typtype(entry.prorettype) == TYPTYPE_PSEUDO ||
      !heap_attisnull(row, Anum_pg_proc_proconfig, nullptr)) {
    return nullptr;
  }
  auto* body = static_cast<Node*>(stringToNode(TextDatumGetCString(stored)));
  // BEGIN ATOMIC gives a list that holds the list of statements.
  while (body != nullptr && IsA(body, List) && list_length(castNode(List, body)) == 1) {
    body = static_cast<Node*>(linitial(castNode(List, body)));
  }
  if (body == nullptr || !IsA(body, Query)) return nullptr;
  const Query* query = castNode(Query, body);
  const bool is_expression = query->commandType == CMD_SELECT && query->rtable == NIL &&
                             query->cteList == NIL && query->jointree->quals == nullptr &&
                             query->havingQual == nullptr && query->groupingSets == NIL &&
                             query->limitCount == nullptr && query->limitOffset == nullptr &&
                             !query->hasTargetSRFs && list_length(query->targetList) == 1;
  if (!is_expression) return nullptr;
  Node* value = as_node(linitial_node(TargetEntry, query->targetList)->expr);
  return coerce_to_target_type(nullptr, value, exprType(value), entry.prorettype, -1,
                               COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
}

// A strict function is not called at all if an argument is NULL.
Node* unless_null(const List* arguments, Node* value) {
  List* tests = NIL;
  for (int i = 0; i < list_length(arguments); ++i) {
    NullTest* test = makeNode(NullTest);
    test->arg = static_cast<Expr*>(copyObjectImpl(list_nth(arguments, i)));
    test->nulltesttype = IS_NOT_NULL;
    test->location = -1;
    tests = lappend(tests, test);
  }
  CaseWhen* called = makeNode(CaseWhen);
  called->expr = make_ands_explicit(tests);
  called->result = reinterpret_cast<Expr*>(value);
  called->location = -1;
  CaseExpr* choice = makeNode(CaseExpr);
  choice->casetype = exprType(value);
  choice->casecollid = exprCollation(value);
  choice->args = list_make1(called);
  choice->defresult =
      reinterpret_cast<Expr*>(makeNullConst(choice->casetype, -1, choice->casecollid));
  choice->location = -1;
  return as_node(choice);
}

class Expansion {
 public:
  Node* run(Node* expression) {
    Node* expanded = expand(expression);
    return has_failed_ ? nullptr : expanded;
  }

 private:
  // Bodies that use an argument twice double the tree at each level.
  static constexpr int kMostAddedNodes = 10'000;
  static constexpr int kMostNestedCalls = 32;

  Node* fail() {
    has_failed_ = true;
    return nullptr;
  }

  Node* expand_children(Node* node) {
    const auto step = [](Node* child, void* self) {
      return static_cast<Expansion*>(self)->expand(child);
    };
    return mutate_children(node, step, this);
  }

  Node* expand(Node* node) {
    if (node == nullptr || has_failed_) return nullptr;
    CHECK_FOR_INTERRUPTS();
    if (depth_ > 0 && ++added_nodes_ > kMostAddedNodes) return fail();
    if (is_built_in_node(node)) return expand_children(node);
    switch (nodeTag(node)) {
      case T_Param:
        return argument(*castNode(Param, node));
      case T_FuncExpr:
        return call(castNode(FuncExpr, node)->funcid, castNode(FuncExpr, node)->args);
      case T_OpExpr:
        return call(get_opcode(castNode(OpExpr, node)->opno), castNode(OpExpr, node)->args);
      case T_CoerceToDomain:
        return relabel(*castNode(CoerceToDomain, node));
      default:
        return fail();
    }
  }

  Node* argument(const Param& parameter) {
    if (parameter.paramkind != PARAM_EXTERN || parameter.paramid < 1 ||
        parameter.paramid > list_length(arguments_)) {
      return fail();
    }
    auto* value = static_cast<Node*>(list_nth(arguments_, parameter.paramid - 1));
    count_copy(value);
    return static_cast<Node*>(copyObjectImpl(value));
  }

  void count_copy(Node* tree) {
    walk_tree(tree, [this](Node*) { ++added_nodes_; });
  }

  Node* relabel(const CoerceToDomain& cast) {
    if (has_checks(cast.resulttype)) return fail();
    return as_node(makeRelabelType(reinterpret_cast<Expr*>(expand(as_node(cast.arg))),
                                   cast.resulttype, cast.resulttypmod, cast.resultcollid,
                                   COERCE_IMPLICIT_CAST));
  }

  static bool has_case_value(Node* tree) {
    bool found = false;
    walk_tree(tree, [&found](Node* node) { found |= IsA(node, CaseTestExpr); });
    return found;
  }

  Node* call(Oid function, List* given) {
    HeapTuple row = function_row(function);
    Node* body = row != nullptr && depth_ < kMostNestedCalls ? function_body(row) : nullptr;
    if (body == nullptr || list_length(given) != function_in(row).pronargs) return fail();
    given = expand_function_arguments(given, false, function_in(row).prorettype, row);
    auto* arguments = reinterpret_cast<List*>(expand(as_node(given)));
    if (has_failed_) return nullptr;

    const List* outer_arguments = std::exchange(arguments_, arguments);
    ++depth_;
    Node* value = expand(body);
    --depth_;
    arguments_ = outer_arguments;
    // An argument may stand for the value of a CASE round the call, which one in the body would
    // hide, as would that of a strict function.
    const bool has_case = function_in(row).proisstrict || (!has_failed_ && has_case_value(value));
    if (has_failed_ || (has_case && has_case_value(as_node(arguments)))) return fail();
    if (!function_in(row).proisstrict || arguments == NIL) return value;
    count_copy(as_node(arguments));
    return added_nodes_ > kMostAddedNodes ? fail() : unless_null(arguments, value);
  }

  const List* arguments_ = NIL;  // of the function whose body this is
  int depth_ = 0;
  int added_nodes_ = 0;
  bool has_failed_ = false;
};

bool is_own_or_superusers(int cache, AttrNumber owner_column, Oid object) {
  const Oid owner = GetSysCacheOid1(cache, owner_column, ObjectIdGetDatum(object));
  return owner == GetUserId() || superuser_arg(owner);
}

}  // namespace

Node* as_built_in(Node* expression) {
  return Expansion().run(expression);
}

bool is_built_in_function(Oid function) {
  // That one opens any table that it is given, and evaluates its partition key.
  return function != F_SATISFIES_HASH_PARTITION && is_superusers_function(function) &&
         func_volatile(function) == PROVOLATILE_IMMUTABLE;
}

bool has_built_in_support(Oid type) {
  List* seen = NIL;
  return is_supported(type, OpenTypes::kAllowed, &seen);
}

bool is_own_code(Node* expression) {
  const auto is_foreign = [](Oid function, void*) {
    return function == F_SATISFIES_HASH_PARTITION ||
           !is_own_or_superusers(PROCOID, Anum_pg_proc_proowner, function);
  };
  bool is_own = true;
  walk_tree(expression, [&](Node* node) {
    is_own &= !IsA(node, SubLink) && has_only_operators_of(GetUserId(), node) &&
              !check_functions_in_node(node, is_foreign, nullptr);
    for (Oid type = IsA(node, CoerceToDomain) ? exprType(node) : InvalidOid; OidIsValid(type);
         type = GetSysCacheOid1(TYPEOID, Anum_pg_type_typbasetype, ObjectIdGetDatum(type))) {
      is_own &= is_own_or_superusers(TYPEOID, Anum_pg_type_typowner, type);
    }
  });
  return is_own;
}

}  // namespace pg_paths::pg
