#include "store/read/row_query.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "base/error.h"
#include "pg/catalog_watch.h"
#include "pg/memory_context.h"
#include "pg/stable_parts.h"
#include "store/model/key_sql.h"

extern "C" {
#include "catalog/heap.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "parser/parse_collate.h"
#include "parser/parse_oper.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

using pg::as_node;

// The next three are server code.

void select_column(Query* query, const RowSource& rows, AttrNumber number) {
  Var* value = nullptr;
  if (number < 0) {
    value = makeVar(1, number, SystemAttributeDefinition(number)->atttypid, -1, InvalidOid, 0);
  } else {
    const Column& column = rows.column(number);
    value = makeVar(1, number, column.type, column.typmod, column.collation, 0);
  }
  const auto position = static_cast<AttrNumber>(list_length(query->targetList) + 1);
  query->targetList = lappend(
      query->targetList, makeTargetEntry(reinterpret_cast<Expr*>(value), position, nullptr, false));
}

Node* key_in_array(const Formula& key, const KeySpace& space, Oid array_type, int number) {
  Param* keys = makeNode(Param);
  keys->paramkind = PARAM_EXTERN;
  keys->paramid = number;
  keys->paramtype = array_type;
  keys->paramtypmod = -1;
  keys->paramcollid = space.collation;
  keys->location = -1;
  ParseState* parser = make_parsestate(nullptr);
  Node* test = as_node(make_scalar_array_op(parser, equals_name(space), true,
                                            static_cast<Node*>(copyObjectImpl(key.tree())),
                                            as_node(keys), -1));
  assign_expr_collations(parser, test);
  return test;
}

void restrict_rows(Query* query, const SourcePlan& source, const RowQuery::Restriction& restriction,
                   std::span<const Oid> array_types) {
  List* conditions = NIL;
  for (const Node* condition : restriction.conditions) {
    conditions = lappend(conditions, copyObjectImpl(condition));
  }
  for (std::size_t i = 0; i < array_types.size(); ++i) {
    const std::size_t part = restriction.id_only ? restriction.space->id_part : i;
    conditions = lappend(conditions, key_in_array(source.key(restriction.end)[part],
                                                  restriction.space->compared()[part],
                                                  array_types[i], static_cast<int>(i) + 1));
  }
  if (conditions != NIL) query->jointree->quals = as_node(make_ands_explicit(conditions));
  if (!restriction.first_only) return;
  query->limitOption = LIMIT_OPTION_COUNT;
  query->limitCount = as_node(
      makeConst(INT8OID, -1, InvalidOid, sizeof(int64), Int64GetDatum(1), false, FLOAT8PASSBYVAL));
}

// A policy that searches its own table would read that table again for each row, without end. A
// weight may search it too, so a little nesting is allowed.
class PolicyNesting {
 public:
  explicit PolicyNesting(const SourcePlan& source) {
    constexpr int kMostLevels = 3;
    const Reading reading{source.rows().relation, GetUserId()};
    if (source.traits().has_row_security &&
        std::count(readings().begin(), readings().end(), reading) == kMostLevels) {
      throw Error(
          sqlstate::kInvalidObjectDefinition,
          "infinite recursion detected in policy for relation " + in_quotes(source.rows().name),
          "Let the policy search through a SECURITY DEFINER function whose owner is exempt "
          "from the policy.");
    }
    readings().push_back(reading);
  }
  PolicyNesting(const PolicyNesting&) = delete;
  PolicyNesting& operator=(const PolicyNesting&) = delete;
  ~PolicyNesting() { readings().pop_back(); }

 private:
  using Reading = std::pair<Oid, Oid>;  // a table and a user

  static std::vector<Reading>& readings() {
    static auto* const stack = new std::vector<Reading>();
    return *stack;
  }
};

}  // namespace

RowQuery::RowQuery(const SourcePlan& source, ColumnSet columns, const Restriction& restriction)
    : source_(source), columns_(std::move(columns)) {
  const pg::ScratchMemory scratch;
  Query* query = pg::copy_tree(&source.query());
  query->targetList = NIL;
  if (restriction.space != nullptr) {
    const std::span<const KeySpace> parts = restriction.space->compared();
    for (const KeySpace& part :
         restriction.id_only ? parts.subspan(restriction.space->id_part, 1) : parts) {
      array_types_.push_back(pg::call([&] { return get_array_type(part.type); }));
    }
  }
  pg::call([&] {
    for (const AttrNumber column : columns_) select_column(query, source.rows(), column);
    if (source.has_addresses()) {
      select_column(query, source.rows(), TableOidAttributeNumber);
      select_column(query, source.rows(), SelfItemPointerAttributeNumber);
    }
    restrict_rows(query, source, restriction, array_types_);
  });
  query_ = memory_.keep(query);
  plan();
}

void RowQuery::plan() const {
  const pg::ScratchMemory scratch;
  // The planner may call a policy's stable functions for its estimates.
  const PolicyNesting nesting(source_);
  const std::uint64_t generation = pg::catalog_generation();
  PlannedStmt* planned = pg::plan_query(pg::copy_tree(query_));
  const List* parts = array_types_.empty() ? memory_.keep(pg::take_out_stable_parts(planned)) : NIL;
  plan_ = memory_.keep(planned);
  stable_parts_ = parts;
  planned_at_ = generation;
}

bool RowQuery::may_be_kept() const {
  const QueryTraits& known = source_.traits();
  std::unordered_set<Oid> relations(known.tables.begin(), known.tables.end());
  relations.insert(known.views.begin(), known.views.end());
  for (int i = 0; i < list_length(plan_->relationOids); ++i) {
    if (!relations.contains(list_nth_oid(plan_->relationOids, i))) return false;
  }
  return !plan_->transientPlan;
}

void RowQuery::run(const ReceiveTableRow& receive, Datum keys) const {
  // Between two fetches from a cursor, its own transaction may have dropped an index.
  if (planned_at_ != pg::catalog_generation() && !source_.watch().is_current()) plan();
  const PolicyNesting nesting(source_);
  const pg::ScratchMemory scratch;
  ParamListInfo parameters = stable_parts_ != NIL ? pg::bind_stable_parts(stable_parts_) : nullptr;
  if (!array_types_.empty()) {
    parameters = pg::call([&] { return makeParamList(static_cast<int>(array_types_.size())); });
    const Datum* arrays =
        array_types_.size() == 1 ? &keys : reinterpret_cast<Datum*>(DatumGetPointer(keys));
    for (std::size_t i = 0; i < array_types_.size(); ++i) {
      parameters->params[i] = {arrays[i], false, PARAM_FLAG_CONST, array_types_[i]};
    }
  }
  RowBuffer buffer(columns_);
  const std::size_t count = columns_.size();
  // An extension that sends the query elsewhere needs the values to plan it.
  PlannedStmt* plan = source_.traits().is_taken_over && !array_types_.empty()
                          ? pg::plan_query(pg::copy_tree(query_), parameters)
                          : plan_;
  pg::run_plan(plan, parameters, [&](const pg::Row& row) {
    for (std::size_t i = 0; i < count; ++i) buffer.set(columns_[i], {row.values[i], row.nulls[i]});
    graph::RowAddress address{{source_.table(), 0, 0}, 0};
    if (source_.has_addresses()) {
      address = row_address(source_.table(), DatumGetObjectId(row.values[count]),
                            *reinterpret_cast<ItemPointer>(DatumGetPointer(row.values[count + 1])));
    }
    receive(buffer.row(address));
  });
}

}  // namespace pg_paths::store
