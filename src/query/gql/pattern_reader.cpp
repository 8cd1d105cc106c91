#include "query/gql/pattern_reader.h"

#include <algorithm>
#include <utility>

#include "query/gql/labels.h"
#include "query/gql/pattern_order.h"
#include "query/gql/selectors.h"
#include "query/gql/semantics.h"
#include "query/pattern/placement.h"

namespace pg_paths::query::gql {
namespace {

using store::Direction;

constexpr std::size_t kMaxElements = 200;

Syntax variable(const std::string& name, const Syntax& place) {
  return made_leaf(Kind::kVariable, place, name);
}

Syntax call_of(const char* function, const Syntax& argument) {
  return made_node(Kind::kCall, argument, {made_leaf(Kind::kName, argument, function), argument});
}

// A direction in a list of tables says which way that table's edges point.
std::vector<Direction> read_directions(const Syntax& edge, const store::Schema& schema) {
  const bool points_left = edge.has(Kind::kLeft);
  const bool either_way = points_left == edge.has(Kind::kRight);
  std::vector<Direction> directions;
  for (const store::EdgeTable& table : schema.edge_tables) {
    const Direction listed = table.direction_given(Direction::kOutbound);
    const bool goes_back = points_left != (listed == Direction::kInbound);
    directions.push_back(either_way || listed == Direction::kAny ? Direction::kAny
                         : goes_back                             ? Direction::kInbound
                                                                 : Direction::kOutbound);
  }
  return directions;
}

class PatternReader {
 public:
  PatternReader(Expressions& expressions, const Syntax& syntax, BoundPattern& pattern)
      : expressions_(expressions),
        lowering_(expressions.lowering()),
        syntax_(syntax),
        pattern_(pattern),
        graph_(*pattern.graph) {}

  const PatternEnd* read(Expressed& where) {
    pattern_.path_name = syntax_.find(Kind::kName);
    read_sequence(syntax_, nullptr, pattern_.between);
    if (is_shortest_function(syntax_)) {
      std::erase_if(where, [&](const Syntax* condition) {
        if (own_variables(pattern_, *condition).empty()) return false;
        await(*condition, nullptr);
        return true;
      });
    }
    const PatternEnd* needed_first = place_conditions(lowering_, pattern_, pending_);
    read_selection(expressions_, syntax_, expansion_, pattern_);
    return needed_first;
  }

 private:
  void await(const Syntax& condition, const Syntax* group) {
    Expressed parts;
    split_conjunction(condition, parts);
    for (const Syntax* part : parts) pending_.push_back({part, group, has_subquery(*part)});
  }

  // Gives the path a name if it has none.
  Syntax path_variable(const Syntax& place) {
    if (pattern_.path_name == nullptr) {
      pattern_.path_name =
          pattern_.keep(made_leaf(Kind::kName, place, lowering_.new_hidden_name()));
    }
    return variable(pattern_.path_name->text, place);
  }

  void read_sequence(const Syntax& parent, const Syntax* group, Sequence& sequence) {
    for (const Syntax& node : parent.children) {
      if (node.kind == Kind::kWhere) await(node[0], group);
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
      if (bounds != nullptr)
        parts = &sequence.emplace_back(PatternElement{Kind::kGroup, &node}).parts;
      const std::size_t edges_before = edges_.size();
      if (node.kind == Kind::kGroup) {
        read_sequence(node, inner_group, *parts);
        read_inner_mode(node, group, *parts, edges_before);
      } else {
        parts->push_back(read_element(node, inner_group, group));
      }
      if (bounds == nullptr) continue;
      if (edges_.size() == edges_before) {
        lowering_.fail(node, sqlstate::kSyntaxError,
                       "syntax error: expected an edge in a quantified sub-path");
      }
      read_bounds(sequence.back(), *bounds);
    }
  }

