#include "query/paths/path_pattern.h"

#include <algorithm>
#include <utility>

namespace pg_paths::query {
namespace {

using Names = std::vector<std::string>;

constexpr std::size_t kMaxElements = 200;

bool contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool is_within(const Names& names, const Names& allowed) {
  return std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return contains(allowed, name); });
}

bool is_vertex(const PatternElement& element) {
  return element.kind == Kind::kVertex;
}

// The search cannot read such a vertex's row.
bool is_found_by_id(const StepVariable& variable) {
  return !variable.tables.empty() && variable.tables.front()->documents_schema;
}

Syntax make(Kind kind, const Syntax& place, std::vector<Syntax> children, std::string text = {}) {
  return {kind, std::move(text), place.begin, place.end, place.height + 1, std::move(children)};
}

Syntax variable(const std::string& name, const Syntax& place) {
  return make(Kind::kVariable, place, {}, name);
}

// The edge at `position` and the vertices that touch it, as far as `names` has them. Null if it has
// others too.
std::optional<std::vector<StepVariable>> step_variables(const std::vector<PatternElement>& sequence,
                                                        std::size_t position, const Names& names) {
  std::vector<StepVariable> found;
  const auto add = [&](const PatternElement& element, Role role) {
    if (contains(names, element.name)) found.push_back({element.name, role, element.tables});
  };
  add(sequence[position], Role::kEdge);
  for (std::size_t i = position; i > 0 && is_vertex(sequence[i - 1]); --i) {
    add(sequence[i - 1], Role::kLeft);
  }
  for (std::size_t i = position + 1; i < sequence.size() && is_vertex(sequence[i]); ++i) {
    add(sequence[i], Role::kEntered);
  }
  return found.size() == names.size() ? std::optional(found) : std::nullopt;
}

}  // namespace

void split_conjunction(const Syntax& condition, std::vector<const Syntax*>& parts) {
  if (condition.kind != Kind::kAnd) return parts.push_back(&condition);
  for (const Syntax& operand : condition.children) split_conjunction(operand, parts);
}

PathPattern::PathPattern(Expressions& expressions, const GraphTables& graph, const Syntax& pattern,
                         std::vector<const Syntax*>& where)
    : expressions_(expressions), lowering_(expressions.lowering()), graph_(graph) {
  read_sequence(pattern, nullptr, between);
  find_ends(between);
  place_all(between, nullptr);
  between.erase(std::find_if_not(between.rbegin(), between.rend(), is_vertex).base(),
                between.end());
  between.erase(between.begin(), std::find_if_not(between.begin(), between.end(), is_vertex));

  std::erase_if(where, [&](const Syntax* condition) {
    const Names own = own_variables(*condition);
    const Names all = free_variables(*condition);
    const auto is_known = [&](const std::string& name) {
      return contains(own, name) || expressions_.find(name) != nullptr;
    };
    return !own.empty() && std::all_of(all.begin(), all.end(), is_known) &&
           place_at_ends(*condition, own);
  });
}

void PathPattern::read_sequence(const Syntax& parent, const Syntax* group, Sequence& sequence) {
  for (const Syntax& node : parent.children) {
    if (node.kind == Kind::kWhere) {
      std::vector<const Syntax*> parts;
      split_conjunction(node[0], parts);
      for (const Syntax* part : parts) pending_.push_back({part, {}, group});
    }
    if (node.kind != Kind::kVertex && node.kind != Kind::kEdge && node.kind != Kind::kGroup)
      continue;

    const Syntax* quantifier = node.find(Kind::kQuantifier);
    const Syntax* bounds = node.find(Kind::kExpansion);
    if (bounds != nullptr && quantifier != nullptr) {
      lowering_.fail(*quantifier, sqlstate::kSyntaxError,
                     "syntax error: expected no quantifier after an edge with *");
    }
    if (bounds == nullptr) bounds = quantifier;
    const Syntax* inner_group = bounds != nullptr ? &node : group;
    Sequence* parts = &sequence;
    if (bounds != nullptr) {
      read_bounds(sequence.emplace_back(PatternElement{Kind::kGroup, &node}), *bounds);
      parts = &sequence.back().parts;
    }
    if (node.kind == Kind::kGroup) {
      read_sequence(node, inner_group, *parts);
    } else {
      parts->push_back(read_element(node, inner_group));
    }
    if (bounds != nullptr && std::all_of(parts->begin(), parts->end(), is_vertex)) {
      lowering_.fail(node, sqlstate::kSyntaxError,
                     "syntax error: expected an edge in a quantified sub-path");
    }
  }
}

