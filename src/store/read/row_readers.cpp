#include "store/read/row_readers.h"

#include <algorithm>
#include <cmath>
#include <utility>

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
    if (way && way->other_weight != nullptr) visit(*way->other_weight);
  }
}

bool looks_for_loops(const TablePlan& table) {
  return table.forward && table.forward->other_is_for_loops;
}

}  // namespace

KeyReader::KeyReader(std::span<const Formula> key, const KeySpace& space, const ReadTask& task)
    : values_(key.size()) {
  std::vector<KeyType> types;
  parts_.reserve(key.size());
  for (std::size_t i = 0; i < key.size(); ++i) {
    parts_.emplace_back(key[i], task.resources, task.rows);
    const KeySpace& part = space.compared()[i];
    const bool is_integer = is_integer_type(part.type);
    const Oid type = is_integer ? pg::call([&] { return exprType(key[i].tree()); }) : part.type;
    if (is_integer) length_ = pg::call([&] { return get_typlen(type); });
    if (key.size() > 1) types.emplace_back(type, part.collation);
  }
  if (key.size() > 1) composite_.emplace(std::move(types));
}

// As for a foreign key, one NULL column makes it name nothing.
NullableDatum KeyReader::read_composite(const TableRow& row) {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const NullableDatum part = parts_[i](row);
    if (part.isnull) return {0, true};
    values_[i] = part.value;
  }
  return {composite_->pack(values_.data(), packed_), false};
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
  for (const Formula& part : read_plan.sources().vertices[table].key())
    part.add_columns(0, columns);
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
    reads_ends |= reads_vertices(plan.tables[table]) || plan.has_weight_that_can_raise() ||
                  looks_for_loops(plan.tables[table]);
  }
  if (reads_ends) {
    for (const End end : {End::kSource, End::kTarget}) {
      for (const Formula& part : source.key(end)) part.add_columns(0, columns);
    }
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
    const EdgeTable& edges = task.schema().edge_tables[table];
    if (looks_for_loops(ways) && edges.source.space == edges.target.space) {
      end_type_.emplace(task.schema().spaces[edges.source.space]);
    }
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
  return {true,
          prepare(way->filter, task),
          prepare(way->weight, task),
          way->weight != nullptr ? way->weight->weight_type() : WeightType::kFloat8,
          way->is_one_way ? &*way : nullptr,
          prepare(way->other_weight, task)};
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
    for (const Formula& part : source_.key(end)) {
      for (const Formula::Input& input : part.inputs()) {
        if (row.at(input.column).isnull) return true;
      }
    }
  }
  return false;
}

bool EdgeReader::is_loop(const TableRow& row) {
  if (!end_type_) return false;
  const NullableDatum source = ends_[0](row);
  const NullableDatum target = ends_[1](row);
  return !source.isnull && !target.isnull &&
         end_type_->equal(end_type_->from_datum(source.value), end_type_->from_datum(target.value));
}

// NaN stays, to be reported.
double EdgeReader::one_way_cost(const Way& way) {
  const auto open_cost = [this](Evaluator& weight, WeightType type) {
    const double cost = cost_of(type, weight(from_.data())).value_or(graph::kClosed);
    return cost < 0 ? graph::kClosed : cost;
  };
  const double cost = open_cost(*way.weight, way.weight_type);
  if (way.other_weight == nullptr || (way.one_way->other_is_for_loops && !is_loop(*from_[0]))) {
    return cost;
  }
  const double other = open_cost(*way.other_weight, way.one_way->other_weight->weight_type());
  return std::isnan(other) ? other : std::min(cost, other);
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
