#include "query/paths/steps.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <utility>

#include "query/bind/hazards.h"
#include "query/paths/term_weights.h"
#include "query/sql/printer.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

using store::Direction;

bool contains(const ElementTables& tables, const ElementTable* table) {
  return std::find(tables.begin(), tables.end(), table) != tables.end();
}

Value row_value(const char* alias, ElementTables actual, ElementTables declared) {
  Value value = element({}, std::move(declared));
  value.row = std::make_shared<const RowAlias>(RowAlias{alias, std::move(actual)});
  return value;
}

// Null for one that all rows pass.
std::optional<std::string> print_filter(const Sql& filter) {
  return filter.is_true() ? std::nullopt : std::optional(sql::print(filter));
}

Sql as_filter(Expressions& expressions, const Condition& condition,
              const std::vector<std::string>& rows) {
  return condition.is_guarded ? guarded_condition(expressions, *condition.expression, rows)
                              : expressions.condition(*condition.expression);
}

// Lowers the expressions of one set of rules. What depends only on the rest of the query is left
// to the statement, which passes its value.
class RuleWriter {
 public:
  // For the rules that will be added next, or else for the turn filter.
  RuleWriter(Expressions& outer, SearchCall& call, bool is_for_turns = false)
      : outer_(outer), call_(call), expressions_(outer.lowering(), parameters_) {
    if (!is_for_turns) rules_ = call.plan().graphs.rules.size();
    expressions_.forbid_references();
    expressions_.intercept([this](const Syntax& node) { return from_outside(node); });
  }

  Expressions& expressions() { return expressions_; }

  std::size_t finish(store::Rules rules) {
    rules.parameters = parameters_.take();
    call_.plan().graphs.rules.push_back(std::move(rules));
    return call_.plan().graphs.rules.size() - 1;
  }

 private:
  std::optional<Value> from_outside(const Syntax& node) {
    const std::vector<std::string> names = free_variables(node);
    const auto is_outer = [&](const std::string& name) {
      return expressions_.find(name) == nullptr && outer_.find(name) != nullptr;
    };
    // A call such as datetime('...') is not immutable, but its value is.
    if ((names.empty() && node.kind != Kind::kCall) ||
        !std::all_of(names.begin(), names.end(), is_outer))
      return std::nullopt;
    if (const auto known = passed_.find(&node); known != passed_.end()) return known->second;

    const Value value = outer_.lower(node);
    if (names.empty() && value.sql.is_volatile()) return std::nullopt;
    if (value.constant) {
      return parameters_.rebind(value,
                                value.shape == Shape::kList ? value.item().type : value.type);
    }
    return passed_[&node] = moved(value, [&](const Value& part) {
             call_.add_argument(part, rules_, parameters_.size());
             return parameters_.add({part.type, std::nullopt});
           });
  }

  Expressions& outer_;
  SearchCall& call_;
  std::optional<std::size_t> rules_;
  Parameters parameters_;
  Expressions expressions_;
  std::map<const Syntax*, Value> passed_;
};

// One for each vertex table. The conditions may call the vertex by a name of their own.
std::vector<std::optional<std::string>> vertex_filters(Expressions& expressions,
                                                       const GraphTables& graph,
                                                       const PatternElement& vertex) {
  std::vector<std::optional<std::string>> filters;
  for (ElementTable* table : graph.vertices) {
    if (table->rows == nullptr) continue;
    sql::Fragments tests{Sql::truth(contains(vertex.tables, table))};
    for (const Condition& condition : vertex.conditions) {
      if (tests.front().is_false()) break;
      const Expressions::Block block(expressions);
      const std::string& name =
          condition.variables.empty() ? vertex.name : condition.variables[0].name;
      expressions.define(name, row_value("v", {table}, vertex.tables));
      tests.push_back(as_filter(expressions, condition, {name}));
    }
    filters.push_back(print_filter(sql::all_of(tests)));
  }
  return filters;
}

