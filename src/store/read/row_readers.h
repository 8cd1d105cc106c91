#pragma once

// What a table's rows mean as vertices or edges, under some of a request's plans.

#include <array>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "graph/layer.h"
#include "store/model/key_type.h"
#include "store/model/records.h"
#include "store/read/evaluator.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

// What all readers of one task share.
struct ReadTask {
  const ReadPlan& read_plan;
  std::span<const StepPlan> plans;
  pg::Resources& resources;
  double rows;  // about how many will be read

  const Schema& schema() const { return *read_plan.schema(); }
};

// A key or an end, as a datum of its key space's type.
class KeyReader {
 public:
  KeyReader(std::span<const Formula> key, const KeySpace& space, const ReadTask& task);

  NullableDatum operator()(const TableRow& row) {
    if (composite_) return read_composite(row);
    const NullableDatum key = parts_.front()(row);
    return {sign_extend(key.value, length_), key.isnull};
  }

 private:
  NullableDatum read_composite(const TableRow& row);

  std::vector<Evaluator> parts_;
  int length_ = sizeof(Datum);
  std::optional<KeyType> composite_;  // with the columns' own widths of integers
  std::vector<Datum> values_;
  std::string packed_;
};

// The columns of a vertex table that steps read as `src` or `dst`.
ColumnSet end_columns(const Schema& schema, std::span<const StepPlan> plans,
                      std::size_t vertex_table);

// Those that the two readers below need of a row. A vertex's include end_columns().
ColumnSet vertex_columns(const ReadPlan& read_plan, std::span<const StepPlan> plans,
                         std::size_t table);
ColumnSet edge_columns(const ReadPlan& read_plan, std::span<const StepPlan> plans,
                       std::size_t table, bool identity);

class VertexReader {
 public:
  VertexReader(const ReadTask& task, std::size_t table);

  const SourcePlan& source() const { return source_; }
  const ColumnSet& columns() const { return columns_; }

  // Null for a row with a NULL key, which is no vertex.
  std::optional<VertexRecord> record(const TableRow& row);

  bool passes(const TableRow& row, std::size_t plan);

 private:
  const SourcePlan& source_;
  ColumnSet columns_;
  KeyReader key_;
  std::vector<std::optional<Evaluator>> filters_;  // by plan
};

// The rows of an edge's source and target, where a step reads them.
using EndRows = std::array<const TableRow*, 2>;

class EdgeReader {
 public:
  // Without `identity`, record() may not be called, nor end() unless needs_ends().
  EdgeReader(const ReadTask& task, std::size_t table, bool identity);

  const SourcePlan& source() const { return source_; }
  const ColumnSet& columns() const { return columns_; }

  // Valid until the next call.
  EdgeRecord record(const TableRow& row) {
    for (std::size_t i = 0; i < key_values_.size(); ++i) {
      const NullableDatum part = key_parts_[i](row);
      key_values_[i] = part.value;
      key_nulls_[i] = part.isnull;
    }
    return {row.address,
            ends_[0](row),
            ends_[1](row),
            {key_values_.data(), key_nulls_.get()},
            document_ ? std::optional((*document_)(row).value) : std::nullopt};
  }

  NullableDatum end(End end, const TableRow& row) {
    return ends_[static_cast<std::size_t>(end)](row);
  }

  // Whether the plan's expressions may only run once both ends are known to be in the graph.
  bool needs_ends(std::size_t plan) const { return plans_[plan].needs_ends; }
  bool needs_ends() const { return any_needs_ends_; }

  // Sets `met_null` if a NULL weight had to be replaced.
  graph::EdgeCosts costs(const TableRow& row, std::size_t plan, const EndRows& ends,
                         bool& met_null) {
    const Ways& ways = plans_[plan];
    if (ways.can_raise && has_null_end(row)) return {};
    bind(row, ends);
    const std::optional<double> forward = cost(ways.forward, ways.null_cost, met_null);
    return {forward, ways.are_alike ? forward : cost(ways.reverse, ways.null_cost, met_null)};
  }

  // The same for one way.
  std::optional<double> cost(const TableRow& row, std::size_t plan, const EndRows& ends,
                             bool reversed);

 private:
  struct Way {
    bool is_walked = false;
    Evaluator* filter = nullptr;
    Evaluator* weight = nullptr;
    WeightType weight_type = WeightType::kFloat8;
    const WalkPlan* one_way = nullptr;
    Evaluator* other_weight = nullptr;
  };

  struct Ways {
    Way forward;
    Way reverse;
    bool are_alike;
    bool needs_ends;
    bool can_raise;
    double null_cost;
  };

  Way prepare(const std::optional<WalkPlan>& way, const ReadTask& task);
  Evaluator* prepare(const Expression* expression, const ReadTask& task);
  bool has_null_end(const TableRow& row) const;
  bool is_loop(const TableRow& row);
  double one_way_cost(const Way& way);

  void bind(const TableRow& row, const EndRows& ends) {
    from_[0] = &row;
    if (!any_needs_ends_) return;
    for (std::size_t i = 0; i < end_tables_.size(); ++i) {
      const TableRow* end = ends[static_cast<std::size_t>(end_tables_[i].end)];
      from_[i + 1] =
          end != nullptr && end->address.page.table == end_tables_[i].table ? end : nullptr;
    }
  }

  // The filter comes first, and so protects the weight.
  std::optional<double> cost(const Way& way, double null_cost, bool& met_null) {
    if (!way.is_walked) return std::nullopt;
    if (way.filter != nullptr && !is_true((*way.filter)(from_.data()))) return std::nullopt;
    if (way.weight == nullptr) return 1.0;
    if (way.one_way != nullptr) return one_way_cost(way);
    const std::optional<double> cost = cost_of(way.weight_type, (*way.weight)(from_.data()));
    met_null |= !cost;
    return cost.value_or(null_cost);
  }

  const SourcePlan& source_;
  ColumnSet columns_;
  std::array<KeyReader, 2> ends_;
  std::vector<Evaluator> key_parts_;
  std::vector<Datum> key_values_;
  std::unique_ptr<bool[]> key_nulls_;
  std::optional<Evaluator> document_;
  std::vector<EndTable> end_tables_;
  std::vector<const TableRow*> from_;
  std::deque<std::pair<const Expression*, Evaluator>> evaluators_;
  std::vector<Ways> plans_;
  bool any_needs_ends_ = false;
  std::optional<KeyType> end_type_;  // if both ends have it, and one-way loops must be told
};

// Every row of a source that the user sees, by a plain scan if that will do.
void read_all_rows(const SourcePlan& source, const ColumnSet& columns, pg::Resources& resources,
                   const ReceiveTableRow& receive);

}  // namespace pg_paths::store
