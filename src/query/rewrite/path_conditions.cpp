#include "query/rewrite/path_conditions.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pg/catalog.h"
#include "query/bind/numbers.h"
#include "query/pattern/placement.h"

namespace pg_paths::query {
namespace {

// `term` compared with a number, which is on the right.
struct Limit {
  const Syntax* term;
  Kind comparison;
  double value;

  bool is_upper() const {
    return comparison != Kind::kGreater && comparison != Kind::kGreaterOrEqual;
  }
  bool is_lower() const { return comparison != Kind::kLess && comparison != Kind::kLessOrEqual; }
};

Kind mirrored(Kind comparison) {
  using enum Kind;
  if (comparison == kLess || comparison == kGreater) return comparison == kLess ? kGreater : kLess;
  if (comparison == kEqual) return kEqual;
  return comparison == kLessOrEqual ? kGreaterOrEqual : kLessOrEqual;
}

// The search adds up in double precision, and the statement perhaps in single.
double with_slack(double limit) {
  constexpr double kSlack = 1e-6;
  return limit + kSlack * std::abs(limit);
}

class Pruning {
 public:
  explicit Pruning(const PathTerms& terms)
      : terms_(terms), pattern_(terms.pattern()), request_(pattern_.request) {}

  // True if the condition needs no further test on finished paths.
  bool absorb(const Syntax& condition) {
    if (const std::optional<Risk> risk = filter_elements(condition))
      return settle(condition, *risk);
    if (filter_turns(condition)) return true;
    // Bounds would change which path is the first to reach a vertex.
    if (pattern_.traversal == search::Visits::kOnce) return false;
    if (const std::optional<Limit> limit = read_limit(condition)) return bound(condition, *limit);
    if (condition.kind == Kind::kChain) return bound_by_chain(condition);
    if (condition.kind == Kind::kAllReduce) bound_each_sum(condition);
    if (condition.kind == Kind::kPrefixTest && terms_.edges().size() == 1) {
      if (const auto risk = filter_last_edge(condition)) return settle(condition, *risk);
      bound_each_prefix(condition);
    }
    if (pattern_.traversal || !fails_for_good(condition) || !pg::is_extension_updated())
      return false;
    pattern_.on_prefixes.push_back(&condition);
    return true;
  }

 private:
  // For a condition that has become a filter.
  bool settle(const Syntax& condition, Risk risk) {
    if (risk != Risk::kNone) pattern_.retested.push_back(&condition);
    return risk == Risk::kNone;
  }

  // Null if it cannot be a filter on these rows, or not without failing on some that it should not.
  std::optional<Risk> risk_of(const Syntax& test, const std::vector<std::string>& names,
                              const ElementTables& tables) const {
    if (!own_variables(pattern_, test).empty()) return std::nullopt;
    std::vector<StepVariable> rows;
    rows.reserve(names.size());
    for (const std::string& name : names) rows.push_back({name, Role::kEdge, tables});
    const std::optional<Risk> risk = terms_.risk_as_filter(test, rows);
    return risk != Risk::kUnknown ? risk : std::nullopt;
  }

  // Null if it is no such filter.
  std::optional<Risk> filter_elements(const Syntax& condition) {
    std::optional<PerElement> tests = terms_.demand(condition);
    if (!tests) return std::nullopt;
    if (tests->elements.empty()) return filter_all_vertices(std::move(tests->expression));
    Risk risk = Risk::kNone;
    for (const PatternElement* element : tests->elements) {
      const std::optional<Risk> own = risk_of(tests->expression, {kEach}, element->tables);
      if (!own || (!tests->of_edges && !has_vertex_rows())) return std::nullopt;
      risk = std::max(risk, *own);
    }
    const Syntax* test = pattern_.keep(std::move(tests->expression));
    for (PatternElement* element : tests->elements) {
      element->conditions.push_back(
          {test, {{kEach, Role::kEdge, element->tables}}, risk != Risk::kNone});
    }
    return risk;
  }

  bool has_vertex_rows() const {
    const ElementTables& tables = pattern_.graph->vertices;
    return std::all_of(tables.begin(), tables.end(),
                       [](const ElementTable* table) { return table->rows != nullptr; });
  }

