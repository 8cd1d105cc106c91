#include "pg/query_tree.h"

#include "pg/memory_context.h"
#include "pg/row_sink.h"
#include "pg/tree_walk.h"

extern "C" {
#include "executor/executor.h"
#include "funcapi.h"
#include "jit/jit.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "parser/analyze.h"
#include "parser/parser.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteHandler.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::pg {
namespace {

constexpr const char* kPlanText = "<rows for a path search>";

const ParserHooks& hooks_of(const ParseState* state) {
  return *static_cast<const ParserHooks*>(state->p_ref_hook_state);
}

void set_up_parser(ParseState* state, void* hooks) {
  state->p_resolve_unknowns = false;
  if (hooks == nullptr) return;
  state->p_ref_hook_state = hooks;
  state->p_paramref_hook = [](ParseState* parser, ParamRef* reference) {
    return hooks_of(parser).parameter(parser, reference);
  };
  state->p_pre_columnref_hook = [](ParseState* parser, ColumnRef* reference) {
    CHECK_FOR_INTERRUPTS();
    return hooks_of(parser).before_column(parser, reference);
  };
  state->p_post_columnref_hook = [](ParseState* parser, ColumnRef* reference, Node* found) {
    return found == nullptr ? hooks_of(parser).unknown_column(parser, reference) : nullptr;
  };
}

struct Excerpt {
  const char* sql;
  std::size_t begin;
  const char* text;
};

// Left alone, the position would be taken for one in the caller's own query.
void point_into_excerpt(void* argument) {
  const auto& excerpt = *static_cast<const Excerpt*>(argument);
  if (geterrposition() <= 0) return;
  const int position =
      geterrposition() - pg_mbstrlen_with_len(excerpt.sql, static_cast<int>(excerpt.begin));
  errposition(0);
  if (position <= 0 || position > pg_mbstrlen(excerpt.text)) return;
  internalerrposition(position);
  internalerrquery(excerpt.text);
}

bool is_literal(const Node* node) {
  if (!IsA(node, FuncExpr)) return IsA(node, Const);
  const auto* cast = reinterpret_cast<const FuncExpr*>(node);
  return cast->funcformat == COERCE_IMPLICIT_CAST && cast->funcid < FirstGenbkiObjectId &&
         IsA(linitial(cast->args), Const);
}

// Makes one constant of a long IN list, as the planner would. Until then, each copy of the tree
// would be a long step that no cancel can stop.
void fold_long_list(Node* node) {
  constexpr int kShortList = 256;
  if (!IsA(node, ScalarArrayOpExpr)) return;
  void*& values = lsecond(castNode(ScalarArrayOpExpr, node)->args);
  if (!IsA(values, ArrayExpr)) return;
  List* elements = static_cast<ArrayExpr*>(values)->elements;
  if (list_length(elements) <= kShortList) return;
  for (int i = 0; i < list_length(elements); ++i) {
    CHECK_FOR_INTERRUPTS();
    void*& element = lfirst(list_nth_cell(elements, i));
    if (!is_literal(static_cast<Node*>(element))) return;
    if (!IsA(element, Const))
      element = eval_const_expressions(nullptr, static_cast<Node*>(element));
  }
  values = eval_const_expressions(nullptr, static_cast<Node*>(values));
}

// Server code. The type that the column has now, where a definition decides that.
Oid current_type(const RangeTblEntry& table, const Var& column) {
  if (table.rtekind == RTE_RELATION) return get_atttype(table.relid, column.varattno);
  int position = column.varattno - 1;
  for (int i = 0; i < list_length(table.functions); ++i) {
    const RangeTblFunction* function = list_nth_node(RangeTblFunction, table.functions, i);
    if (position < function->funccolcount) {
      TupleDesc fields = get_expr_result_tupdesc(function->funcexpr, true);
      if (fields == nullptr || function->funccolnames != NIL) break;
      return position < fields->natts ? TupleDescAttr(fields, position)->atttypid : InvalidOid;
    }
    position -= function->funccolcount;
  }
  return column.vartype;
}

// Server code. `levels` are the queries round the node, innermost first.
void check_column_types(Node* node, List* levels) {
  if (node == nullptr) return;
  if (IsA(node, Var)) {
    const Var* column = castNode(Var, node);
    const auto levels_up = static_cast<int>(column->varlevelsup);
    const RangeTblEntry* table =
        rt_fetch(column->varno, list_nth_node(Query, levels, levels_up)->rtable);
    if (table->rtekind == RTE_JOIN) {
      void* meant = column->varattno > 0 ? list_nth(table->joinaliasvars, column->varattno - 1)
                                         : table->joinaliasvars;
      check_stack_depth();
      check_column_types(as_node(meant), list_copy_tail(levels, levels_up));
    } else if (column->varattno > 0 && current_type(*table, *column) != column->vartype) {
      ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
              errmsg("a table was altered while a path search was reading it"),
              errhint("Close the search's cursor before you alter the tables that it reads."));
    }
  }
  if (IsA(node, Query)) levels = lcons(node, list_copy(levels));
  // A stored join lists all columns of its tables, and those that nothing reads may be altered.
  walk_children(
      node, [levels](Node* child) { check_column_types(child, levels); }, QTW_IGNORE_JOINALIASES);
}

}  // namespace

