#include "query/rewrite/path_terms.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <utility>

#include "query/pattern/placement.h"

namespace pg_paths::query {
namespace {

using search::Measure;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::any_of(names.begin(), names.end(),
                     [&](std::string_view known) { return equal_in_any_case(known, name); });
}

// Its argument stands for each edge of some list in turn.
bool is_aggregate_call(const Syntax& node) {
  return node.kind == Kind::kCall &&
         (node.has(Kind::kDistinct) ||
          is_call(node, {"avg", "collect", "count", "max", "min", "sum"}));
}

// An Element node is always the first operand of its expression.
bool starts_with_element(const Syntax& node) {
  return node.kind == Kind::kElement || (!node.children.empty() && starts_with_element(node[0]));
}

PerElement each_of(bool of_edges, std::vector<PatternElement*> elements, bool spans_path,
                   const Syntax& place) {
  return {of_edges, std::move(elements), spans_path, made_leaf(Kind::kVariable, place, kEach)};
}

bool reads_property_of(const Syntax& node, const std::string& name) {
  return (node.kind == Kind::kProperty && is_variable(node[0], name)) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [&](const Syntax& child) { return reads_property_of(child, name); });
}

}  // namespace

bool is_call(const Syntax& node, std::initializer_list<std::string_view> names) {
  return node.kind == Kind::kCall && !node.has(Kind::kDistinct) && is_one_of(node[0].text, names);
}

bool is_variable(const Syntax& node, std::string_view name) {
  return node.kind == Kind::kVariable && node.text == name;
}