  std::optional<Risk> filter_all_vertices(Syntax expression) {
    const ElementTables& tables = pattern_.graph->vertices;
    const std::optional<Risk> risk = risk_of(expression, {kEach}, tables);
    if (!risk) return std::nullopt;
    const Syntax* test = pattern_.keep(std::move(expression));
    const bool is_guarded = risk != Risk::kNone;
    if (has_vertex_rows()) {
      pattern_.on_vertices.push_back({test, {{kEach, Role::kEntered, tables}}, is_guarded});
      return risk;
    }
    // A vertex that is only a key is tested in its edges, of which a path may have none.
    for (PatternElement* edge : terms_.edges()) {
      for (const Role role : {Role::kLeft, Role::kEntered}) {
        edge->conditions.push_back({test, {{kEach, role, tables}}, is_guarded});
      }
    }
    return count_hops(pattern_.between).least > 0 ? risk : std::nullopt;
  }

  // The constant in `i`, `i + 1` or `size(e) - 2`, after `is_base` has accepted the rest.
  std::optional<double> offset(const Syntax& node,
                               const std::function<bool(const Syntax&)>& is_base) const {
    if (is_base(node)) return 0;
    if ((node.kind != Kind::kAdd && node.kind != Kind::kSubtract) || !is_base(node[0]) ||
        node[1].kind != Kind::kNumber || node[1].text.size() != 1) {
      return std::nullopt;
    }
    return (node.kind == Kind::kAdd ? 1 : -1) * terms_.number(node[1]).value_or(0);
  }

  // `all(i IN range(0, size(e) - 2) WHERE ...)`, which reads only `e[i]` and `e[i + 1]`.
  bool filter_turns(const Syntax& condition) {
    const bool is_negated = condition.kind == Kind::kNot;
    const Syntax& loop = is_negated ? condition[0] : condition;
    if (loop.kind != Kind::kQuantified || terms_.edges().size() != 1) return false;
    const bool forbids = loop.has(is_negated ? Kind::kAny : Kind::kNone);
    const Syntax* position = loop.find(Kind::kName);
    const Syntax& range = looped_list(loop);
    if ((!forbids && (is_negated || !loop.has(Kind::kAll))) || position == nullptr ||
        !is_call(range, {"range"}) || range.children.size() != 3 || is_unpredictable(loop)) {
      return false;
    }
    const std::optional<double> first = terms_.number(range[1]);
    const std::optional<double> last =
        offset(range[2], [&](const Syntax& node) { return terms_.length(node) == 0U; });
    if (!first || !last || *last != *first - 2) return false;

    const auto is_position = [&](const Syntax& node) { return is_variable(node, position->text); };
    Syntax test =
        substitute(loop.children.back(), [&](const Syntax& node) -> std::optional<Syntax> {
          if (node.kind != Kind::kIndex) return std::nullopt;
          const std::optional<PerElement> items = terms_.list(node[0]);
          const double edge = *first + offset(node[1], is_position).value_or(NAN);
          if (!items || !items->of_edges || (edge != 0 && edge != 1)) return std::nullopt;
          return substitute(items->expression, [&](const Syntax& leaf) {
            const bool is_earlier = edge == 0 && is_variable(leaf, kEach);
            return is_earlier ? std::optional(made_leaf(leaf.kind, leaf, kEarlier)) : std::nullopt;
          });
        });
    if (forbids) test = made_node(Kind::kNot, condition, {std::move(test)});
    test.begin = condition.begin;
    test.end = condition.end;
    const ElementTables& tables = terms_.edges().front()->tables;
    // It runs only on the turns that a search comes to, and a guard would hide the order in it.
    if (tables.size() != 1 || reads_variable(test, position->text) ||
        !risk_of(test, {kEarlier, kEach}, tables)) {
      return false;
    }
    pattern_.on_turns.push_back({pattern_.keep(std::move(test)),
                                 {{kEarlier, Role::kEdge, tables}, {kEach, Role::kEdge, tables}}});
    return true;
  }

  std::optional<Limit> read_limit(const Syntax& node) const {
    if (!is_comparison(node.kind) || node.kind == Kind::kNotEqual) return std::nullopt;
    if (const auto value = terms_.number(node[1])) return Limit{&node[0], node.kind, *value};
    if (const auto value = terms_.number(node[0])) {
      return Limit{&node[1], mirrored(node.kind), *value};
    }
    return std::nullopt;
  }

