#include "query/rewrite/guards.h"

#include <algorithm>

#include "query/pattern/placement.h"

namespace pg_paths::query {
namespace {

class Guards {
 public:
  explicit Guards(const PathTerms& terms) : terms_(terms), pattern_(terms.pattern()) {}

  Expressed take() { return std::move(retests_); }

  // `group` has the sequence, unless that is the whole pattern.
  void guard(Sequence& sequence, const PatternElement* group) {
    for (PatternElement& element : sequence) {
      guard(element.parts, &element);
      for (Condition& condition : element.conditions) {
        const std::vector<StepVariable> rows =
            element.is_vertex()
                ? std::vector<StepVariable>{{element.name, Role::kEntered, element.tables}}
                : condition.variables;
        if (is_unpredictable(*condition.expression) ||
            terms_.risk_as_filter(*condition.expression, rows) != Risk::kGuardable) {
          continue;
        }
        const Syntax* test = group == nullptr ? on_single_step(condition, sequence)
                                              : on_each_round(condition, element, sequence);
        condition.is_guarded = test != nullptr;
        if (test != nullptr) retests_.push_back(test);
      }
    }
  }

 private:
  static const Syntax* on_single_step(const Condition& condition, Sequence& sequence) {
    for (PatternElement& element : sequence) {
      element.is_read_later |= reads_variable(*condition.expression, element.name);
    }
    return condition.expression;
  }

  const Syntax* on_each_round(const Condition& condition, const PatternElement& element,
                              Sequence& sequence) {
    const Syntax& expression = *condition.expression;
    std::vector<StepVariable> read = condition.variables;
    std::erase_if(read, [&](const auto& row) { return !reads_variable(expression, row.name); });
    const auto is_in_pattern = [&](const StepVariable& row) {
      return std::any_of(sequence.begin(), sequence.end(),
                         [&](const PatternElement& part) { return part.name == row.name; });
    };
    const bool reads_one_edge = read.size() == 1 && read[0].role == Role::kEdge;
    if (!reads_one_edge) {
      return std::all_of(read.begin(), read.end(), is_in_pattern)
                 ? test_of_each_round(pattern_, expression, sequence)
                 : nullptr;
    }
    const Syntax edges = made_leaf(Kind::kVariable, expression, element.name);
    if (!terms_.list(edges)) {
      // Under `?`, it is one edge or null.
      return pattern_.keep(made_node(Kind::kOr, expression,
                                     {made_node(Kind::kIsNull, expression, {edges}), expression}));
    }
    return pattern_.keep(
        made_node(Kind::kQuantified, expression,
                  {made_node(Kind::kAll, expression),
                   made_leaf(Kind::kName, expression, read[0].name), edges, expression}));
  }

  const PathTerms& terms_;
  BoundPattern& pattern_;
  Expressed retests_;
};

}  // namespace

Expressed guard_conditions(const PathTerms& terms) {
  Guards guards(terms);
  guards.guard(terms.pattern().between, nullptr);
  return guards.take();
}

}  // namespace pg_paths::query
