#pragma once

// Which steps a search may take and what they cost, as SQL expressions.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/model/schema.h"

namespace pg_paths::store {

// One way of walking the rows of one edge table. In the expressions a bare column or `e.` is the
// edge's, `src.` the vertex being left and `dst.` the one being entered. A column that only other
// tables of the graph have is NULL.
struct WalkRule {
  std::optional<std::string> filter;
  std::optional<std::string> weight;  // null: each step costs 1
  bool is_reverse_weight = false;     // for messages
  // Under Rules::one_way, the cost of the road's other way, which counts if it is open and lower.
  std::optional<std::string> other_weight = std::nullopt;
  bool other_is_for_loops = false;  // a self-loop is one step, whichever way it is walked
  friend bool operator==(const WalkRule&, const WalkRule&) = default;
};

// Null where the table may not be walked that way.
struct EdgeRules {
  std::optional<WalkRule> forward;
  std::optional<WalkRule> reverse;
  friend bool operator==(const EdgeRules&, const EdgeRules&) = default;
};

// The value of a `$n` in the expressions, as the type's input function reads it. One of type
// `unknown` takes its type from where it stands.
struct Parameter {
  Oid type;
  std::optional<std::string> value;
  friend bool operator==(const Parameter&, const Parameter&) = default;
};

enum class NullWeight : std::uint8_t { kDefault, kClosed, kError };

struct Rules {
  std::vector<EdgeRules> edges;  // one for each edge table
  // Empty, or one for each vertex table. A bare column or `v.` is the vertex's.
  std::vector<std::optional<std::string>> vertex_filters;
  std::vector<Parameter> parameters;
  bool one_way = false;  // a negative weight closes the step
  NullWeight null_weight = NullWeight::kDefault;
  double default_weight = 1;
  bool allow_negative = false;
  // A weight may be a time, date or timestamp, and then counts as its epoch seconds.
  bool allow_times = false;
  // What messages call the weight.
  std::string weight_name = "weight";
  friend bool operator==(const Rules&, const Rules&) = default;
};

// The arguments of the SQL functions that bear on steps.
struct StepOptions {
  Direction direction = Direction::kOutbound;
  std::optional<std::string> weight;
  std::optional<std::string> reverse_weight;
  bool one_way = false;
  std::optional<double> default_weight = 1;
  std::optional<std::string> edge_filter;
  std::optional<std::string> vertex_filter;
  std::optional<std::vector<std::string>> labels;
  bool allow_negative = false;
};

Rules make_rules(const Schema& schema, const StepOptions& options);

}  // namespace pg_paths::store
