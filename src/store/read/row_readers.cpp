#include "store/read/row_readers.h"

#include <algorithm>

#include "store/read/row_query.h"
#include "store/read/stored_rows.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

KeyReader end_reader(const ReadTask& task, std::size_t table, End end) {
  const KeySpace& space = task.schema().spaces[end_of(task.schema().edge_tables[table], end).space];
  return {task.read_plan.sources().edges[table].key(end), space, task};
}

template <typename Visit>
void for_each_expression(const TablePlan& table, Visit visit) {
  for (const std::optional<WalkPlan>& way : {table.forward, table.reverse}) {
    if (way && way->filter != nullptr) visit(*way->filter);
    if (way && way->weight != nullptr) visit(*way->weight);
  }
}

}  // namespace

KeyReader::KeyReader(const Formula& key, const KeySpace& space, const ReadTask& task)
    : evaluator_(key, task.resources, task.rows) {
  if (!is_integer_type(space.type)) return;
  length_ = pg::call([&] { return get_typlen(exprType(key.tree())); });
}

ColumnSet end_columns(const Schema& schema, std::span<const StepPlan> plans,
                      std::size_t vertex_table) {
  ColumnSet columns;
  for (const StepPlan& plan : plans) {
    for (std::size_t table = 0; table < plan.tables.size(); ++table) {
      if (!reads_vertices(plan.tables[table])) continue;
      const std::vector<EndTable> ends = end_tables(schema, table);
      for (std::size_t i = 0; i < ends.size(); ++i) {
        if (ends[i].table != vertex_table) continue;
        for_each_expression(plan.tables[table], [&](const Expression& expression) {
          expression.formula().add_columns(i + 1, columns);
        });
      }
    }
  }
  return columns;
}

ColumnSet vertex_columns(const ReadPlan& read_plan, std::span<const StepPlan> plans,
                         std::size_t table) {
  ColumnSet columns = end_columns(*read_plan.schema(), plans, table);
  read_plan.sources().vertices[table].key().add_columns(0, columns);
  for (const StepPlan& plan : plans) {
    if (const Expression* filter = plan.vertex_filters[table])
      filter->formula().add_columns(0, columns);
  }
  return columns;
}

ColumnSet edge_columns(const ReadPlan& read_plan, std::span<const StepPlan> plans,
                       std::size_t table, bool identity) {
  const SourcePlan& source = read_plan.sources().edges[table];
  ColumnSet columns;
  bool reads_ends = identity;
  for (const StepPlan& plan : plans) {
    for_each_expression(plan.tables[table], [&](const Expression& expression) {
      expression.formula().add_columns(0, columns);
    });
    reads_ends |= reads_vertices(plan.tables[table]) || plan.has_weight_that_can_raise();
  }
  if (reads_ends) {
    for (const End end : {End::kSource, End::kTarget}) source.key(end).add_columns(0, columns);
  }
  if (!identity) return columns;
  for (const Formula& part : source.edge_key()) part.add_columns(0, columns);
  if (source.document() != nullptr) source.document()->add_columns(0, columns);
  return columns;
}

VertexReader::VertexReader(const ReadTask& task, std::size_t table)
    : source_(task.read_plan.sources().vertices[table]),
      columns_(vertex_columns(task.read_plan, task.plans, table)),
      key_(source_.key(), task.schema().spaces[task.schema().vertex_tables[table].space], task) {
  for (const StepPlan& plan : task.plans) {
    std::optional<Evaluator>& evaluator = filters_.emplace_back();
    if (const Expression* filter = plan.vertex_filters[table]) {
      evaluator.emplace(filter->formula(), task.resources, task.rows);
    }
  }
}

std::optional<VertexRecord> VertexReader::record(const TableRow& row) {
  const NullableDatum key = key_(row);
  if (key.isnull) return std::nullopt;
  return VertexRecord{row.address, key.value};
}

bool VertexReader::passes(const TableRow& row, std::size_t plan) {
  return !filters_[plan] || is_true((*filters_[plan])(row));
}

EdgeReader::EdgeReader(const ReadTask& task, std::size_t table, bool identity)
    : source_(task.read_plan.sources().edges[table]),
      columns_(edge_columns(task.read_plan, task.plans, table, identity)),
      ends_{end_reader(task, table, End::kSource), end_reader(task, table, End::kTarget)},
      key_values_(source_.edge_key().size()),
      key_nulls_(std::make_unique<bool[]>(source_.edge_key().size())),
      end_tables_(end_tables(task.schema(), table)),
      from_(end_tables_.size() + 1) {
  for (const StepPlan& plan : task.plans) {
    const TablePlan& ways = plan.tables[table];
    const bool needs_ends = reads_vertices(ways) ||
                            plan.must_check_vertex(task.schema(), table, End::kSource) ||
                            plan.must_check_vertex(task.schema(), table, End::kTarget);
    plans_.push_back({prepare(ways.forward, task), prepare(ways.reverse, task),
                      ways.forward == ways.reverse, needs_ends, plan.has_weight_that_can_raise(),
                      plan.null_cost});
    any_needs_ends_ |= needs_ends;
  }
  if (!identity) return;
  for (const Formula& part : source_.edge_key())
    key_parts_.emplace_back(part, task.resources, task.rows);
  if (source_.document() != nullptr) {
    document_.emplace(*source_.document(), task.resources, task.rows);
  }
}

EdgeReader::Way EdgeReader::prepare(const std::optional<WalkPlan>& way, const ReadTask& task) {
  if (!way) return {};
  return {true, prepare(way->filter, task), prepare(way->weight, task),
          way->weight != nullptr ? way->weight->weight_type() : WeightType::kFloat8};
}

Evaluator* EdgeReader::prepare(const Expression* expression, const ReadTask& task) {
  if (expression == nullptr) return nullptr;
  for (auto& [known, evaluator] : evaluators_) {
    if (known == expression) return &evaluator;
  }
  evaluators_.emplace_back(expression, Evaluator(expression->formula(), task.resources, task.rows));
  return &evaluators_.back().second;
}

// Such a row is no edge, and so its weight must raise no error.
bool EdgeReader::has_null_end(const TableRow& row) const {
  for (const End end : {End::kSource, End::kTarget}) {
    for (const Formula::Input& input : source_.key(end).inputs()) {
      if (row.at(input.column).isnull) return true;
    }
  }
  return false;
}

std::optional<double> EdgeReader::cost(const TableRow& row, std::size_t plan, const EndRows& ends,
                                       bool reversed) {
  const Ways& ways = plans_[plan];
  bind(row, ends);
  bool met_null = false;
  return cost(reversed ? ways.reverse : ways.forward, ways.null_cost, met_null);
}

void read_all_rows(const SourcePlan& source, const ColumnSet& columns, pg::Resources& resources,
                   const ReceiveTableRow& receive) {
  if (source.is_plain()) {
    StoredRows(source, columns, resources).scan(receive);
  } else {
    RowQuery(source, columns, {}).run(receive);
  }
}

}  // namespace pg_paths::store