PatternElement PathPattern::read_element(const Syntax& node, const Syntax* group) {
  if (variables_.size() == kMaxElements) {
    lowering_.fail(node, sqlstate::kProgramLimitExceeded, "pattern has too many elements",
                   "The limit is " + std::to_string(kMaxElements) + ". Use a quantifier.");
  }
  PatternElement element{node.kind, &node};
  element.tables = node.kind == Kind::kEdge ? graph_.edges : graph_.vertices;
  read_name(element, group);
  const auto require = [&](Syntax condition) {
    pending_.push_back({&made_.emplace_back(std::move(condition)), element.name, group});
  };
  if (const Syntax* labels = node.find(Kind::kLabels)) {
    element.tables = expressions_.tables_with_labels(element.tables, (*labels)[0]);
    if (std::any_of(element.tables.begin(), element.tables.end(),
                    std::mem_fn(&ElementTable::labels_vary))) {
      require(make(Kind::kHasLabels, *labels, {variable(element.name, node), *labels}));
    }
  }
  if (const Syntax* properties = node.find(Kind::kObject)) {
    for (const Syntax& field : properties->children) {
      Syntax property = make(Kind::kProperty, field, {variable(element.name, field), field[0]});
      require(make(Kind::kEqual, field, {std::move(property), field[1]}));
    }
  }
  if (const Syntax* where = node.find(Kind::kWhere)) {
    std::vector<const Syntax*> parts;
    split_conjunction((*where)[0], parts);
    for (const Syntax* part : parts) pending_.push_back({part, element.name, group});
  }
  if (const Syntax* cost = node.find(Kind::kCost)) element.cost = Condition{&(*cost)[0]};
  if (const Syntax* found = node.find(Kind::kExpansion)) read_expansion(element, *found);
  variables_.emplace_back(element.name, element.tables);
  return element;
}

void PathPattern::read_name(PatternElement& element, const Syntax* group) {
  element.name = '\0' + std::to_string(lowering_.new_number());
  const Syntax* name = element.syntax->find(Kind::kName);
  if (name == nullptr) return;
  const auto earlier = std::find_if(variables_.begin(), variables_.end(),
                                    [&](const auto& known) { return known.first == name->text; });
  const Value* outer = expressions_.find(name->text);
  if (outer == nullptr && earlier == variables_.end()) {
    element.name = name->text;
    return;
  }
  const bool is_edge = element.kind == Kind::kEdge;
  const ElementTables& tables = outer != nullptr ? outer->tables : earlier->second;
  if ((outer != nullptr && outer->shape != Shape::kElement) ||
      (!tables.empty() && tables.front()->is_edge() != is_edge)) {
    lowering_.fail(*name, sqlstate::kDatatypeMismatch,
                   "variable " + in_quotes(name->text) + " is already defined, and not as " +
                       (is_edge ? "one edge" : "one vertex"),
                   "Choose another name.");
  }
  const Syntax& same = made_.emplace_back(
      make(Kind::kEqual, *name, {variable(element.name, *name), variable(name->text, *name)}));
  pending_.push_back({&same, element.name, group, is_edge});
}

void PathPattern::read_expansion(PatternElement& edge, const Syntax& node) {
  const auto lambda = [&](const Syntax& function, Role vertex) {
    return Condition{&function[2],
                     {{function[0].text, Role::kEdge, edge.tables},
                      {function[1].text, vertex, graph_.vertices}}};
  };
  if (const Syntax* weight = node.find(Kind::kWeight)) {
    if (edge.cost) {
      lowering_.fail(*edge.syntax->find(Kind::kCost), sqlstate::kSyntaxError,
                     "syntax error: expected no COST beside a weight lambda");
    }
    edge.cost = lambda((*weight)[0], Role::kLeft);
  }
  if (const Syntax* filter = node.find(Kind::kLambda)) {
    edge.conditions.push_back(lambda(*filter, Role::kEntered));
  }
  if (node.has(Kind::kWeight) || node.has(Kind::kShortest)) expansion = &node;
}

void PathPattern::read_bounds(PatternElement& group, const Syntax& bounds) {
  const auto count = [&](const Syntax& bound) {
    return static_cast<std::uint32_t>(
        expressions_.count(bound[0], "number of hops", graph::kMaxCount));
  };
  const bool is_expansion = bounds.kind == Kind::kExpansion;
  group.is_optional = bounds.has(Kind::kOptional);
  group.min = is_expansion || bounds.has(Kind::kPlus) ? 1 : 0;
  if (!group.is_optional) group.max.reset();
  if (const Syntax* lower = bounds.find(Kind::kLower)) group.min = count(*lower);
  if (const Syntax* upper = bounds.find(Kind::kUpper)) group.max = count(*upper);
  if (const Syntax* exact = bounds.find(Kind::kCount)) {
    group.max = count(*exact);
    const bool is_limit = bounds.has(Kind::kWeight) || bounds.has(Kind::kShortest);
    group.min = is_limit ? std::min(1U, *group.max) : *group.max;
  }
  if (group.max && group.min > *group.max) {
    lowering_.fail(bounds, sqlstate::kInvalidParameterValue,
                   "lower bound " + std::to_string(group.min) + " is above upper bound " +
                       std::to_string(*group.max),
                   "Write the smaller number first.");
  }
}

