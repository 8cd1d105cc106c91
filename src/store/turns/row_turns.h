#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>

#include "store/turns/turn_plan.h"
#include "store/turns/turn_rows.h"

namespace pg_paths::store {

// The turns of an open graph, as a TurnPlan's expressions judge them.
class RowTurns final : public search::Turns {
 public:
  // `graph` was opened with `request`, and must outlive this, as must the context. Sub-selects run
  // as part of the statement that `call` belongs to.
  RowTurns(std::shared_ptr<const TurnPlan> plan, const GraphRequest& request, OpenGraph& graph,
           FunctionCallInfo call, Context& context);

  double cost(graph::Step earlier, graph::VertexId via, graph::Step later) override;
  bool has_weights() const override { return plan_->has_weights(); }
  search::TurnOrder order() const override { return plan_->order(graph_); }

 private:
  struct Evaluators {
    std::optional<Evaluator> filter;
    std::optional<Evaluator> weight;
    const Expression* weight_expression = nullptr;
  };

  ColumnSet columns_read(TurnTables::Position position, std::size_t table) const;
  Evaluators& evaluators(const TurnTables& tables);
  [[noreturn]] void refuse_weight(const Expression& weight, double cost, graph::Step earlier,
                                  graph::VertexId via, graph::Step later) const;

  std::shared_ptr<const TurnPlan> plan_;
  std::shared_ptr<const ReadPlan> read_plan_;
  OpenGraph& graph_;
  std::shared_ptr<pg::Resources> resources_;
  std::map<TurnTables, Evaluators> evaluators_;
  std::deque<EdgeRowFinder> earlier_rows_;  // each of the three by table
  std::deque<EdgeRowFinder> later_rows_;
  std::deque<std::optional<VertexRowFinder>> via_rows_;
};

}  // namespace pg_paths::store
