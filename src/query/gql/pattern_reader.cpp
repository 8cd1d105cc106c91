#include "query/gql/pattern_reader.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "query/gql/labels.h"
#include "query/pattern/placement.h"

namespace pg_paths::query::gql {
namespace {

using search::Mode;
using search::Objective;
using search::Selector;
using store::Direction;

constexpr std::size_t kMaxElements = 200;

Syntax variable(const std::string& name, const Syntax& place) {
  return made_leaf(Kind::kVariable, place, name);
}

Mode read_mode(const Syntax& pattern) {
  if (pattern.has(Kind::kWalk)) return Mode::kWalk;
  if (pattern.has(Kind::kSimple)) return Mode::kSimple;
  return pattern.has(Kind::kAcyclic) ? Mode::kAcyclic : Mode::kTrail;
}

void read_selector(Expressions& expressions, const Syntax& pattern, search::Request& request) {
  request.selector = Selector::kAny;
  request.count.reset();
  if (const Syntax* selector = pattern.find(Kind::kSelector)) {
    const bool is_all = selector->has(Kind::kAll);
    if (selector->has(Kind::kShortest) || selector->has(Kind::kCheapest)) {
      const bool in_groups = is_all || pattern.has(Kind::kGroups);
      request.selector = in_groups ? Selector::kCheapestGroups : Selector::kCheapest;
    }
    if (selector->has(Kind::kShortest)) request.objective = Objective::kHops;
    if (!is_all || request.selector != Selector::kAny) request.count = 1;
    if (const Syntax* count = selector->find(Kind::kCount)) {
      request.count = expressions.count((*count)[0], "number of paths",
                                        std::numeric_limits<std::int64_t>::max());
    }
  }
  const Syntax* groups = pattern.find(Kind::kGroups);
  if (groups != nullptr && request.selector == Selector::kAny) {
    expressions.lowering().fail(*groups, sqlstate::kSyntaxError,
                                "syntax error: expected SHORTEST or CHEAPEST before GROUPS");
  }
}

// A direction in a list of tables says which way that table's edges point.
std::vector<Direction> read_directions(const Syntax& edge, const store::Schema& schema) {
  const bool points_left = edge.has(Kind::kLeft);
  const bool either_way = points_left == edge.has(Kind::kRight);
  std::vector<Direction> directions;
  for (const store::EdgeTable& table : schema.edge_tables) {
    const bool goes_back = points_left != (table.direction == Direction::kInbound);
    directions.push_back(either_way || table.direction == Direction::kAny ? Direction::kAny
                         : goes_back                                      ? Direction::kInbound
                                                                          : Direction::kOutbound);
  }
  return directions;
}

class PatternReader {
 public:
  PatternReader(Expressions& expressions, BoundPattern& pattern)
      : expressions_(expressions),
        lowering_(expressions.lowering()),
        pattern_(pattern),
        graph_(*pattern.graph) {}

  const PatternEnd* read(const Syntax& syntax) {
    pattern_.path_name = syntax.find(Kind::kName);
    read_sequence(syntax, nullptr, pattern_.between);
    const PatternEnd* needed_first = place_conditions(lowering_, pattern_, pending_);
    pattern_.request.mode = read_mode(syntax);
    read_selector(expressions_, syntax, pattern_.request);
    if (expansion_ != nullptr) select_by_expansion(syntax, *expansion_);
    return needed_first;
  }

 private:
  void select_by_expansion(const Syntax& syntax, const Syntax& expansion) {
    if (pattern_.between.size() > 1 || pattern_.between[0].syntax->kind != Kind::kEdge ||
        syntax.has(Kind::kSelector)) {
      lowering_.refuse(expansion,
                       "*WSHORTEST, *ALLSHORTEST or *BFS beside other edges or a selector",
                       "Give it a pattern of its own, or use a selector with COST.");
    }
    search::Request& request = pattern_.request;
    request.selector = expansion.has(Kind::kAll) ? Selector::kCheapestGroups : Selector::kCheapest;
    request.count = request.pairing == search::Pairing::kSameEnds ? 0 : 1;
    request.pairing = search::Pairing::kDistinctEnds;
    if (expansion.has(Kind::kShortest)) request.objective = Objective::kHops;
    if (request.mode == Mode::kTrail && !syntax.has(Kind::kTrail)) request.mode = Mode::kAcyclic;
  }

