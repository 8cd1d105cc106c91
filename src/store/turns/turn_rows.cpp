#include "store/turns/turn_rows.h"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "base/error.h"
#include "pg/code_limits.h"
#include "pg/memory_context.h"
#include "store/read/key_arrays.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "nodes/makefuncs.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {

const TableRow* RowMemo::find(std::uint32_t id) {
  const search::Slot number = numbers_.find(id);
  if (number == search::kNoSlot) return nullptr;
  row_ = saved_.row(number, buffer_);
  return &row_;
}

void RowMemo::save(std::uint32_t id, const TableRow& row) {
  numbers_.set(id, saved_.add(row));
}

EdgeRowFinder::EdgeRowFinder(const SourcePlan& source, ColumnSet columns, pg::Resources& resources,
                             Context& context)
    : source_(source), columns_(std::move(columns)) {
  if (columns_.empty()) return;
  if (source.has_addresses()) {
    stored_.emplace(source, columns_, resources).keep_in_use();
    return;
  }
  if (columns_.front() < 0) {
    throw Error(sqlstate::kFeatureNotSupported,
                "a turn cannot read system columns of " + in_quotes(source.rows().name),
                "Search a query that selects them under other names.");
  }
  memo_.emplace(source.rows(), columns_, resources, context);
  prepare_for_documents(resources);
}

void EdgeRowFinder::prepare_for_documents(pg::Resources& resources) {
  const pg::MemoryContextScope scope(resources.memory());
  const int count = static_cast<int>(columns_.size());
  row_type_ = pg::call([&] { return CreateTemplateTupleDesc(count); });
  for (const Column& column : source_.rows().columns) {
    const auto found = std::find(columns_.begin(), columns_.end(), column.number);
    if (found == columns_.end()) continue;
    const auto position = static_cast<AttrNumber>(found - columns_.begin() + 1);
    // A domain's constraints have been checked, or were never meant to be.
    pg::call([&] {
      int32 typmod = column.typmod;
      const Oid type = getBaseTypeAndTypmod(column.type, &typmod);
      TupleDescInitEntry(row_type_, position, column.name.c_str(), type, typmod, 0);
    });
  }
  pg::call([&] {
    auto* values = static_cast<Datum*>(palloc0(count * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc(count * sizeof(bool)));
    std::fill_n(nulls, count, true);
    null_row_ = HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row_type_), values, nulls));

    // The function learns from the call's tree that its first argument is a record.
    populate_ = static_cast<FmgrInfo*>(palloc(sizeof(FmgrInfo)));
    fmgr_info(F_JSONB_POPULATE_RECORD, populate_);
    List* arguments = list_make2(makeNullConst(RECORDOID, -1, InvalidOid),
                                 makeNullConst(JSONBOID, -1, InvalidOid));
    fmgr_info_set_expr(pg::as_node(makeFuncExpr(F_JSONB_POPULATE_RECORD, RECORDOID, arguments,
                                                InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL)),
                       populate_);
  });
}

void EdgeRowFinder::save_document(graph::EdgeId edge, Datum document) {
  RowBuffer buffer(columns_);
  const pg::ReadOnlyScope read_only;  // for the checks of domains within arrays and rows
  pg::call([&] {
    HeapTupleHeader row = DatumGetHeapTupleHeader(FunctionCall2(populate_, null_row_, document));
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      NullableDatum value{};
      value.value = GetAttributeByNum(row, static_cast<AttrNumber>(i + 1), &value.isnull);
      buffer.set(columns_[i], value);
    }
  });
  if (memo_) memo_->save(index(edge), buffer.row({}));
}

const TableRow* EdgeRowFinder::find(const OpenGraph& graph, graph::EdgeId edge) {
  if (last_row_ != nullptr && edge == last_edge_) return last_row_;
  last_edge_ = edge;
  if (stored_) {
    const EdgeRow place = graph.edge_row(edge);
    last_row_ = stored_->fetch(row_address(source_.table(), place.relation, place.tid));
    if (last_row_ == nullptr) throw std::logic_error("the row of an edge is missing");
  } else if (memo_) {
    if (memo_->find(index(edge)) == nullptr) {
      const pg::ScratchMemory scratch;
      save_document(edge, graph.edge_row(edge).jsonb);
    }
    last_row_ = memo_->find(index(edge));
  }
  return last_row_;
}

VertexRowFinder::VertexRowFinder(const ReadTask& task, std::size_t table, const ColumnSet& columns,
                                 Context& context)
    : task_(task),
      source_(task.read_plan.sources().vertices[table]),
      space_(task.schema().vertex_tables[table].space),
      columns_(columns),
      memo_(source_.rows(), columns, task.resources, context),
      watch_(source_.traits().tables),
      cost_left_(RowQuery(source_, columns, {}).cost()) {
  // Keys are looked up as an array, and there is no array of arrays.
  const KeySpace& keys = task.schema().spaces[space_];
  if (std::all_of(keys.compared().begin(), keys.compared().end(), [](const KeySpace& part) {
        return OidIsValid(pg::call([&] { return get_array_type(part.type); }));
      })) {
    by_key_.emplace(source_, columns, RowQuery::Restriction{.space = &keys, .first_only = true});
  }
  if (source_.has_addresses()) StoredRows(source_, {}, task.resources).keep_in_use();
}

void VertexRowFinder::read_all(OpenGraph& graph) {
  KeyReader key_of(source_.key(), task_.schema().spaces[space_], task_);
  ColumnSet columns = columns_;
  for (const Formula& part : source_.key()) part.add_columns(0, columns);
  read_all_rows(source_, columns, task_.resources, [&](const TableRow& row) {
    const NullableDatum key = key_of(row);
    if (key.isnull) return;
    if (const auto vertex = graph.find_vertex(space_, key.value)) memo_.save(index(*vertex), row);
  });
}

const TableRow* VertexRowFinder::find(OpenGraph& graph, graph::VertexId vertex) {
  if (const TableRow* row = memo_.find(index(vertex))) return row;
  const pg::ScratchMemory scratch;
  watch_.check();
  constexpr double kCostOfAQuery = 2;  // of starting and ending it, in the planner's units
  constexpr double kKeysPlannedFor = 10;
  if (by_key_) cost_left_ -= kCostOfAQuery + by_key_->cost() / kKeysPlannedFor;
  // In a lazy graph, finding the vertex of each row would itself take a query.
  if (!by_key_ || (cost_left_ < 0 && !graph.graph(0).is_lazy())) {
    cost_left_ = std::numeric_limits<double>::infinity();
    read_all(graph);
  } else {
    Datum key = graph.vertex_key(vertex).value;
    for_each_key_array(
        task_.schema().spaces[space_], graph.key_type(space_), {&key, 1}, [&](Datum keys) {
          by_key_->run([&](const TableRow& row) { memo_.save(index(vertex), row); }, keys);
        });
  }
  return memo_.find(index(vertex));
}

}  // namespace pg_paths::store