TreeMemory::TreeMemory()
    : context_(call([] {
        return AllocSetContextCreate(TopMemoryContext, "pg_paths trees", ALLOCSET_SMALL_SIZES);
      })) {}

TreeMemory::~TreeMemory() {
  MemoryContextDelete(context_);
}

void* TreeMemory::keep_node(const void* tree) {
  const MemoryContextScope scope(context_);
  return copy_tree(tree);
}

Query* analyse_query(const std::string& sql, const ParserHooks* hooks, UsersText shown) {
  const std::string text = sql.substr(shown.begin, shown.size);
  Excerpt excerpt{sql.c_str(), shown.begin, text.c_str()};
  // Reading a literal can run the checks of a domain.
  const ReadOnlyScope read_only;
  return call([&] {
    ErrorContextCallback callback{error_context_stack, point_into_excerpt, &excerpt};
    error_context_stack = &callback;
    RawStmt* parsed = linitial_node(RawStmt, raw_parser(sql.c_str(), RAW_PARSE_DEFAULT));
    CHECK_FOR_INTERRUPTS();
    Query* query = parse_analyze_withcb(parsed, sql.c_str(), set_up_parser,
                                        const_cast<ParserHooks*>(hooks), nullptr);
    // What is run is made from this tree, but no longer has its text.
    query->queryId = 0;
    CHECK_FOR_INTERRUPTS();
    walk_tree(query, fold_long_list);
    return query;
  });
}

Query* rewrite_query(Query* analysed) {
  return call([&] { return linitial_node(Query, QueryRewrite(analysed)); });
}

PlannedStmt* plan_query(Query* rewritten, ParamListInfo parameters) {
  const ReadOnlyScope read_only;
  // The planner trusts the types in a tree, and applies them to the statistics of today's columns.
  call([&] { check_column_types(as_node(rewritten), NIL); });
  PlannedStmt* plan = call([&] { return planner(rewritten, kPlanText, 0, parameters); });
  // No cancel can stop the compiler, and it would run again for each small probe.
  plan->jitFlags = PGJIT_NONE;
  return plan;
}

QueryDesc* start_plan(PlannedStmt* plan, DestReceiver* destination, ParamListInfo parameters,
                      QueryEnvironment* environment) {
  const ReadOnlyScope read_only;
  return call([&] {
    QueryDesc* started = CreateQueryDesc(plan, kPlanText, GetActiveSnapshot(), InvalidSnapshot,
                                         destination, parameters, environment, 0);
    ExecutorStart(started, EXEC_FLAG_SKIP_TRIGGERS);
    return started;
  });
}

void end_plan(QueryDesc* started) {
  ExecutorFinish(started);
  ExecutorEnd(started);
  FreeQueryDesc(started);
}

void run_plan(PlannedStmt* plan, ParamListInfo parameters,
              const std::function<void(const Row&)>& receive) {
  RowReceiver receiver(receive);
  QueryDesc* started = start_plan(plan, receiver.destination(), parameters, nullptr);
  const ReadOnlyScope read_only;
  call([&] {
#if PG_VERSION_NUM >= 180000
    ExecutorRun(started, ForwardScanDirection, 0);
#else
    ExecutorRun(started, ForwardScanDirection, 0, true);
#endif
    end_plan(started);
  });
  receiver.finish();
}

}  // namespace pg_paths::pg
