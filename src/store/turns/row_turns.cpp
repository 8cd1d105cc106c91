#include "store/turns/row_turns.h"

#include <array>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "store/model/element_names.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace pg_paths::store {
namespace {

// About how many turns a search judges. The planner weighs hashing a sub-select against it.
constexpr double kExpectedTurns = 2000;

}  // namespace

RowTurns::RowTurns(std::shared_ptr<const TurnPlan> plan, const GraphRequest& request,
                   OpenGraph& graph, FunctionCallInfo call, Context& context)
    : plan_(std::move(plan)),
      read_plan_(ReadPlan::get(request)),
      graph_(graph),
      resources_(pg::Resources::for_statement(pg::statement_of(call))) {
  for (const SourcePlan& source : read_plan_->sources().edges) {
    earlier_rows_.emplace_back(source, columns_read(TurnTables::kEarlier, source.table()),
                               *resources_, context);
    later_rows_.emplace_back(source, columns_read(TurnTables::kLater, source.table()), *resources_,
                             context);
  }
  const ReadTask task{*read_plan_, {}, *resources_, kExpectedTurns};
  for (const SourcePlan& source : read_plan_->sources().vertices) {
    const ColumnSet columns = columns_read(TurnTables::kVia, source.table());
    std::optional<VertexRowFinder>& finder = via_rows_.emplace_back();
    if (!columns.empty()) finder.emplace(task, source.table(), columns, context);
  }
}

ColumnSet RowTurns::columns_read(TurnTables::Position position, std::size_t table) const {
  ColumnSet columns;
  for (const auto& [tables, own] : plan_->expressions()) {
    const std::array<std::optional<std::size_t>, 3> from{tables.later, tables.earlier, tables.via};
    if (from.at(position) != table) continue;
    if (own.filter) own.filter->formula().add_columns(position, columns);
    if (own.weight) own.weight->formula().add_columns(position, columns);
  }
  return columns;
}

RowTurns::Evaluators& RowTurns::evaluators(const TurnTables& tables) {
  const auto [entry, is_new] = evaluators_.try_emplace(tables);
  Evaluators& found = entry->second;
  if (is_new) {
    const TurnPlan::Expressions& own = plan_->expressions().at(tables);
    if (own.filter) found.filter.emplace(own.filter->formula(), *resources_, kExpectedTurns);
    if (own.weight) found.weight.emplace(own.weight->formula(), *resources_, kExpectedTurns);
    found.weight_expression = own.weight.get();
  }
  return found;
}

double RowTurns::cost(graph::Step earlier, graph::VertexId via, graph::Step later) {
  const TurnTables tables{graph_.edge_table(edge_of(later)), graph_.edge_table(edge_of(earlier)),
                          plan_->reads_via() ? graph_.vertex_table(via) : std::nullopt};
  std::array<const TableRow*, 3> rows{later_rows_[tables.later].find(graph_, edge_of(later)),
                                      earlier_rows_[tables.earlier].find(graph_, edge_of(earlier))};
  if (tables.via) {
    std::optional<VertexRowFinder>& finder = via_rows_[*tables.via];
    if (finder) rows[TurnTables::kVia] = finder->find(graph_, via);
  }

  Evaluators& own = evaluators(tables);
  if (own.filter && !is_true((*own.filter)(rows.data()))) return graph::kClosed;
  if (!own.weight) return 0;
  const double cost =
      cost_of(own.weight_expression->weight_type(), (*own.weight)(rows.data())).value_or(0);
  if (!(cost >= 0)) refuse_weight(*own.weight_expression, cost, earlier, via, later);
  return cost;
}

void RowTurns::refuse_weight(const Expression& weight, double cost, graph::Step earlier,
                             graph::VertexId via, graph::Step later) const {
  std::string vertex;
  append_vertex_name(graph_, via, vertex);
  std::string turn = "the turn at " + in_quotes(vertex);
  std::string from;
  std::string to;
  if (append_edge_name(graph_, edge_of(earlier), from) &&
      append_edge_name(graph_, edge_of(later), to)) {
    turn += " from edge " + in_quotes(from) + " to edge " + in_quotes(to);
  }
  throw Error(sqlstate::kInvalidParameterValue,
              "turn_weight " + in_quotes(weight.text()) + " is " +
                  pg::output_text(Float8GetDatum(cost), FLOAT8OID) + " for " + turn,
              "A turn costs 0 or more. To forbid one, give it 'Infinity' or use turn_filter.");
}

}  // namespace pg_paths::store
