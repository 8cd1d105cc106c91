#include "store/read/step_plan.h"

#include <algorithm>

namespace pg_paths::store {
namespace {

template <typename Test>
bool any_walk(const TablePlan& table, Test test) {
  return (table.forward && test(*table.forward)) || (table.reverse && test(*table.reverse));
}

template <typename Test>
bool any_walk(const std::vector<TablePlan>& tables, Test test) {
  return std::any_of(tables.begin(), tables.end(),
                     [&](const TablePlan& table) { return any_walk(table, test); });
}

template <typename Change>
StepPlan with_each_walk(StepPlan plan, Change change) {
  for (TablePlan& table : plan.tables) {
    if (table.forward) change(*table.forward);
    if (table.reverse) change(*table.reverse);
  }
  return plan;
}

bool has_raising_weight(const WalkPlan& way) {
  return (way.weight != nullptr && way.weight->can_raise()) ||
         (way.other_weight != nullptr && way.other_weight->can_raise());
}

std::string key_of(const Expression* expression) {
  if (expression == nullptr) return "-";
  return std::to_string(expression->fingerprint().size()) + ":" + expression->fingerprint();
}

std::string weight_key(const WalkPlan& way) {
  if (!way.is_one_way) return key_of(way.weight);
  return (way.other_is_for_loops ? "l" : "o") + key_of(way.weight) + key_of(way.other_weight);
}

}  // namespace

StepPlan plan_without_expressions(const Schema& schema) {
  StepPlan plan;
  plan.walk = graph::Walk::kBoth;
  plan.tables.assign(schema.edge_tables.size(), {WalkPlan{}, WalkPlan{}});
  plan.vertex_filters.resize(schema.vertex_tables.size());
  return plan;
}

bool StepPlan::has_weights() const {
  return any_walk(tables, [](const WalkPlan& way) { return way.weight != nullptr; });
}

bool StepPlan::has_vertex_filters() const {
  return std::any_of(vertex_filters.begin(), vertex_filters.end(),
                     [](const Expression* filter) { return filter != nullptr; });
}

bool StepPlan::has_filters() const {
  return has_vertex_filters() ||
         any_walk(tables, [](const WalkPlan& way) { return way.filter != nullptr; });
}

bool StepPlan::covers(std::size_t table) const {
  return has_weights() || tables[table].forward != WalkPlan{} ||
         tables[table].reverse != WalkPlan{};
}

bool StepPlan::reads_rows(std::size_t table) const {
  return any_walk(tables[table], [](const WalkPlan& way) { return way != WalkPlan{}; });
}

bool StepPlan::needs_layer() const {
  for (std::size_t table = 0; table < tables.size(); ++table) {
    if (covers(table)) return true;
  }
  return has_vertex_filters();
}

graph::CostsPerEdge StepPlan::costs_per_edge() const {
  if (!has_weights()) return graph::CostsPerEdge::kNone;
  const bool differ = std::any_of(tables.begin(), tables.end(), [](const TablePlan& table) {
    return table.forward && table.reverse &&
           (table.forward->weight != table.reverse->weight ||
            table.forward->other_weight != table.reverse->other_weight);
  });
  return differ ? graph::CostsPerEdge::kTwo : graph::CostsPerEdge::kOne;
}

bool StepPlan::must_check_vertex(const Schema& schema, std::size_t table, End end) const {
  const EdgeEnd& edge_end = end_of(schema.edge_tables[table], end);
  if (!any_walk(tables[table], has_raising_weight) ||
      schema.spaces[edge_end.space].vertex_tables.empty()) {
    return false;
  }
  return has_vertex_filters() || !edge_end.has_foreign_key || !trusts_foreign_keys;
}

bool StepPlan::depends_on_vertices(const Schema& schema) const {
  for (std::size_t table = 0; table < tables.size(); ++table) {
    if (must_check_vertex(schema, table, End::kSource) ||
        must_check_vertex(schema, table, End::kTarget)) {
      return true;
    }
  }
  return std::any_of(tables.begin(), tables.end(), reads_vertices);
}

bool reads_vertices(const TablePlan& table) {
  return any_walk(table, [](const WalkPlan& way) {
    return (way.filter && way.filter->reads_vertices()) ||
           (way.weight && way.weight->reads_vertices()) ||
           (way.other_weight && way.other_weight->reads_vertices());
  });
}

bool StepPlan::has_weight_that_can_raise() const {
  return any_walk(tables, has_raising_weight);
}

bool StepPlan::can_raise() const {
  return std::ranges::any_of(expressions(), &Expression::can_raise);
}

std::vector<const Expression*> StepPlan::expressions() const {
  std::vector<const Expression*> found;
  const auto add = [&found](const Expression* expression) {
    if (expression != nullptr && std::find(found.begin(), found.end(), expression) == found.end()) {
      found.push_back(expression);
    }
  };
  any_walk(tables, [&](const WalkPlan& way) {
    add(way.weight);
    add(way.other_weight);
    add(way.filter);
    return false;
  });
  std::for_each(vertex_filters.begin(), vertex_filters.end(), add);
  return found;
}

StepPlan StepPlan::weights_only() const {
  StepPlan plan = with_each_walk(*this, [](WalkPlan& way) { way.filter = nullptr; });
  std::fill(plan.vertex_filters.begin(), plan.vertex_filters.end(), nullptr);
  return plan;
}

StepPlan StepPlan::filters_only() const {
  return with_each_walk(*this, [](WalkPlan& way) { way = {way.filter}; });
}

std::string StepPlan::key(const Schema& schema) const {
  std::string text;
  for (std::size_t table = 0; table < tables.size(); ++table) {
    for (const std::optional<WalkPlan>& way : {tables[table].forward, tables[table].reverse}) {
      text += way ? key_of(way->filter) + weight_key(*way) : "x";
    }
    for (const End end : {End::kSource, End::kTarget}) {
      text += must_check_vertex(schema, table, end) ? 'c' : '-';
    }
  }
  for (const Expression* filter : vertex_filters) text += key_of(filter);
  return text;
}

std::string StepPlan::null_key() const {
  return " null " + std::to_string(std::bit_cast<std::uint64_t>(null_cost));
}

std::string StepPlan::describe() const {
  std::vector<std::string> parts;
  for (const Expression* expression : expressions()) {
    std::string part = expression->role().name + ": " + expression->text();
    if (std::find(parts.begin(), parts.end(), part) == parts.end())
      parts.push_back(std::move(part));
  }
  if (any_walk(tables, [](const WalkPlan& way) { return way.is_one_way; }))
    parts.emplace_back("one_way");
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : "; ") + part;
  return text;
}

}  // namespace pg_paths::store