  // The search keeps to one mode, so that of a sub-path is tested on the finished path.
  void read_inner_mode(const Syntax& node, const Syntax* group, const Sequence& parts,
                       std::size_t edges_before) {
    const Syntax* mode = find_mode(node);
    if (mode == nullptr || mode->kind == Kind::kWalk) return;
    if (&node == whole_group(syntax_) && find_mode(syntax_) == nullptr) return;
    const bool repeats = node.has(Kind::kQuantifier);
    const auto is_group = [](const PatternElement& part) { return part.kind == Kind::kGroup; };
    if (group != nullptr || (repeats && std::any_of(parts.begin(), parts.end(), is_group))) {
      lowering_.refuse(*mode, "a mode on a sub-path between two quantifiers, or inside one",
                       "Put it before the whole path.");
    }
    const auto first = edges_.begin() + static_cast<std::ptrdiff_t>(edges_before);
    Syntax test = made_node(
        Kind::kSubPathTest, *mode,
        {*mode, path_variable(*mode), made_node(Kind::kList, *mode, {edges_.begin(), first}),
         made_node(Kind::kList, *mode, {first, edges_.end()})});
    if (repeats)
      test.children.push_back(
          made_leaf(Kind::kNumber, *mode, std::to_string(edges_.end() - first)));
    pattern_.on_paths.push_back(pattern_.keep(std::move(test)));
  }

  // `outer_group` is the one round an edge's own quantifier.
  PatternElement read_element(const Syntax& node, const Syntax* group, const Syntax* outer_group) {
    if (pattern_.variables.size() == kMaxElements) {
      lowering_.fail(node, sqlstate::kProgramLimitExceeded, "pattern has too many elements",
                     "The limit is " + std::to_string(kMaxElements) + ". Use a quantifier.");
    }
    PatternElement element{node.kind, &node};
    element.tables = node.kind == Kind::kEdge ? graph_.edges : graph_.vertices;
    read_name(element, group, outer_group);
    const auto require = [&](Syntax condition) {
      await(*pattern_.keep(std::move(condition)), group);
    };
    if (const Syntax* labels = node.find(Kind::kLabels)) {
      element.tables = tables_with_labels(lowering_, element.tables, (*labels)[0]);
      if (std::any_of(element.tables.begin(), element.tables.end(),
                      std::mem_fn(&ElementTable::labels_vary))) {
        require(made_node(Kind::kHasLabels, *labels, {variable(element.name, node), *labels}));
      }
    }
    const Syntax* expansion = node.find(Kind::kExpansion);
    for (const Syntax* owner : {&node, expansion}) {
      const Syntax* properties = owner != nullptr ? owner->find(Kind::kObject) : nullptr;
      if (properties == nullptr) continue;
      for (const Syntax& field : properties->children) {
        Syntax property =
            made_node(Kind::kProperty, field, {variable(element.name, field), field[0]});
        require(made_node(Kind::kEqual, field, {std::move(property), field[1]}));
      }
    }
    if (const Syntax* where = node.find(Kind::kWhere)) await((*where)[0], group);
    if (const Syntax* cost = node.find(Kind::kCost)) read_cost(element, *cost);
    if (expansion != nullptr) read_expansion(element, *expansion);
    if (node.kind == Kind::kEdge) {
      element.directions = read_directions(node, *graph_.schema);
      edges_.push_back(variable(element.name, node));
    }
    pattern_.variables.emplace_back(element.name, element.tables);
    return element;
  }

  static void read_cost(PatternElement& edge, const Syntax& cost) {
    const bool converts = cost[0].kind == Kind::kCall && cost[0].children.size() == 2 &&
                          equal_in_any_case(cost[0][0].text, "toFloat");
    edge.cost = Condition{converts ? &cost : &cost[0]};
    edge.weight_policy = {.null_weight = store::NullWeight::kClosed, .allow_negative = true};
  }

