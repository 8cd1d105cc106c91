#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/layer.h"
#include "graph/view.h"
#include "store/read/expression.h"

namespace pg_paths::store {

// Null where there is no filter, or each step costs 1. Equal expressions are the same object.
struct WalkPlan {
  const Expression* filter = nullptr;
  const Expression* weight = nullptr;
  // As in WalkRule.
  const Expression* other_weight = nullptr;
  bool is_one_way = false;
  bool other_is_for_loops = false;
  friend bool operator==(const WalkPlan&, const WalkPlan&) = default;
};

// Null where the layer must close the step. A way that StepPlan::walk rules out for all tables
// copies the other, so that searches in opposite directions share a layer.
struct TablePlan {
  std::optional<WalkPlan> forward;
  std::optional<WalkPlan> reverse;
};

bool reads_vertices(const TablePlan& table);

// Rules with their expressions analysed: the recipe for one layer.
struct StepPlan {
  graph::Walk walk = graph::Walk::kNone;
  std::vector<TablePlan> tables;
  std::vector<const Expression*> vertex_filters;  // by vertex table; each may be null
  double null_cost = 1;
  bool allow_negative = false;
  // False if further filters are tested on demand, which may close the steps that have bad costs.
  bool checks_costs = true;
  // False where row security may hide a vertex that a foreign key vouches for.
  bool trusts_foreign_keys = true;

  bool has_weights() const;
  bool has_filters() const;
  bool has_vertex_filters() const;
  bool has_expressions() const { return has_weights() || has_filters(); }

  // Whether the layer says anything of a table's edges, and whether that depends on their rows.
  bool covers(std::size_t table) const;
  bool reads_rows(std::size_t table) const;
  bool needs_layer() const;

  graph::CostsPerEdge costs_per_edge() const;

  // A weight must not raise an error for an edge that is not in the graph. This tells whether that
  // takes a look at the vertex table of one end.
  bool must_check_vertex(const Schema& schema, std::size_t table, End end) const;

  // Whether a change to a vertex can change what the layer says of its edges.
  bool depends_on_vertices(const Schema& schema) const;

  bool has_weight_that_can_raise() const;
  bool can_raise() const;  // a weight or a filter

  // Each once.
  std::vector<const Expression*> expressions() const;

  StepPlan weights_only() const;
  StepPlan filters_only() const;

  // Identifies the layer among those of one image, if it met no NULL weight.
  std::string key(const Schema& schema) const;

  // What to add to key() if it did.
  std::string null_key() const;

  // For people.
  std::string describe() const;
};

// Every step is open, at a cost of 1.
StepPlan plan_without_expressions(const Schema& schema);

// A NaN that no arithmetic gives. It stands for a NULL weight until a plan has said what that
// costs.
inline constexpr auto kNullWeight = std::bit_cast<double>(std::uint64_t{0x7FF8'0000'4E55'4C4C});

inline bool is_null_weight(double cost) {
  return std::bit_cast<std::uint64_t>(cost) == std::bit_cast<std::uint64_t>(kNullWeight);
}

}  // namespace pg_paths::store