  bool bound(const Syntax& condition, const Limit& limit) {
    if (const std::optional<std::uint32_t> extra = terms_.length(*limit.term)) {
      bound_hops(limit, *extra);
      pattern_.bounding.push_back(&condition);
      return true;
    }
    if (!limit.is_upper()) return false;
    if (terms_.is_cost(*limit.term)) {
      bound_cost(condition, limit.value);
    } else if (std::optional<Total> total = terms_.total(*limit.term)) {
      set_budget(condition, *std::move(total), limit.value);
    }
    return false;
  }

  // As in `2 <= length(p) <= 5`.
  bool bound_by_chain(const Syntax& chain) {
    bool is_absorbed = true;
    for (std::size_t i = 0; i < chain.children.size(); ++i) {
      const Syntax& left = i == 0 ? chain[0][0] : chain[i - 1].children.back();
      const Syntax* link =
          pattern_.keep(made_node(chain[i].kind, chain, {left, chain[i].children.back()}));
      const std::optional<Limit> limit = read_limit(*link);
      is_absorbed &= limit && bound(chain, *limit);
    }
    return is_absorbed;
  }

  void bound_hops(const Limit& limit, std::uint32_t extra) {
    const double value = limit.value - extra;
    const auto whole = [](double hops) {
      return static_cast<std::uint32_t>(std::clamp<double>(hops, 0, graph::kMaxCount));
    };
    if (limit.is_lower()) {
      const double least =
          limit.comparison == Kind::kGreater ? std::floor(value) + 1 : std::ceil(value);
      request_.min_hops = std::max(request_.min_hops, whole(least));
    }
    if (!limit.is_upper()) return;
    const double most = limit.comparison == Kind::kLess ? std::ceil(value) - 1 : std::floor(value);
    request_.max_hops = std::min(request_.max_hops.value_or(graph::kMaxCount), whole(most));
    if (most < 0) request_.min_hops = std::max(request_.min_hops, 1U);
  }

  void bound_cost(const Syntax& condition, double limit) {
    request_.max_cost = std::min(request_.max_cost.value_or(limit), limit);
    pattern_.bounding.push_back(&condition);
  }

  void set_budget(const Syntax& condition, Total total, double limit) {
    if (total.measure != search::Measure::kSum || terms_.edges().size() != 1 || pattern_.budget ||
        pattern_.traversal || limit < total.start ||
        fit_as_weights(terms_, total.terms) == WeightFit::kNone) {
      return;
    }
    PatternElement& charged = pattern_.budget.emplace(*terms_.edges().front());
    charged.cost = Condition{pattern_.keep(std::move(total.terms.expression)),
                             {{kEach, Role::kEdge, charged.tables}}};
    charged.weight_policy = {
        total.skips_nulls ? store::NullWeight::kDefault : store::NullWeight::kClosed, 0, true};
    charged.term_use = {TermUse::Purpose::kCharge};
    request_.max_budget = with_slack(limit) - total.start;
    pattern_.bounding.push_back(&condition);
  }

  void bound_each_sum(const Syntax& all_reduce) {
    Expressed parts;
    split_conjunction(all_reduce.children.back(), parts);
    for (const Syntax* part : parts) {
      const std::optional<Limit> limit = read_limit(*part);
      const std::string& sum = all_reduce[0].text;
      if (!limit || !limit->is_upper() || !is_variable(*limit->term, sum) ||
          reads_local_twice(*part, all_reduce)) {
        continue;
      }
      if (std::optional<Total> total = terms_.accumulated(all_reduce)) {
        set_budget(all_reduce, *std::move(total), limit->value);
      }
    }
  }

  // Whether it reads a name that `binder` declares.
  static bool reads_local(const Syntax& node, const Syntax& binder) {
    return std::any_of(binder.children.begin(), binder.children.end(), [&](const Syntax& name) {
      return name.kind == Kind::kName && reads_variable(node, name.text);
    });
  }

  static bool reads_local_twice(const Syntax& comparison, const Syntax& binder) {
    return reads_local(comparison[0], binder) && reads_local(comparison[1], binder);
  }

  // The arguments of a PrefixTest's lambda.
  enum LambdaName : std::uint8_t { kStepEdge, kStepVertex, kPathSoFar, kCostSoFar };