void PathPattern::find_ends(const Sequence& sequence) {
  const auto read_end = [&](auto first, auto last, PatternEnd& end) {
    end.tables = graph_.vertices;
    for (; first != last && is_vertex(*first); ++first) {
      end.names.push_back(first->name);
      std::erase_if(end.tables, [&](const ElementTable* table) {
        return std::find(first->tables.begin(), first->tables.end(), table) == first->tables.end();
      });
    }
    return first != last;
  };
  if (read_end(sequence.begin(), sequence.end(), source)) {
    read_end(sequence.rbegin(), sequence.rend(), target);
  }
}

Names PathPattern::own_variables(const Syntax& expression) const {
  Names names = free_variables(expression);
  std::erase_if(names, [&](const std::string& name) {
    return std::none_of(variables_.begin(), variables_.end(),
                        [&](const auto& known) { return known.first == name; });
  });
  return names;
}

void PathPattern::place_all(Sequence& sequence, const Syntax* group) {
  for (std::size_t position = 0; position < sequence.size(); ++position) {
    PatternElement& element = sequence[position];
    if (element.kind == Kind::kGroup) place_all(element.parts, element.syntax);
    // So far, only lambdas have variables.
    const auto resolve = [&](Condition& condition) {
      Names names = own_variables(*condition.expression);
      for (const StepVariable& bound : condition.variables) std::erase(names, bound.name);
      if (const auto found = step_variables(sequence, position, names)) {
        condition.variables.insert(condition.variables.end(), found->begin(), found->end());
      } else {
        need_end(*condition.expression, names);
      }
    };
    if (element.cost) resolve(*element.cost);
    std::for_each(element.conditions.begin(), element.conditions.end(), resolve);
  }
  for (const Pending& pending : pending_) {
    if (pending.group == group) place(pending, sequence);
  }
}

void PathPattern::place(const Pending& pending, Sequence& sequence) {
  const Syntax& expression = *pending.expression;
  Names names = own_variables(expression);
  const bool is_outermost = pending.group == nullptr;
  if (names.empty() && is_outermost) return on_pairs.push_back(&expression);
  if (is_outermost && place_at_ends(expression, names)) return;

  if (!pending.needs_whole_path) {
    for (PatternElement& vertex : sequence) {
      if (!is_vertex(vertex) || graph_.schema->vertex_tables.empty()) continue;
      if (names == Names{vertex.name}) return vertex.conditions.push_back({&expression});
    }
    for (std::size_t position = 0; position < sequence.size(); ++position) {
      if (sequence[position].kind != Kind::kEdge) continue;
      const auto found = step_variables(sequence, position, names);
      if (found && !(is_outermost && std::any_of(found->begin(), found->end(), is_found_by_id))) {
        return sequence[position].conditions.push_back({&expression, *found});
      }
    }
  }
  if (!is_outermost) return need_end(expression, names);
  for (PatternElement& vertex : sequence) {
    if (!is_vertex(vertex) || !contains(names, vertex.name)) continue;
    vertex.is_read_later = true;
    if (names.size() == 1) return vertex.on_key.push_back({&expression});
  }
  on_paths.push_back(&expression);
}

bool PathPattern::place_at_ends(const Syntax& expression, const Names& names) {
  for (PatternEnd* end : {&source, &target}) {
    if (!is_within(names, end->names)) continue;
    end->conditions.push_back({&expression});
    return true;
  }
  Names both = source.names;
  both.insert(both.end(), target.names.begin(), target.names.end());
  if (!is_within(names, both)) return false;
  const bool compares_ends =
      (expression.kind == Kind::kEqual || expression.kind == Kind::kNotEqual) &&
      expression[0].kind == Kind::kVariable && expression[1].kind == Kind::kVariable;
  if (compares_ends && pairing == search::Pairing::kAll) {
    pairing = expression.kind == Kind::kEqual ? search::Pairing::kSameEnds
                                              : search::Pairing::kDistinctEnds;
  } else {
    on_pairs.push_back(&expression);
  }
  return true;
}

void PathPattern::need_end(const Syntax& expression, const Names& names) {
  for (const PatternEnd* end : {&source, &target}) {
    const auto is_this_end = [&](const std::string& name) { return contains(end->names, name); };
    if (std::any_of(names.begin(), names.end(), is_this_end) &&
        !graph_.schema->vertex_tables.empty()) {
      needed_first = end;
      return;
    }
  }
  lowering_.refuse(expression, "a cost or a repeated condition that reaches beyond one step",
                   "Use one edge and the vertices beside it, or variables of an earlier MATCH.");
}

}  // namespace pg_paths::query
