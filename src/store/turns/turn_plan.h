#pragma once

// turn_filter and turn_weight: expressions on two consecutive edges and the vertex between them.
//
// A TurnPlan analyses them before the graph is opened, and adds to the request what they will need.
// RowTurns then runs them, with the caller's rights, on the rows of just those turns that the
// search asks about. Nothing that they give is shared, or kept beyond the call.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "search/core/turns.h"
#include "store/model/open_graph.h"
#include "store/turns/order_plan.h"
#include "store/turns/turn_names.h"

namespace pg_paths::store {

struct TurnOptions {
  std::optional<std::string> filter;
  std::optional<std::string> weight;
  std::vector<Parameter> parameters;
};

class TurnPlan {
 public:
  struct Expressions {
    std::unique_ptr<const Expression> filter;
    std::unique_ptr<const Expression> weight;
  };

  // `request` must already have the rules of every graph whose steps are searched.
  TurnPlan(const TurnOptions& options, GraphRequest& request);

  // For each combination of tables in which two steps can meet.
  const std::map<TurnTables, Expressions>& expressions() const { return expressions_; }

  bool has_weights() const { return has_weights_; }
  bool reads_via() const { return reads_via_; }

  // `graph` was opened with the request.
  search::TurnOrder order(OpenGraph& graph) const;

 private:
  void analyse(const TurnOptions& options, const Schema& schema, const TurnTables& tables);
  std::optional<OrderPlan> common_order(const Schema& schema) const;

  bool has_weights_;
  bool reads_via_;
  std::map<TurnTables, Expressions> expressions_;
  std::optional<OrderPlan> order_;
  std::map<std::string, std::size_t> value_rules_;  // positions in the request, by their SQL
};

}  // namespace pg_paths::store