  // For a filter that reads no more of the path so far than `last(relationships(p))`.
  std::optional<Risk> filter_last_edge(const Syntax& test) {
    const Syntax& lambda = test[1];
    const auto is_edges = [&](const Syntax& node) {
      return is_call(node, {"edges", "relationships"}) && node.children.size() == 2 &&
             is_variable(node[1], lambda[kPathSoFar].text);
    };
    Syntax filter = substitute(lambda.children.back(), [&](const Syntax& node) {
      const bool is_edge =
          is_variable(node, lambda[kStepEdge].text) ||
          (is_call(node, {"last"}) && node.children.size() == 2 && is_edges(node[1]));
      return is_edge ? std::optional(made_leaf(Kind::kVariable, node, kEach)) : std::nullopt;
    });
    PatternElement& edge = *terms_.edges().front();
    if (reads_local(filter, lambda) || is_unpredictable(filter)) return std::nullopt;
    const std::optional<Risk> risk = risk_of(filter, {kEach}, edge.tables);
    if (!risk) return std::nullopt;
    edge.conditions.push_back({pattern_.keep(std::move(filter)),
                               {{kEach, Role::kEdge, edge.tables}},
                               risk != Risk::kNone});
    return risk;
  }

  // What holds after each step holds for the whole path.
  void bound_each_prefix(const Syntax& test) {
    const Syntax& lambda = test[1];
    const std::optional<Limit> limit = read_limit(lambda.children.back());
    if (!limit || !limit->is_upper() || limit->comparison == Kind::kEqual ||
        reads_local_twice(lambda.children.back(), lambda) ||
        count_hops(pattern_.between).least == 0) {
      return;
    }
    if (lambda.children.size() > kCostSoFar + 1 && !pattern_.cost_is_duration &&
        is_variable(*limit->term, lambda[kCostSoFar].text)) {
      return bound_cost(test, limit->value);
    }
    Syntax term = *limit->term;
    Syntax* innermost = &term;
    while (innermost->kind == Kind::kCall) innermost = &innermost->children.back();
    if (!is_variable(*innermost, lambda[kPathSoFar].text)) return;
    *innermost = test[0];
    if (const std::optional<std::uint32_t> extra = terms_.length(term)) {
      bound_hops(*limit, *extra);
      pattern_.bounding.push_back(&test);
    }
  }

  // Whether no extension of a path that fails the condition can pass it.
  bool fails_for_good(const Syntax& condition) const {
    const auto reads_only_source = [&](const Syntax& node, const std::string& but) {
      const std::vector<std::string> names = own_variables(pattern_, node);
      const std::vector<std::string>& source = pattern_.source.names;
      return std::all_of(names.begin(), names.end(), [&](const std::string& name) {
        return name == but || std::find(source.begin(), source.end(), name) != source.end();
      });
    };
    if (is_unpredictable(condition)) return false;
    if (condition.kind == Kind::kPrefixTest) {
      return reads_only_source(condition, condition[0].text);
    }
    if (condition.kind == Kind::kAllReduce) {
      enum : std::uint8_t { kList = 3 };
      const std::optional<PerElement> items = terms_.list(condition[kList]);
      Syntax rest = condition;
      rest.children[kList] = items ? items->expression : condition[kList];
      return items && reads_only_source(rest, {});
    }
    const std::optional<PerElement> tests = terms_.demand(condition);
    return tests && reads_only_source(tests->expression, {});
  }

  const PathTerms& terms_;
  BoundPattern& pattern_;
  search::Request& request_;
};

}  // namespace

void prune_by_conditions(const PathTerms& terms) {
  Pruning pruning(terms);
  std::erase_if(terms.pattern().on_paths,
                [&](const Syntax* condition) { return pruning.absorb(*condition); });
}

WeightFit fit_as_weights(const PathTerms& terms, const PerElement& values) {
  const Syntax& term = values.expression;
  if (!own_variables(terms.pattern(), term).empty()) return WeightFit::kNone;
  WeightFit fit = WeightFit::kExact;
  const auto judge = [&](Expressions& trial) {
    const Value value = trial.lower(term);
    const Hazards hazards = find_hazards(trial, term, {kEach});
    const bool is_small = value.is_null() || value.is(INT2OID) || value.is(INT4OID);
    if (!hazards || (!is_small && !is_any_number(value))) {
      fit = WeightFit::kNone;
    } else if (!is_small || !hazards->empty()) {
      fit = std::min(fit, WeightFit::kDependsOnRows);
    }
  };
  for (const PatternElement* edge : values.elements) {
    if (!terms.try_as_rule(term, {{kEach, Role::kEdge, edge->tables}}, judge)) {
      return WeightFit::kNone;
    }
  }
  return fit;
}

}  // namespace pg_paths::query