  // A variable that exists already becomes a condition on a hidden one.
  void read_name(PatternElement& element, const Syntax* group, const Syntax* outer_group) {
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
    const bool is_list =
        outer != nullptr && outer->shape == Shape::kList && group == element.syntax;
    const Value known = outer == nullptr ? query::element({}, earlier->second)
                        : is_list        ? outer->item()
                                         : *outer;
    if ((known.shape != Shape::kElement && !known.is_dynamic() && !known.is_mixed()) ||
        (!known.tables.empty() && known.tables.front()->is_edge() != is_edge)) {
      lowering_.fail(*name, sqlstate::kDatatypeMismatch,
                     "variable " + in_quotes(name->text) + " is already defined, and not as " +
                         (is_edge ? "one edge" : "one vertex"),
                     "Choose another name.");
    }
    const Syntax bound = variable(name->text, *name);
    const Syntax* same =
        pattern_.keep(made_node(Kind::kEqual, *name, {variable(element.name, *name), bound}));
    pending_.push_back(
        {same, is_list ? outer_group : group, is_edge || known.shape != Shape::kElement});
    if (is_edge && outer != nullptr && known.shape == Shape::kElement && group == nullptr)
      start_at_edge(bound);
  }

  // If the path starts with a known edge, it starts at one of that edge's ends.
  void start_at_edge(const Syntax& edge) {
    if (!edges_.empty() || pattern_.variables.empty()) return;
    const Syntax ends =
        made_node(Kind::kList, edge, {call_of("startNode", edge), call_of("endNode", edge)});
    const Syntax first = variable(pattern_.variables.front().first, edge);
    await(*pattern_.keep(made_node(Kind::kIn, edge, {first, ends})), nullptr);
  }

  Condition of_step(const PatternElement& edge, const Syntax& lambda, const Syntax& body,
                    Role vertex) const {
    return {
        &body,
        {{lambda[0].text, Role::kEdge, edge.tables}, {lambda[1].text, vertex, graph_.vertices}}};
  }

  void read_expansion(PatternElement& edge, const Syntax& node) {
    const Syntax* weight = node.find(Kind::kWeight);
    if (weight != nullptr) read_weight(edge, (*weight)[0], node.find(Kind::kName));
    if (selects_paths(node)) expansion_ = &node;
    const Syntax* filter = node.find(Kind::kLambda);
    if (filter == nullptr) return;

    // Its third and fourth arguments are the path and the cost so far.
    const std::span<const Syntax> arguments =
        std::span(filter->children).first(filter->children.size() - 1);
    Expressed parts;
    split_conjunction(filter->children.back(), parts);
    for (const Syntax* part : parts) {
      const std::vector<std::string> names = free_variables(*part);
      const auto is_read = [&](const Syntax& name) {
        return std::count(names.begin(), names.end(), name.text) > 0;
      };
      if (std::none_of(arguments.begin() + 2, arguments.end(), is_read) && !has_subquery(*part)) {
        edge.conditions.push_back(of_step(edge, *filter, *part, Role::kEntered));
        continue;
      }
      if (std::count_if(syntax_.children.begin(), syntax_.children.end(),
                        [](const Syntax& child) { return child.kind == Kind::kEdge; }) != 1 ||
          syntax_.has(Kind::kGroup)) {
        lowering_.refuse(*filter, "a filter on the path so far beside other edges",
                         "Give the edge a pattern of its own.");
      }
      Syntax lambda = *filter;
      lambda.children.back() = *part;
      Syntax test =
          made_node(Kind::kPrefixTest, *filter, {path_variable(*filter), std::move(lambda)});
      if (weight != nullptr) test.children.push_back(*weight);
      pattern_.on_paths.push_back(pattern_.keep(std::move(test)));
    }
  }

