#include "store/read/read_plan.h"

#include <algorithm>
#include <list>
#include <stdexcept>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/sql_text.h"

extern "C" {
#include "catalog/pg_class.h"
#include "miscadmin.h"
#include "parser/parse_expr.h"
#include "parser/parser.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

constexpr std::size_t kMostRemembered = 32;

// Most recently used first. Never destroyed, since that would be after the backend has shut down.
std::list<std::shared_ptr<const ReadPlan>>& remembered() {
  static auto* const read_plans = new std::list<std::shared_ptr<const ReadPlan>>();
  return *read_plans;
}

// Those that change what the same text means.
std::array<bool, 3> parser_settings() {
  return {standard_conforming_strings, Transform_null_equals, Array_nulls};
}

bool stores_its_rows(Oid relation) {
  if (!OidIsValid(relation)) return false;
  const std::vector<Oid> family = pg::table_family(relation);
  return std::all_of(family.begin(), family.end(), [](Oid member) {
    const char kind = pg::call([&] { return get_rel_relkind(member); });
    return kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_MATVIEW;
  });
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

std::string numbers(std::initializer_list<std::int64_t> values) {
  std::string text;
  for (const std::int64_t value : values) text += std::to_string(value) + " ";
  return text;
}

}  // namespace

std::shared_ptr<const ReadPlan> ReadPlan::get(const GraphRequest& request) {
  auto& read_plans = remembered();
  const auto found = std::find_if(read_plans.begin(), read_plans.end(), [&](const auto& read_plan) {
    return read_plan->serves(request);
  });
  if (found != read_plans.end()) {
    read_plans.splice(read_plans.begin(), read_plans, found);
    std::shared_ptr<const ReadPlan> read_plan = read_plans.front();
    // This locks the tables behind views and sub-selects, which may bring news.
    read_plan->check_privileges();
    if (read_plan->generation_ == pg::catalog_generation()) return read_plan;
  }
  read_plans.remove_if(
      [](const auto& old) { return old->generation_ != pg::catalog_generation(); });

  auto read_plan = std::make_shared<const ReadPlan>(request);
  read_plan->check_privileges();
  if (!read_plan->has_session_literal_) read_plans.push_front(read_plan);
  if (read_plans.size() > kMostRemembered) read_plans.pop_back();
  return read_plan;
}

// The schema object stands for the search path too.
bool ReadPlan::serves(const GraphRequest& request) const {
  return request.schema == request_.schema && generation_ == pg::catalog_generation() &&
         user_ == GetUserId() && parser_settings_ == parser_settings() &&
         request.needs_edge_rows == request_.needs_edge_rows && request.rules == request_.rules;
}

ReadPlan::ReadPlan(const GraphRequest& request)
    : request_(request),
      user_(GetUserId()),
      parser_settings_(parser_settings()),
      generation_(pg::catalog_generation()) {
  const Schema& graph = *request_.schema;
  for (const KeySpace& space : graph.spaces)
    topology_key_ += numbers({space.type, space.collation});
  for (const VertexTable& table : graph.vertex_tables) {
    topology_key_ += "vertices " + std::to_string(table.space) + " ";
    vertex_addresses_ &= add_source(table.rows, {&table.key}, false);
  }
  const bool sees_all_vertices = repeatable_;
  for (const EdgeTable& table : graph.edge_tables) {
    topology_key_ += "edges " + std::to_string(table.source.space) + " " +
                     std::to_string(table.target.space) + " ";
    std::vector<const Column*> columns{&table.source.column, &table.target.column};
    for (const Column& column : table.key) columns.push_back(&column);
    edge_addresses_.push_back(add_source(table.rows, columns, true));
  }
  row_by_row_ = has_addresses();
  for (const Rules& rules : request_.rules) {
    plans_.push_back(make_plan(rules));
    plans_.back().trusts_foreign_keys = sees_all_vertices;
  }
  std::sort(tables_.begin(), tables_.end());
  tables_.erase(std::unique(tables_.begin(), tables_.end()), tables_.end());
  key_ = make_key();
}

// Returns whether the rows have addresses.
bool ReadPlan::add_source(const RowSource& rows, const std::vector<const Column*>& columns,
                          bool is_edges) {
  const bool has_addresses = stores_its_rows(rows.relation);
  std::string sql;
  topology_key_ += numbers({rows.relation});
  for (const Column* column : columns) {
    sql += (sql.empty() ? "SELECT t." : ", t.") + pg::quote_name(column->name);
    topology_key_ += numbers({column->number, column->type, column->collation});
  }
  if (is_edges && needs_edge_rows() && !has_addresses) sql += ", pg_catalog.to_jsonb(t.*)";
  sources_.push_back(std::make_unique<pg::Statement>(sql + " FROM " + rows.from_item + " AS t"));

  Query* analysed = sources_.back()->query();
  auto* query = static_cast<Query*>(pg::call([&] { return copyObjectImpl(analysed); }));
  if (!OidIsValid(rows.relation)) topology_key_ += fingerprint(query);
  const QueryTraits traits = inspect_query(query);
  topology_key_ += traits.function_versions;
  add_traits(traits);
  return has_addresses;
}

void ReadPlan::add_traits(const QueryTraits& traits) {
  tables_.insert(tables_.end(), traits.tables.begin(), traits.tables.end());
  repeatable_ &= traits.repeatable;
  row_by_row_ &= !traits.has_table_subquery;
  has_session_literal_ |= traits.has_session_literal;
}

const Expression* ReadPlan::analyse(const std::optional<std::string>& text, Expression::Role role,
                                    const Scope& scope) {
  if (!text) return nullptr;
  const auto find = [&](auto matches) -> const Expression* {
    for (const Analysed& known : expressions_) {
      if (known.role == role && known.scope.table == scope.table && matches(known)) {
        return known.expression.get();
      }
    }
    return nullptr;
  };
  const Expression* same = find([&](const Analysed& known) {
    return known.expression->text() == *text && known.scope.parameters == scope.parameters &&
           (known.scope.kind == scope.kind || !Expression::may_read_vertices(*text));
  });
  if (same != nullptr) return same;

  auto expression = std::make_unique<Expression>(schema(), *text, role, scope);
  same = find([&](const Analysed& known) {
    return known.expression->fingerprint() == expression->fingerprint();
  });
  if (same != nullptr) return same;
  add_traits(expression->traits());
  expressions_.push_back({role, scope, std::move(expression)});
  return expressions_.back().expression.get();
}

StepPlan ReadPlan::make_plan(const Rules& rules) {
  const Schema& graph = *schema();
  if (rules.edges.size() != graph.edge_tables.size() ||
      rules.vertex_filters.size() > graph.vertex_tables.size()) {
    throw std::logic_error("the rules do not fit the graph");
  }
  const auto parameters = std::make_shared<const std::vector<Parameter>>(rules.parameters);
  StepPlan plan;
  plan.walk = walk_of(rules.edges);
  plan.null_cost = null_cost(rules);
  plan.allow_negative = rules.allow_negative;

  for (std::size_t table = 0; table < rules.edges.size(); ++table) {
    const auto plan_way = [&](const std::optional<WalkRule>& rule,
                              Scope::Kind kind) -> std::optional<WalkPlan> {
      if (!rule) return std::nullopt;
      const Scope scope{kind, table, parameters};
      return WalkPlan{analyse(rule->filter, Expression::Role::kEdgeFilter, scope),
                      analyse(rule->weight, Expression::Role::kWeight, scope)};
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
        analyse(rules.vertex_filters[table], Expression::Role::kVertexFilter,
                {Scope::Kind::kVertex, table, parameters});
  }
  return plan;
}

// An open graph keeps its schema, so the names in that count too.
std::string ReadPlan::make_key() const {
  const Schema& graph = *schema();
  std::string key =
      topology_key_ + pg::quote_name(graph.name.value_or("")) + (needs_edge_rows() ? " rows" : "");
  // Row security shows in nothing else, and a graph that was read without it holds hidden rows.
  if (!repeatable_) key += " unrepeatable";
  const auto add_names = [&key](const auto& tables) {
    for (const auto& table : tables) {
      key += pg::quote_name(table.label) + " " + table.rows.from_item;
      for (const Column& column : table.rows.columns) key += " " + pg::quote_name(column.name);
    }
  };
  add_names(graph.vertex_tables);
  add_names(graph.edge_tables);
  for (const StepPlan& plan : plans_) {
    key += numbers({static_cast<int>(plan.walk), plan.allow_negative ? 1 : 0}) + plan.key(graph) +
           plan.null_key() + ";";
  }
  return key;
}

void ReadPlan::check_privileges() const {
  for (const auto& source : sources_) check_table_privileges(source->query());
  for (const Analysed& known : expressions_) {
    check_table_privileges(known.expression->analysis().query());
  }
}

bool ReadPlan::has_addresses() const {
  return vertex_addresses_ &&
         std::find(edge_addresses_.begin(), edge_addresses_.end(), false) == edge_addresses_.end();
}

const EdgeScan& ReadPlan::edge_scan(std::size_t table, ScanShape shape) const {
  return edge_scans_.try_emplace({table, shape}, schema(), table, plans_, shape).first->second;
}

const VertexScan& ReadPlan::vertex_scan(std::size_t table, ScanShape shape) const {
  return vertex_scans_.try_emplace({table, shape}, schema(), table, plans_, shape).first->second;
}

}  // namespace pg_paths::store
