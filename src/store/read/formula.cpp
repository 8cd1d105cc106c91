#include "store/read/formula.h"

#include <algorithm>
#include <utility>

#include "pg/built_in.h"

extern "C" {
#include "access/table.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_relation.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteHandler.h"
#include "rewrite/rewriteManip.h"
}

namespace pg_paths::store {
namespace {

using pg::as_node;

// All of this namespace is server code.

// Column by column, so that every value that is read is an input.
Node* spell_out_row(Var* row, replace_rte_variables_context* context) {
  if (row->varattno != InvalidAttrNumber) return static_cast<Node*>(copyObjectImpl(row));
  RangeTblEntry* table = rt_fetch(row->varno, static_cast<const List*>(context->callback_arg));
  const bool is_record = row->vartype == RECORDOID;
  RowExpr* spelled = makeNode(RowExpr);
  List* names = NIL;
#if PG_VERSION_NUM >= 180000
  expandRTE(table, row->varno, static_cast<int>(row->varlevelsup), VAR_RETURNING_DEFAULT, -1,
            !is_record, &names, &spelled->args);
#else
  expandRTE(table, row->varno, static_cast<int>(row->varlevelsup), -1, !is_record, &names,
            &spelled->args);
#endif
  spelled->row_typeid = row->vartype;
  spelled->row_format = COERCE_IMPLICIT_CAST;
  spelled->colnames = is_record ? names : NIL;
  spelled->location = -1;
  return as_node(spelled);
}

// A virtual column has no value in the row, and its definition can change while the row does not.
Node* expand_virtual_columns(Node* value, [[maybe_unused]] const List* tables,
                             [[maybe_unused]] int number) {
#if PG_VERSION_NUM >= 180000
  const RangeTblEntry* entry = rt_fetch(number, tables);
  if (entry->rtekind != RTE_RELATION) return value;
  Relation table = table_open(entry->relid, NoLock);
  value = expand_generated_columns_in_expr(value, table, number);
  table_close(table, NoLock);
#endif
  return value;
}

// `callback_arg` lists the columns that have become inputs so far.
Node* replace_by_input(Var* column, replace_rte_variables_context* context) {
  List*& inputs = *static_cast<List**>(context->callback_arg);
  int position = 0;
  for (; position < list_length(inputs); ++position) {
    const Var* known = list_nth_node(Var, inputs, position);
    if (known->varno == column->varno && known->varattno == column->varattno) break;
  }
  if (position == list_length(inputs)) inputs = lappend(inputs, column);
  return as_node(makeVar(1, static_cast<AttrNumber>(position + 1), column->vartype,
                         column->vartypmod, column->varcollid, column->varlevelsup));
}

Node* detach(const List* tables, Node* value, List*& inputs) {
  for (int number = 1; number <= list_length(tables); ++number) {
    value =
        replace_rte_variables(value, number, 0, spell_out_row, const_cast<List*>(tables), nullptr);
    value = expand_virtual_columns(value, tables, number);
    value = replace_rte_variables(value, number, 0, replace_by_input, &inputs, nullptr);
  }
  return value;
}

Query* select_from_inputs(Node* value, const List* inputs) {
  RangeTblEntry* row = makeNode(RangeTblEntry);
  row->rtekind = RTE_NAMEDTUPLESTORE;
  row->enrname = pstrdup(Formula::kInputsName);
  row->eref = makeAlias(Formula::kInputsName, NIL);
  row->inFromCl = true;
  for (int i = 0; i < list_length(inputs); ++i) {
    const Var* input = list_nth_node(Var, inputs, i);
    row->eref->colnames = lappend(row->eref->colnames, makeString(psprintf("input%d", i + 1)));
    row->coltypes = lappend_oid(row->coltypes, input->vartype);
    row->coltypmods = lappend_int(row->coltypmods, input->vartypmod);
    row->colcollations = lappend_oid(row->colcollations, input->varcollid);
  }
  RangeTblRef* reference = makeNode(RangeTblRef);
  reference->rtindex = 1;

  Query* query = makeNode(Query);
  query->commandType = CMD_SELECT;
  query->canSetTag = true;
  query->rtable = list_make1(row);
  query->jointree = makeFromExpr(list_make1(reference), nullptr);
  query->targetList =
      list_make1(makeTargetEntry(reinterpret_cast<Expr*>(value), 1, nullptr, false));
  query->hasSubLinks = checkExprHasSubLink(value);
  return query;
}

bool gives_rows(const RangeTblEntry& entry, const RowSource& rows) {
  if (OidIsValid(rows.relation)) return entry.relid == rows.relation;
  const List* selected = entry.subquery->targetList;
  return std::cmp_equal(list_length(entry.eref->colnames), rows.columns.size()) &&
         std::ranges::all_of(rows.columns, [&](const Column& column) {
           const TargetEntry* given = list_nth_node(TargetEntry, selected, column.number - 1);
           return column.name == given->resname && column.type == exprType(as_node(given->expr));
         });
}

}  // namespace

Formula::Formula(const Query& analysed, const Node* value, pg::TreeMemory& memory)
    : tree_(memory.keep(value)) {
  List* columns = NIL;
  Node* detached = pg::copy_tree(value);
  detached = pg::call([&] { return detach(analysed.rtable, detached, columns); });
  for (int i = 0; i < list_length(columns); ++i) {
    const Var* column = list_nth_node(Var, columns, i);
    inputs_.push_back(
        {static_cast<std::size_t>(column->varno - 1), column->varattno, column->vartype});
    fingerprint_ += std::to_string(column->varno) + "." + std::to_string(column->varattno) + ":" +
                    std::to_string(column->vartype) + " ";
  }

  const Node* bare = detached;
  while (IsA(bare, RelabelType)) bare = as_node(reinterpret_cast<const RelabelType*>(bare)->arg);
  if (!IsA(bare, Var)) {
    Query* query = pg::call([&] { return select_from_inputs(detached, columns); });
    if (query->hasSubLinks) query = pg::rewrite_query(query);
    traits_ = inspect_query(query);
    Node* built_in =
        traits_.repeatable ? pg::call([&] { return pg::as_built_in(detached); }) : nullptr;
    if (built_in != nullptr) {
      query = pg::call([&] { return select_from_inputs(built_in, columns); });
      // A function may have been replaced since it was inspected, and it is this tree that counts.
      const QueryTraits expanded = inspect_query(query);
      traits_.settings = expanded.settings;
      traits_.repeatable = expanded.repeatable;
    }
    traits_.is_built_in = built_in != nullptr;
    fingerprint_ += store::fingerprint(query->targetList) + traits_.versions;
    fingerprint_ += built_in != nullptr ? traits_.settings.text() : for_own_role();
    query_ = memory.keep(query);
  }
  // System columns such as xmax change while the row does not.
  for (const Input& input : inputs_) traits_.repeatable &= input.column > 0;
  traits_.is_built_in &= traits_.repeatable;
}

Formula::Formula(const Portable& portable, pg::TreeMemory& memory)
    : inputs_(portable.inputs), fingerprint_(portable.fingerprint) {
  traits_.settings = portable.settings;
  if (portable.query.empty()) return;
  query_ = memory.keep(pg::call([&] {
    auto* query = static_cast<Query*>(stringToNode(portable.query.c_str()));
    Expr*& value = linitial_node(TargetEntry, query->targetList)->expr;
    value = reinterpret_cast<Expr*>(pg::as_built_in(as_node(value)));
    if (value == nullptr) elog(ERROR, "an expression is not built in any more");
    return query;
  }));
}

Formula::Portable Formula::portable() const {
  return {query_ != nullptr ? pg::call([this] { return nodeToString(query_); }) : "", inputs_,
          fingerprint_, traits_.settings};
}

void Formula::check_inputs(std::span<const RowSource* const> from) const {
  for (const Input& input : inputs_) {
    if (input.from >= from.size()) throw_altered_rows(*from.front());
    const RowSource& rows = *from[input.from];
    const auto fits = [&](const Column& column) {
      return column.number == input.column && column.type == input.type;
    };
    if (input.column > 0 && std::ranges::none_of(rows.columns, fits)) throw_altered_rows(rows);
  }
}

void check_from(const Query& analysed, std::span<const RowSource* const> from) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    const RangeTblEntry* entry = rt_fetch(static_cast<int>(i) + 1, analysed.rtable);
    if (!pg::call([&] { return gives_rows(*entry, *from[i]); })) throw_altered_rows(*from[i]);
  }
}

std::string for_own_role() {
  return " role " + std::to_string(GetUserId());
}

void Formula::add_columns(std::size_t from, ColumnSet& columns) const {
  for (const Input& input : inputs_) {
    if (input.from == from) add_column(columns, input.column);
  }
}

}  // namespace pg_paths::store