// One way of walking one edge table.
class Walk {
 public:
  Walk(Expressions& expressions, const GraphTables& graph, std::size_t table, bool is_reverse)
      : expressions_(expressions),
        graph_(graph),
        table_(graph.edges[table]),
        left_(graph.schema->edge_tables[table].source),
        entered_(graph.schema->edge_tables[table].target) {
    if (is_reverse) std::swap(left_, entered_);
  }

  // After rule(): its filter holds where the weight is an error.
  const store::WalkRule& bad_weight_test() const { return bad_weight_test_; }

  std::optional<store::WalkRule> rule(const PatternElement& edge) {
    sql::Fragments tests;
    for (const Condition& condition : edge.conditions) {
      const Expressions::Block block(expressions_);
      if (!define(condition)) return std::nullopt;
      tests.push_back(as_filter(expressions_, condition, names_of(condition.variables)));
    }
    const Sql filter = sql::all_of(tests);
    if (filter.is_false()) return std::nullopt;
    store::WalkRule rule{print_filter(filter), std::nullopt};
    if (edge.cost) {
      const Expressions::Block block(expressions_);
      if (!define(*edge.cost)) return std::nullopt;
      const Syntax& cost = *edge.cost->expression;
      rule.weight = edge.term_use
                        ? sql::print(term_as_weight(expressions_, cost,
                                                    edge.cost->variables[0].name, *edge.term_use))
                        : weight(cost, edge.weight_policy);
    }
    return rule;
  }

 private:
  // False if a vertex has labels that this walk cannot meet.
  bool define(const Condition& condition) {
    for (const StepVariable& variable : condition.variables) {
      if (variable.role == Role::kEdge) {
        expressions_.define(variable.name, row_value("e", {table_}, variable.tables));
        continue;
      }
      const store::EdgeEnd& end = variable.role == Role::kLeft ? left_ : entered_;
      ElementTables tables = graph_.in_space(end.space);
      const auto is_declared = [&](const ElementTable* table) {
        return contains(variable.tables, table);
      };
      if (std::none_of(tables.begin(), tables.end(), is_declared)) return false;
      const char* alias = variable.role == Role::kLeft ? "src" : "dst";
      if (tables.front()->rows == nullptr) {
        // A vertex that is only a key is in the edge's own row.
        tables = {&keys_.emplace_back(*tables.front())};
        tables.front()->key = {end.column};
        alias = "e";
      }
      expressions_.define(variable.name, row_value(alias, tables, variable.tables));
    }
    return true;
  }

  void note_bad_weights(const Value& cost, const WeightPolicy& policy) {
    if (policy.allow_negative) return;
    Sql number = cost.is_number() ? cost.sql : sql::null_of(FLOAT8OID);
    if (cost.is(INTERVALOID)) number = sql::builtin("date_part", {"'epoch'", cost.sql});
    if (cost.is(JSONBOID)) {
      number = sql::when(has_json_type(cost, "number"), sql::cast(cost.sql, NUMERICOID));
    }
    const Sql is_nan = cost.is_integer() ? Sql::truth(false) : sql::infix(number, "=", "'NaN'");
    bad_weight_test_.filter =
        sql::print(sql::coalesce({sql::any_of({sql::infix(number, "<", "0"), is_nan}),
                                  Sql::truth(policy.null_weight == store::NullWeight::kError)}));
  }