  void read_sequence(const Syntax& parent, const Syntax* group, Sequence& sequence) {
    for (const Syntax& node : parent.children) {
      if (node.kind == Kind::kWhere) {
        Expressed parts;
        split_conjunction(node[0], parts);
        for (const Syntax* part : parts) pending_.push_back({part, group});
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
      if (bounds != nullptr &&
          std::all_of(parts->begin(), parts->end(), std::mem_fn(&PatternElement::is_vertex))) {
        lowering_.fail(node, sqlstate::kSyntaxError,
                       "syntax error: expected an edge in a quantified sub-path");
      }
    }
  }

  PatternElement read_element(const Syntax& node, const Syntax* group) {
    if (pattern_.variables.size() == kMaxElements) {
      lowering_.fail(node, sqlstate::kProgramLimitExceeded, "pattern has too many elements",
                     "The limit is " + std::to_string(kMaxElements) + ". Use a quantifier.");
    }
    PatternElement element{node.kind, &node};
    element.tables = node.kind == Kind::kEdge ? graph_.edges : graph_.vertices;
    read_name(element, group);
    const auto require = [&](Syntax condition) {
      pending_.push_back({pattern_.keep(std::move(condition)), group});
    };
    if (const Syntax* labels = node.find(Kind::kLabels)) {
      element.tables = tables_with_labels(lowering_, element.tables, (*labels)[0]);
      if (std::any_of(element.tables.begin(), element.tables.end(),
                      std::mem_fn(&ElementTable::labels_vary))) {
        require(made_node(Kind::kHasLabels, *labels, {variable(element.name, node), *labels}));
      }
    }
    if (const Syntax* properties = node.find(Kind::kObject)) {
      for (const Syntax& field : properties->children) {
        Syntax property =
            made_node(Kind::kProperty, field, {variable(element.name, field), field[0]});
        require(made_node(Kind::kEqual, field, {std::move(property), field[1]}));
      }
    }
    if (const Syntax* where = node.find(Kind::kWhere)) {
      Expressed parts;
      split_conjunction((*where)[0], parts);
      for (const Syntax* part : parts) pending_.push_back({part, group});
    }
    if (node.kind == Kind::kEdge) element.directions = read_directions(node, *graph_.schema);
    if (const Syntax* cost = node.find(Kind::kCost)) {
      element.cost = Condition{&(*cost)[0]};
      element.odd_weights = {.null_weight = store::NullWeight::kClosed, .allow_negative = true};
    }
    if (const Syntax* found = node.find(Kind::kExpansion)) read_expansion(element, *found);
    pattern_.variables.emplace_back(element.name, element.tables);
    return element;
  }

  void read_name(PatternElement& element, const Syntax* group) {
    element.name = lowering_.new_hidden_name();
    const Syntax* name = element.syntax->find(Kind::kName);
    if (name == nullptr) return;
    const auto earlier = std::find_if(pattern_.variables.begin(), pattern_.variables.end(),
                                      [&](const auto& known) { return known.first == name->text; });
    const Value* outer = expressions_.find(name->text);
    if (outer == nullptr && earlier == pattern_.variables.end()) {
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
    const Syntax* same = pattern_.keep(made_node(
        Kind::kEqual, *name, {variable(element.name, *name), variable(name->text, *name)}));
    pending_.push_back({same, group, is_edge});
  }

  void read_expansion(PatternElement& edge, const Syntax& node) {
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
      edge.odd_weights.null_weight = store::NullWeight::kError;
      pattern_.cost_name = node.find(Kind::kName);
    }
    if (const Syntax* filter = node.find(Kind::kLambda)) {
      edge.conditions.push_back(lambda(*filter, Role::kEntered));
    }
    if (node.has(Kind::kWeight) || node.has(Kind::kShortest)) expansion_ = &node;
  }

  void read_bounds(PatternElement& group, const Syntax& bounds) {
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

  Expressions& expressions_;
  Lowering& lowering_;
  BoundPattern& pattern_;
  const GraphTables& graph_;
  std::vector<PendingCondition> pending_;
  const Syntax* expansion_ = nullptr;  // one of Memgraph's that selects paths
};

}  // namespace

const PatternEnd* read_pattern(Expressions& expressions, const Syntax& syntax,
                               BoundPattern& pattern) {
  return PatternReader(expressions, pattern).read(syntax);
}

}  // namespace pg_paths::query::gql