  void read_weight(PatternElement& edge, const Syntax& lambda, const Syntax* total) {
    if (edge.cost) {
      lowering_.fail(*edge.syntax->find(Kind::kCost), sqlstate::kSyntaxError,
                     "syntax error: expected no COST beside a weight lambda");
    }
    if (lambda.children.size() > 3) {
      lowering_.fail(lambda[2], sqlstate::kSyntaxError,
                     "syntax error: expected only an edge and a vertex in a weight lambda");
    }
    edge.cost = of_step(edge, lambda, lambda[2], Role::kLeft);
    edge.weight_policy.null_weight = store::NullWeight::kError;
    pattern_.cost_name = total;
    if (total == nullptr || !semantics(expressions_).totals_durations) return;

    // Lowered here only for its type.
    Parameters unused;
    Expressions trial(lowering_, unused);
    trial.scope().replace(expressions_.scope().visible());
    const auto define = [&](const std::string& name, const ElementTables& tables) {
      Value row = element({}, tables);
      row.row = std::make_shared<const RowAlias>(RowAlias{sql::kTableAlias, tables});
      trial.define(name, std::move(row));
    };
    for (const StepVariable& bound : edge.cost->variables) define(bound.name, bound.tables);
    const std::vector<std::string> names = free_variables(lambda);
    const auto is_known = [&](const std::string& name) { return trial.find(name) != nullptr; };
    try {
      pattern_.cost_is_duration = std::all_of(names.begin(), names.end(), is_known) &&
                                  trial.lower(lambda[2]).is(INTERVALOID);
    } catch (const Error&) {
      // Either it holds for each table by itself, or the error comes again.
    }
  }

  void read_bounds(PatternElement& group, const Syntax& bounds) {
    const auto count = [&](const Syntax& bound) {
      return static_cast<std::uint32_t>(
          expressions_.count(bound[0], "number of hops", graph::kMaxCount));
    };
    const bool is_expansion = bounds.kind == Kind::kExpansion;
    const bool is_on_distance =
        bounds.has(Kind::kShortest) && semantics(expressions_).bounds_bfs_by_distance;
    group.is_optional = bounds.has(Kind::kOptional);
    group.min = is_expansion || bounds.has(Kind::kPlus) ? 1 : 0;
    if (!group.is_optional) group.max.reset();
    if (const Syntax* lower = bounds.find(Kind::kLower)) group.min = count(*lower);
    if (const Syntax* upper = bounds.find(Kind::kUpper)) group.max = count(*upper);
    if (const Syntax* exact = bounds.find(Kind::kCount)) {
      group.max = count(*exact);
      const bool is_limit =
          bounds.has(Kind::kWeight) || (bounds.has(Kind::kShortest) && !is_on_distance);
      group.min = is_limit ? std::min(1U, *group.max) : *group.max;
    }
    if (group.max && group.min > *group.max) {
      if (!semantics(expressions_).allows_empty_bounds) {
        lowering_.fail(bounds, sqlstate::kInvalidParameterValue,
                       "lower bound " + std::to_string(group.min) + " is above upper bound " +
                           std::to_string(*group.max),
                       "Write the smaller number first.");
      }
      group.max = group.min = 1;
      pattern_.on_pairs.push_back(pattern_.keep(made_node(Kind::kFalse, bounds)));
    }
    if (is_on_distance && group.min > 1) {
      const Syntax least =
          made_leaf(Kind::kNumber, bounds, std::to_string(std::exchange(group.min, 1)));
      pattern_.on_results.push_back(pattern_.keep(
          made_node(Kind::kGreaterOrEqual, bounds, {call_of("size", edges_.back()), least})));
    }
  }

  Expressions& expressions_;
  Lowering& lowering_;
  const Syntax& syntax_;
  BoundPattern& pattern_;
  const GraphTables& graph_;
  std::vector<PendingCondition> pending_;
  std::vector<Syntax> edges_;          // a Variable for each, in order
  const Syntax* expansion_ = nullptr;  // one of Memgraph's that selects paths
};

}  // namespace

const PatternEnd* read_pattern(Expressions& expressions, const Syntax& syntax, Expressed& where,
                               BoundPattern& pattern) {
  return PatternReader(expressions, syntax, pattern).read(where);
}

}  // namespace pg_paths::query::gql