  std::optional<std::string> weight(const Syntax& expression, const WeightPolicy& policy) {
    Value cost = expressions_.lower(expression);
    if (cost.is_mixed()) {
      cost = expressions_.for_each_type(cost, [&](const Value& typed) {
        const Sql number =
            typed.is(INTERVALOID) ? sql::builtin("date_part", {"'epoch'", typed.sql})
            : typed.is_number()
                ? typed.sql
                : expressions_.as_number(scalar(expressions_.json(typed), JSONBOID)).sql;
        return scalar(sql::cast(number, FLOAT8OID), FLOAT8OID);
      });
    }
    note_bad_weights(cost, policy);
    if (cost.is_null()) return sql::print(sql::null_of(FLOAT8OID));
    if (!cost.is_number() && !cost.is(INTERVALOID) && !cost.is(JSONBOID)) {
      return sql::print(expressions_.dialect().non_numeric_weight(expressions_, expression));
    }
    return cost.constant == "1" ? std::nullopt : std::optional(sql::print(cost.sql));
  }

  Expressions& expressions_;
  const GraphTables& graph_;
  ElementTable* table_;
  store::EdgeEnd left_;
  store::EdgeEnd entered_;
  std::deque<ElementTable> keys_;
  store::WalkRule bad_weight_test_;
};

}  // namespace

std::size_t add_edge_rules(Expressions& outer, SearchCall& call, const PatternElement& edge,
                           const Conditions& on_vertices) {
  const GraphTables& graph = *call.plan().graph;
  RuleWriter writer(outer, call);
  store::Rules rules;
  rules.edges.resize(graph.edges.size());
  for (std::size_t table = 0; table < graph.edges.size(); ++table) {
    if (!contains(edge.tables, graph.edges[table])) continue;
    for (const bool is_reverse : {false, true}) {
      if (edge.directions[table] == (is_reverse ? Direction::kOutbound : Direction::kInbound))
        continue;
      Walk walk(writer.expressions(), graph, table, is_reverse);
      (is_reverse ? rules.edges[table].reverse : rules.edges[table].forward) = walk.rule(edge);
      if (!walk.bad_weight_test().filter) continue;
      std::vector<store::EdgeRules>& tests = call.plan().bad_weight_tests;
      tests.resize(graph.edges.size());
      (is_reverse ? tests[table].reverse : tests[table].forward) = walk.bad_weight_test();
    }
  }
  if (!on_vertices.empty()) {
    rules.vertex_filters = vertex_filters(
        writer.expressions(), graph, {Kind::kVertex, edge.syntax, {}, graph.vertices, on_vertices});
  }
  if (edge.cost) rules.weight_name = "cost";
  rules.null_weight = edge.weight_policy.null_weight;
  rules.default_weight = edge.weight_policy.default_weight;
  rules.allow_negative = edge.weight_policy.allow_negative;
  return writer.finish(std::move(rules));
}

std::optional<std::size_t> add_vertex_rules(Expressions& outer, SearchCall& call,
                                            const PatternElement& vertex) {
  const GraphTables& graph = *call.plan().graph;
  if (vertex.conditions.empty() && vertex.tables == graph.vertices) return std::nullopt;
  RuleWriter writer(outer, call);
  store::Rules rules;
  rules.edges.resize(graph.edges.size());
  rules.vertex_filters = vertex_filters(writer.expressions(), graph, vertex);
  return writer.finish(std::move(rules));
}

void add_turn_filter(Expressions& outer, SearchCall& call, const Conditions& on_turns) {
  RuleWriter writer(outer, call, true);
  Expressions& expressions = writer.expressions();
  sql::Fragments tests;
  for (const Condition& condition : on_turns) {
    const Expressions::Block block(expressions);
    for (const StepVariable& edge : condition.variables) {
      const char* alias = &edge == &condition.variables.front() ? "prev" : "e";
      expressions.define(edge.name, row_value(alias, edge.tables, edge.tables));
    }
    tests.push_back(expressions.condition(*condition.expression));
  }
  call.plan().turn_filter = print_filter(sql::all_of(tests));
  call.plan().turn_parameters = expressions.parameters().take();
}

std::size_t add_empty_rules(SearchCall& call) {
  std::vector<store::Rules>& all = call.plan().graphs.rules;
  all.emplace_back().edges.resize(call.plan().graph->edges.size());
  return all.size() - 1;
}

}  // namespace pg_paths::query
