#include "store/turns/turn_plan.h"

#include <algorithm>
#include <set>

#include "base/letter_case.h"
#include "store/model/side_rules.h"

namespace pg_paths::store {
namespace {

bool may_name_via(const std::optional<std::string>& text) {
  return text && folded(*text).find("via") != std::string::npos;
}

// The key spaces of the vertices at which a table's steps start or end.
std::set<std::size_t> spaces_at(const GraphRequest& request, std::size_t table, bool at_start) {
  const EdgeTable& edges = request.schema->edge_tables[table];
  std::set<std::size_t> spaces;
  for (const Rules& rules : request.rules) {
    if (rules.edges[table].forward) spaces.insert((at_start ? edges.source : edges.target).space);
    if (rules.edges[table].reverse) spaces.insert((at_start ? edges.target : edges.source).space);
  }
  return spaces;
}

std::set<TurnTables> meetings(const GraphRequest& request, bool with_via) {
  const Schema& schema = *request.schema;
  std::set<TurnTables> found;
  for (std::size_t earlier = 0; earlier < schema.edge_tables.size(); ++earlier) {
    for (const std::size_t space : spaces_at(request, earlier, false)) {
      const std::vector<std::size_t>& vertex_tables = schema.spaces[space].vertex_tables;
      for (std::size_t later = 0; later < schema.edge_tables.size(); ++later) {
        pg::check_interrupts();
        if (!spaces_at(request, later, true).contains(space)) continue;
        if (!with_via || vertex_tables.empty()) found.insert({later, earlier, std::nullopt});
        for (const std::size_t via : vertex_tables) {
          if (with_via) found.insert({later, earlier, via});
        }
      }
    }
  }
  return found;
}

}  // namespace

TurnPlan::TurnPlan(const TurnOptions& options, GraphRequest& request)
    : has_weights_(options.weight),
      reads_via_(may_name_via(options.filter) || may_name_via(options.weight)) {
  const Schema& schema = *request.schema;
  for (const TurnTables& tables : meetings(request, reads_via_)) analyse(options, schema, tables);
  // A mistake in the text shows even where no two steps can meet.
  if (expressions_.empty() && !schema.edge_tables.empty()) {
    const bool has_via = reads_via_ && !schema.vertex_tables.empty();
    analyse(options, schema, {0, 0, has_via ? std::optional<std::size_t>(0) : std::nullopt});
  }
  request.needs_edge_rows = true;

  order_ = common_order(schema);
  if (!order_) return;
  if (has_weights_) order_->certain.reset();
  const auto add_values = [&](const std::string& sql) {
    if (value_rules_.emplace(sql, request.rules.size()).second) {
      request.rules.push_back(value_rules(request.rules, sql));
    }
  };
  add_values(order_->departures);
  for (const auto& limit : {order_->earliest, order_->latest, order_->certain}) {
    if (limit) add_values(limit->values);
  }
}

void TurnPlan::analyse(const TurnOptions& options, const Schema& schema, const TurnTables& tables) {
  pg::check_interrupts();
  const TurnNames names(schema, tables, options.parameters);
  const auto analysed = [&](const std::optional<std::string>& text, const Expression::Role& role) {
    std::unique_ptr<const Expression> expression;
    if (text) {
      expression = std::make_unique<const Expression>(*text, role, names, names.from_clause());
      expression->check_privileges();
    }
    return expression;
  };
  Expressions& made = expressions_[tables];
  made.filter = analysed(options.filter, {"turn_filter", Expression::Result::kCondition});
  made.weight = analysed(options.weight, {"turn_weight", Expression::Result::kCost});
}

std::optional<OrderPlan> TurnPlan::common_order(const Schema& schema) const {
  std::optional<OrderPlan> common;
  for (const auto& [tables, own] : expressions_) {
    if (!own.filter) return std::nullopt;
    const std::optional<OrderPlan> order =
        plan_order(*own.filter, schema.edge_tables[tables.later].rows,
                   schema.edge_tables[tables.earlier].rows);
    if (!order || (common && common != order)) return std::nullopt;
    common = order;
  }
  return common;
}

search::TurnOrder TurnPlan::order(OpenGraph& graph) const {
  if (!order_) return {};
  const auto values = [&](const std::string& sql) { return &graph.graph(value_rules_.at(sql)); };
  const auto limit =
      [&](const std::optional<OrderPlan::Limit>& planned) -> search::TurnOrder::Limit {
    if (!planned) return {};
    return {values(planned->values), planned->offset, planned->is_strict};
  };
  search::TurnOrder order{values(order_->departures), limit(order_->earliest),
                          limit(order_->latest),      limit(order_->certain),
                          order_->is_descending,      order_->exact_below};
  if (order_->midnight_margin > 0) {
    constexpr double kDay = 86'400;
    order.lowest_known = order_->midnight_margin;
    order.highest_known = kDay - order_->midnight_margin - 1;
  }
  return order;
}

}  // namespace pg_paths::store