bool reads_variable(const Syntax& node, std::string_view name) {
  const std::vector<std::string> names = free_variables(node);
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool is_unpredictable(const Syntax& node) {
  return node.kind == Kind::kQuery || node.kind == Kind::kPattern ||
         is_call(node, {"rand", "random", "randomUUID", "uuid"}) ||
         std::any_of(node.children.begin(), node.children.end(), is_unpredictable);
}

Syntax substitute(const Syntax& node,
                  const std::function<std::optional<Syntax>(const Syntax&)>& replacement) {
  if (std::optional<Syntax> replaced = replacement(node)) return *std::move(replaced);
  if (node.children.empty() || !is_plain_operation(node) || is_aggregate_call(node)) return node;
  Syntax copy = made_node(node.kind, node);
  for (const Syntax& child : node.children) copy.children.push_back(substitute(child, replacement));
  return copy;
}

PathTerms::PathTerms(Expressions& expressions, BoundPattern& pattern)
    : expressions_(expressions), pattern_(pattern) {
  collect(pattern.between, false);
}

void PathTerms::collect(Sequence& sequence, bool is_repeated) {
  for (PatternElement& element : sequence) {
    if (element.kind == Kind::kGroup) {
      collect(element.parts, is_repeated || !element.is_optional);
      continue;
    }
    if (element.kind == Kind::kEdge) edges_.push_back(&element);
    if (is_repeated) repeated_.push_back(&element);
  }
}

bool PathTerms::is_path(const Syntax& node) const {
  return pattern_.path_name != nullptr && is_variable(node, pattern_.path_name->text);
}

bool PathTerms::is_part(const Syntax& node, std::initializer_list<std::string_view> names) const {
  if (node.kind == Kind::kProperty) {
    return is_path(node[0]) && std::find(names.begin(), names.end(), node[1].text) != names.end() &&
           is_one_of(node[1].text,
                     {"vertices", "edges", "weights", expressions_.dialect().traits().cost_name});
  }
  return !pattern_.path_is_object && is_call(node, names) && node.children.size() == 2 &&
         is_path(node[1]);
}

std::optional<std::uint32_t> PathTerms::length(const Syntax& node) const {
  if (is_part(node, {"length", "path_length", "size"})) return 0;
  if (!is_call(node, {"length", "size", "cardinality"}) || node.children.size() != 2 ||
      (node[1].kind != Kind::kVariable && !is_part(node[1], {"edges", "relationships"}) &&
       !is_part(node[1], {"vertices", "nodes"}))) {
    return std::nullopt;
  }
  const std::optional<PerElement> items = list(node[1]);
  if (!items || !items->spans_path) return std::nullopt;
  return items->of_edges ? 0 : 1;
}

bool PathTerms::is_cost(const Syntax& node) const {
  if (pattern_.cost_name != nullptr && is_variable(node, pattern_.cost_name->text)) return true;
  if (pattern_.shows_cost) return is_part(node, {"path_cost", "cost", "weight"});
  if (!pattern_.shows_running_costs) return false;
  return (is_call(node, {"last"}) && is_part(node.children.back(), {"weights"})) ||
         (node.kind == Kind::kIndex && is_part(node[0], {"weights"}) && number(node[1]) == -1);
}

std::optional<PerElement> PathTerms::group_variable(const std::string& name) const {
  for (PatternElement* element : repeated_) {
    if (element->name != name) continue;
    const bool is_edge = element->kind == Kind::kEdge;
    return each_of(is_edge, {element}, is_edge && edges_.size() == 1, *element->syntax);
  }
  return std::nullopt;
}

std::optional<PerElement> PathTerms::list(const Syntax& node) const {
  if (is_part(node, {"edges", "relationships"})) return each_of(true, edges_, true, node);
  if (is_part(node, {"vertices", "nodes"})) return each_of(false, {}, true, node);
  if (node.kind == Kind::kVariable) return group_variable(node.text);
  if (node.kind == Kind::kProperty && node[0].kind == Kind::kVariable) return horizontal(node);
  return node.kind == Kind::kMap ? mapped_list(node) : std::nullopt;
}

std::optional<PerElement> PathTerms::mapped_list(const Syntax& map) const {
  const Syntax& source = looped_list(map);
  const Syntax* name = map.find(Kind::kName);
  std::optional<PerElement> items = list(source);
  for (const Syntax* step = &source + 1; step <= &map.children.back(); ++step) {
    if (step->kind != Kind::kItem) return std::nullopt;
    items = compose(std::move(items), name != nullptr ? name->text : "CURRENT", (*step)[0]);
  }
  return items;
}

// As in `sum(e.km + e.toll)`, where `e` stands for each edge of its list in turn.
std::optional<PerElement> PathTerms::horizontal(const Syntax& argument) const {
  const std::vector<std::string> names = own_variables(pattern_, argument);
  if (names.size() != 1 || !reads_property_of(argument, names[0])) return std::nullopt;
  return compose(group_variable(names[0]), names[0], argument);
}

std::optional<PerElement> PathTerms::compose(std::optional<PerElement> items, std::string_view name,
                                             const Syntax& expression) const {
  if (!items || is_unpredictable(expression)) return std::nullopt;
  items->expression = substitute(expression, [&](const Syntax& node) {
    const bool is_item = node.kind == Kind::kElement || is_variable(node, name);
    return is_item ? std::optional(items->expression) : std::nullopt;
  });
  const bool is_whole =
      !reads_variable(items->expression, name) && !starts_with_element(items->expression);
  return is_whole ? items : std::nullopt;
}

std::optional<Total> PathTerms::total(const Syntax& node) const {
  if (node.kind == Kind::kReduce) return accumulated(node);
  if (!is_call(node, {"sum", "min", "max"}) || node.children.size() != 2) return std::nullopt;
  const bool is_sum = is_call(node, {"sum"});
  // Of a list, min() and max() compare the lists of many rows.
  std::optional<PerElement> terms =
      is_sum && node[1].kind == Kind::kMap ? list(node[1]) : horizontal(node[1]);
  if (!terms || !terms->of_edges) return std::nullopt;
  const Measure measure = is_call(node, {"min"}) ? Measure::kMin : Measure::kMax;
  return Total{is_sum ? Measure::kSum : measure, *std::move(terms)};
}

std::optional<Total> PathTerms::accumulated(const Syntax& node) const {
  enum : std::uint8_t { kSum, kStart, kItem, kList, kStep };
  const std::string& sum = node[kSum].text;
  std::size_t uses = 0;
  // The step must add the sum so far to terms that do not depend on it.
  const std::function<Syntax(const Syntax&)> without_sum = [&](const Syntax& term) -> Syntax {
    if (term.kind != Kind::kAdd) return term;
    for (std::size_t side = 0; side < 2; ++side) {
      if (is_variable(term[side], sum) && ++uses == 1) return term[1 - side];
    }
    return made_node(Kind::kAdd, term, {without_sum(term[0]), without_sum(term[1])});
  };
  const Syntax added = without_sum(node[kStep]);
  const std::optional<double> start = number(node[kStart]);
  if (uses != 1 || !start || reads_variable(added, sum)) return std::nullopt;
  std::optional<PerElement> terms = compose(list(node[kList]), node[kItem].text, added);
  if (!terms || !terms->of_edges) return std::nullopt;
  return Total{Measure::kSum, *std::move(terms), *start, false};
}

std::optional<PerElement> PathTerms::demand(const Syntax& node) const {
  const bool is_negated = node.kind == Kind::kNot;
  const Syntax& loop = is_negated ? node[0] : node;
  if (loop.kind != Kind::kQuantified) return std::nullopt;
  const bool forbids = loop.has(is_negated ? Kind::kAny : Kind::kNone);
  if (!forbids && (is_negated || !loop.has(Kind::kAll))) return std::nullopt;
  const Syntax* name = loop.find(Kind::kName);
  std::optional<PerElement> tests = compose(
      list(looped_list(loop)), name != nullptr ? name->text : kCurrentItem, loop.children.back());
  if (!tests) return std::nullopt;
  if (forbids) tests->expression = made_node(Kind::kNot, node, {tests->expression});
  tests->expression.begin = node.begin;
  tests->expression.end = node.end;
  return tests;
}

std::optional<double> PathTerms::number(const Syntax& node) const {
  const Syntax& leaf = node.kind == Kind::kNegate ? node[0] : node;
  const bool is_outer = leaf.kind == Kind::kVariable && expressions_.find(leaf.text) != nullptr &&
                        own_variables(pattern_, leaf).empty();
  if (leaf.kind != Kind::kNumber && leaf.kind != Kind::kParameter && !is_outer) return std::nullopt;
  // The least 64-bit integer is no number without its sign.
  const bool is_whole = leaf.kind == Kind::kNumber && expressions_.lower(node).constant;
  const Value value = expressions_.lower(is_whole ? node : leaf);
  if (!value.is_number() || !value.constant) return std::nullopt;
  const double number = std::strtod(value.constant->c_str(), nullptr);
  if (!std::isfinite(number)) return std::nullopt;
  return is_whole || &leaf == &node ? number : -number;
}

bool PathTerms::try_as_rule(const Syntax& expression, const std::vector<StepVariable>& rows,
                            const std::function<void(Expressions&)>& use) const {
  Parameters unused;
  Expressions trial(expressions_.lowering(), unused);
  trial.forbid_references();
  const std::vector<std::string> names = names_of(rows);
  for (const std::string& name : free_variables(expression)) {
    if (const Value* outer = expressions_.find(name)) trial.define(name, *outer);
  }
  trial.intercept([&](const Syntax& node) -> std::optional<Value> {
    const auto is_read = [&](const std::string& name) { return reads_variable(node, name); };
    if (std::any_of(names.begin(), names.end(), is_read)) return std::nullopt;
    return expressions_.lower(node);
  });
  // For each way to give each variable one of its tables.
  const std::function<void(std::size_t)> define_from = [&](std::size_t position) {
    if (position == rows.size()) return use(trial);
    const StepVariable& variable = rows[position];
    if (!reads_variable(expression, variable.name)) return define_from(position + 1);
    for (ElementTable* table : variable.tables) {
      const Expressions::Block block(trial);
      Value row = element({}, variable.tables);
      row.row = std::make_shared<const RowAlias>(RowAlias{
          "e", table->is_edge() ? ElementTables{table} : pattern_.graph->in_space(table->space)});
      trial.define(variable.name, row);
      define_from(position + 1);
    }
  };
  try {
    define_from(0);
  } catch (const Error&) {
    return false;
  }
  return true;
}

std::optional<Risk> PathTerms::risk_as_filter(const Syntax& condition,
                                              const std::vector<StepVariable>& rows) const {
  Risk risk = Risk::kNone;
  bool suits_some_table = false;
  bool suits_all_tables = true;
  const bool can_run = try_as_rule(condition, rows, [&](Expressions& trial) {
    try {
      trial.condition(condition);
      risk = std::max(risk, risk_of_condition(trial, condition, names_of(rows)));
      suits_some_table = true;
    } catch (const Error& error) {
      if (error.state() != sqlstate::kDatatypeMismatch) throw;
      suits_all_tables = false;
    }
  });
  if (!can_run) return std::nullopt;
  if (suits_all_tables) return risk;
  // Each row of a table where a property has the wrong type is a hazard.
  return suits_some_table && risk != Risk::kUnknown ? std::optional(Risk::kGuardable)
                                                    : std::nullopt;
}

}  // namespace pg_paths::query
