#include "store/read/read_plan.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "base/lru.h"
#include "pg/built_in.h"
#include "pg/session_settings.h"
#include "pg/sql_text.h"

extern "C" {
#include "miscadmin.h"
#include "storage/lmgr.h"
}

namespace pg_paths::store {
namespace {

// Never destroyed, since that would be after the backend has shut down.
Lru<std::shared_ptr<const ReadPlan>>& remembered() {
  constexpr std::size_t kMostPlans = 32;
  static auto* const plans = new Lru<std::shared_ptr<const ReadPlan>>(kMostPlans);
  return *plans;
}

double null_cost(const Rules& rules) {
  if (rules.null_weight == NullWeight::kError) return kNullWeight;
  return rules.null_weight == NullWeight::kClosed ? graph::kClosed : rules.default_weight;
}

graph::Walk walk_of(const std::vector<EdgeRules>& edges) {
  bool forward = false;
  bool reverse = false;
  for (const EdgeRules& table : edges) {
    forward |= table.forward.has_value();
    reverse |= table.reverse.has_value();
  }
  if (forward) return reverse ? graph::Walk::kBoth : graph::Walk::kForward;
  return reverse ? graph::Walk::kReverse : graph::Walk::kNone;
}

// Every partition, and all behind views and sub-selects. False if that brought an invalidation.
bool lock_tables(const QueryTraits& traits, const pg::CatalogWatch& watch) {
  pg::call([&] {
    for (const Oid view : traits.views) LockRelationOid(view, AccessShareLock);
    for (const Oid table : traits.tables) LockRelationOid(table, AccessShareLock);
  });
  return watch.is_current();
}

Rules narrow(Rules rules, Coverage coverage) {
  if (coverage == Coverage::kAll) return rules;
  rules.vertex_filters.clear();
  for (EdgeRules& table : rules.edges) {
    for (std::optional<WalkRule>* way : {&table.forward, &table.reverse}) {
      if (!*way) continue;
      (*way)->filter.reset();
      if (coverage == Coverage::kNothing) *way = WalkRule{};
    }
  }
  return rules;
}

}  // namespace

SourcePlans::SourcePlans(std::shared_ptr<const Schema> resolved, bool needs_rows, Reader reader)
    : schema(std::move(resolved)), needs_edge_rows(needs_rows) {
  const auto add = [this](const SourcePlan& source) {
    traits.add(source.traits());
    watch.add(source.watch());
    key += source.fingerprint();
  };
  for (const KeySpace& space : schema->spaces) {
    key += "space ";
    for (const KeySpace& part : space.compared()) {
      key += std::to_string(part.type) + " " + std::to_string(part.collation) + " ";
      traits.is_built_in &= pg::call([&] { return pg::has_built_in_support(part.type); });
    }
  }
  for (const VertexTable& table : schema->vertex_tables) {
    key += "vertices " + std::to_string(table.space) + " ";
    add(vertices.emplace_back(*schema, table, reader));
  }
  for (const EdgeTable& table : schema->edge_tables) {
    key += "edges " + std::to_string(table.source.space) + " " +
           std::to_string(table.target.space) + " ";
    add(edges.emplace_back(*schema, table, reader, needs_edge_rows));
  }
  if (!traits.is_built_in) key += for_own_role();
}

std::shared_ptr<const ReadPlan> ReadPlan::get(const GraphRequest& request) {
  const pg::SessionKey session;
  const auto settings = pg::HeededSettings::current();
  const auto recall = [&](auto fits) -> std::shared_ptr<const ReadPlan> {
    const auto* found = remembered().find([&](const std::shared_ptr<const ReadPlan>& plan) {
      const SourcePlans& sources = plan->sources();
      return sources.schema == request.schema &&
             sources.needs_edge_rows == request.needs_edge_rows && fits(*plan) &&
             sources.session == session && sources.settings == settings;
    });
    return found != nullptr ? *found : nullptr;
  };

  std::shared_ptr<const ReadPlan> plan =
      recall([&](const ReadPlan& known) { return known.rules_ == request.rules; });
  if (plan && lock_tables(plan->traits_, plan->watch_)) {
    plan->check_privileges();
    return plan;
  }
  remembered().erase_if([](const auto& known) { return !known->watch_.is_current(); });

  plan = recall([](const ReadPlan&) { return true; });
  std::shared_ptr<const SourcePlans> sources = plan ? plan->sources_ : nullptr;
  if (!sources || !lock_tables(sources->traits, sources->watch)) {
    sources = std::make_shared<const SourcePlans>(request.schema, request.needs_edge_rows);
  }
  plan = std::make_shared<const ReadPlan>(std::move(sources), request.rules);
  if (!plan->traits_.has_session_literal) remembered().put(plan);
  return plan;
}

ReadPlan::ReadPlan(std::shared_ptr<const SourcePlans> sources, std::vector<Rules> rules)
    : sources_(std::move(sources)), rules_(std::move(rules)), user_(GetUserId()) {
  for (std::size_t i = 0; i < rules_.size(); ++i) plans_.push_back(make_plan(i));
  summarise();
  check_privileges();
}

ReadPlan::ReadPlan(std::shared_ptr<const SourcePlans> sources, Oid user, StepPlan plan,
                   const std::vector<std::shared_ptr<const Expression>>& expressions)
    : sources_(std::move(sources)), rules_(1), user_(user), plans_{std::move(plan)} {
  for (const auto& expression : expressions) expressions_.push_back({{}, 0, expression});
  summarise();
}

std::shared_ptr<const ReadPlan> ReadPlan::narrowed(std::span<const Coverage> coverage) const {
  auto less = std::make_shared<ReadPlan>(*this);
  for (std::size_t i = 0; i < plans_.size(); ++i) {
    less->rules_[i] = narrow(rules_[i], coverage[i]);
    less->plans_[i] = narrow(plans_[i], coverage[i]);
  }
  less->summarise();
  return less;
}

const Expression* ReadPlan::analyse(const std::optional<std::string>& text,
                                    const Expression::Role& role, const Scope& scope,
                                    std::size_t rules) {
  if (!text) return nullptr;
  const auto find = [&](auto matches) -> const Expression* {
    for (const Analysed& known : expressions_) {
      if (known.expression->role() == role && known.scope.table == scope.table && matches(known)) {
        return known.expression.get();
      }
    }
    return nullptr;
  };
  const bool with_ends = scope.kind != Scope::Kind::kVertex && Expression::may_read_vertices(*text);
  const Expression* same = find([&](const Analysed& known) {
    return known.rules == rules && known.expression->text() == *text &&
           (known.scope.kind == scope.kind || !with_ends);
  });
  if (same != nullptr) return same;

  const NameResolver names(*schema(), scope, rules_[rules].parameters);
  auto expression =
      std::make_shared<const Expression>(*text, role, names, names.from_clause(with_ends));
  same = find([&](const Analysed& known) {
    return known.expression->fingerprint() == expression->fingerprint();
  });
  if (same != nullptr) return same;
  expressions_.push_back({scope, rules, std::move(expression)});
  return expressions_.back().expression.get();
}

StepPlan ReadPlan::make_plan(std::size_t position) {
  using Result = Expression::Result;
  const Schema& graph = *schema();
  const Rules& rules = rules_[position];
  if (rules.edges.size() != graph.edge_tables.size() ||
      rules.vertex_filters.size() > graph.vertex_tables.size()) {
    throw std::logic_error("the rules do not fit the graph");
  }
  StepPlan plan;
  plan.walk = walk_of(rules.edges);
  plan.null_cost = null_cost(rules);
  plan.allow_negative = rules.allow_negative;
  plan.trusts_foreign_keys =
      std::all_of(sources_->vertices.begin(), sources_->vertices.end(),
                  [](const SourcePlan& source) { return source.traits().repeatable; });

  const Expression::Role filter{"edge_filter", Result::kCondition};
  const Expression::Role weight{rules.weight_name,
                                rules.allow_times ? Result::kCostOrTime : Result::kCost};
  for (std::size_t table = 0; table < rules.edges.size(); ++table) {
    pg::check_interrupts();
    const auto plan_way = [&](const std::optional<WalkRule>& rule,
                              Scope::Kind kind) -> std::optional<WalkPlan> {
      if (!rule) return std::nullopt;
      // The same text in both roles is one expression, and so takes half the room.
      const std::optional<std::string> opposite =
          rule->other_weight ? rule->other_weight
                             : rules.edges[table].forward.value_or(WalkRule{}).weight;
      const bool is_second = rule->is_reverse_weight && rule->weight != opposite;
      const Expression::Role second{
          rules.weight_name == "weight" ? "reverse_weight" : rules.weight_name, weight.result};
      const bool is_one_way = rules.one_way && rule->weight;
      return WalkPlan{analyse(rule->filter, filter, {kind, table}, position),
                      analyse(rule->weight, is_second ? second : weight, {kind, table}, position),
                      is_one_way ? analyse(rule->other_weight, is_second ? weight : second,
                                           {kind, table}, position)
                                 : nullptr,
                      is_one_way, is_one_way && rule->other_is_for_loops};
    };
    TablePlan ways{plan_way(rules.edges[table].forward, Scope::Kind::kForwardStep),
                   plan_way(rules.edges[table].reverse, Scope::Kind::kReverseStep)};
    if (plan.walk == graph::Walk::kForward) ways.reverse = ways.forward;
    if (plan.walk == graph::Walk::kReverse) ways.forward = ways.reverse;
    if (plan.walk == graph::Walk::kNone) ways = {WalkPlan{}, WalkPlan{}};
    plan.tables.push_back(ways);
  }
  plan.vertex_filters.resize(graph.vertex_tables.size());
  for (std::size_t table = 0; table < rules.vertex_filters.size(); ++table) {
    plan.vertex_filters[table] =
        analyse(rules.vertex_filters[table], {"vertex_filter", Result::kCondition},
                {Scope::Kind::kVertex, table}, position);
  }
  return plan;
}

void ReadPlan::summarise() {
  const Schema& graph = *schema();
  traits_ = sources_->traits;
  watch_ = {};
  watch_.add(sources_->watch);
  for (const StepPlan& plan : plans_) {
    for (const Expression* expression : plan.expressions()) {
      traits_.add(expression->traits());
      watch_.add(expression->watch());
    }
  }

  // An open graph keeps its schema, so the names in that count too.
  key_ =
      topology_key() + pg::quote_name(graph.name.value_or("")) + (needs_edge_rows() ? " rows" : "");
  // Row security shows in nothing else, and a graph that was read without it holds hidden rows.
  if (!is_repeatable()) key_ += " unrepeatable";
  const auto add_names = [this](const auto& tables) {
    for (const auto& table : tables) {
      key_ += pg::quote_name(table.prefix) + " " + table.rows.from_item;
      for (const Column& column : table.rows.columns) key_ += " " + pg::quote_name(column.name);
    }
  };
  add_names(graph.vertex_tables);
  add_names(graph.edge_tables);
  for (const StepPlan& plan : plans_) {
    key_ += " " + std::to_string(static_cast<int>(plan.walk)) + (plan.allow_negative ? "-" : "+") +
            (plan.checks_costs ? "!" : "?") + plan.key(graph) + plan.null_key() + ";";
  }
}

void ReadPlan::check_privileges() const {
  for (const SourcePlan& source : sources_->vertices) source.check_privileges();
  for (const SourcePlan& source : sources_->edges) source.check_privileges();
  for (const Analysed& known : expressions_) known.expression->check_privileges();
}

bool ReadPlan::has_plain_rows() const {
  const auto is_plain = [](const SourcePlan& source) { return source.is_plain(); };
  return sources_->traits.repeatable &&
         std::all_of(sources_->vertices.begin(), sources_->vertices.end(), is_plain) &&
         std::all_of(sources_->edges.begin(), sources_->edges.end(), is_plain);
}

bool ReadPlan::can_raise() const {
  return std::ranges::any_of(plans_, &StepPlan::can_raise);
}

bool ReadPlan::is_trackable() const {
  return has_plain_rows() && std::all_of(plans_.begin(), plans_.end(), is_row_by_row);
}

bool is_row_by_row(const StepPlan& plan) {
  const std::vector<const Expression*> expressions = plan.expressions();
  return std::all_of(expressions.begin(), expressions.end(), [](const Expression* expression) {
    return expression->traits().repeatable && expression->traits().tables.empty();
  });
}

bool is_built_in(const StepPlan& plan) {
  return std::ranges::all_of(plan.expressions(),
                             [](const Expression* each) { return each->traits().is_built_in; });
}

bool weights_bound_filtered_costs(const StepPlan& plan) {
  return std::none_of(plan.tables.begin(), plan.tables.end(), [](const TablePlan& ways) {
    return ways.forward && ways.reverse && ways.forward->filter != ways.reverse->filter &&
           ways.forward->weight != ways.reverse->weight;
  });
}

StepPlan narrow(const StepPlan& plan, Coverage coverage) {
  if (coverage == Coverage::kAll) return plan;
  StepPlan less = plan.weights_only();
  if (coverage == Coverage::kNothing) {
    less = less.filters_only();
    less.null_cost = 1;
  }
  less.checks_costs = !less.has_weights() || !plan.has_filters();
  return less;
}

}  // namespace pg_paths::store
