#include "store/turns/order_plan.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "pg/code_limits.h"
#include "pg/memory_context.h"
#include "pg/sql_text.h"
#include "store/turns/comparison.h"

extern "C" {
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

using Limit = OrderPlan::Limit;
using Relation = Comparison::Relation;

// NULL where the value has no finite number, or none that keeps its order. The filter decides then.
std::string values_sql(const Column& column) {
  std::string value = "e." + pg::quote_name(column.name);
  const auto only_if = [&](const std::string& condition) {
    return "CASE WHEN " + condition + " THEN " + value + " END";
  };
  const std::string size = "pg_catalog.abs(" + value + ") OPERATOR(pg_catalog.";
  switch (pg::call([&] { return getBaseType(column.type); })) {
    case FLOAT4OID:
    case FLOAT8OID:
      return only_if(size + "<) 1e300");
    case NUMERICOID:
      return only_if(size + "<) 1e300 AND (" + size + ">) 1e-300 OR " + size + "=) 0)");
    case DATEOID:
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return only_if("pg_catalog.isfinite(" + value + ")");
    case INTERVALOID:  // a year is longer as a weight than in a comparison
      return only_if("pg_catalog.date_part('year', " + value + ") OPERATOR(pg_catalog.=) 0");
    default:
      return value;
  }
}

// The tighter or the looser of two limits. Limits on different columns cannot be compared.
std::optional<Limit> pick(const Limit& a, const Limit& b, bool is_lower, bool wants_tighter) {
  if (a.values != b.values) return std::nullopt;
  const auto tightness = [&](const Limit& limit) {
    return std::pair(is_lower ? limit.offset : -limit.offset, limit.is_strict);
  };
  return (tightness(a) > tightness(b)) == wants_tighter ? a : b;
}

// For a limit that one of two conditions is enough to give.
void take_either(std::optional<Limit>& own, const std::optional<Limit>& other, bool is_lower,
                 bool wants_tighter) {
  if (!other) return;
  own = own ? pick(*own, *other, is_lower, wants_tighter).value_or(*own) : *other;
}

void take_both(std::optional<Limit>& own, const std::optional<Limit>& other, bool is_lower,
               bool wants_tighter) {
  own = own && other ? pick(*own, *other, is_lower, wants_tighter) : std::nullopt;
}

class OrderFinder {
 public:
  OrderFinder(const RowSource& later, const RowSource& earlier)
      : later_(later), earlier_(earlier) {}

  void list_columns(const Node* condition, std::vector<const Column*>& columns) const {
    for (const Node* part : parts_of(condition)) list_columns(part, columns);
    const std::optional<Comparison> found = comparison(condition);
    if (found && std::find(columns.begin(), columns.end(), found->later) == columns.end()) {
      columns.push_back(found->later);
    }
  }

  // What the condition says about one column of the later edge.
  OrderPlan limits(const Node* condition, const Column* column, bool is_descending) const {
    const std::vector<const Node*> parts = parts_of(condition);
    if (parts.empty()) return comparison_limits(condition, column, is_descending);
    const bool is_and = reinterpret_cast<const BoolExpr*>(condition)->boolop == AND_EXPR;
    OrderPlan plan = limits(parts.front(), column, is_descending);
    for (std::size_t i = 1; i < parts.size(); ++i) {
      const OrderPlan other = limits(parts[i], column, is_descending);
      const auto necessary = is_and ? take_either : take_both;
      const auto sufficient = is_and ? take_both : take_either;
      necessary(plan.earliest, other.earliest, true, is_and);
      necessary(plan.latest, other.latest, false, is_and);
      sufficient(plan.certain, other.certain, true, is_and);
      plan.exact_below = std::min(plan.exact_below, other.exact_below);
      plan.midnight_margin = std::max(plan.midnight_margin, other.midnight_margin);
    }
    return plan;
  }

 private:
  // Of an AND or an OR.
  static std::vector<const Node*> parts_of(const Node* condition) {
    pg::call(check_stack_depth);
    std::vector<const Node*> parts;
    const auto* joined = reinterpret_cast<const BoolExpr*>(condition);
    if (!IsA(condition, BoolExpr) || joined->boolop == NOT_EXPR) return parts;
    parts.reserve(list_length(joined->args));
    for (int i = 0; i < list_length(joined->args); ++i) {
      parts.push_back(static_cast<const Node*>(list_nth(joined->args, i)));
    }
    return parts;
  }

  std::optional<Comparison> comparison(const Node* condition) const {
    return pg::call([&] { return recognise_comparison(condition, later_, earlier_); });
  }

  OrderPlan comparison_limits(const Node* condition, const Column* column,
                              bool is_descending) const {
    OrderPlan plan;
    plan.exact_below = std::numeric_limits<double>::infinity();
    const std::optional<Comparison> found = comparison(condition);
    if (!found || found->later != column) return plan;
    plan.exact_below = found->exact_below;
    if (found->wraps_at_midnight)
      plan.midnight_margin = std::max(std::abs(found->least_offset), 1.0);

    const std::string values = values_sql(*found->earlier);
    const double least = is_descending ? -found->greatest_offset : found->least_offset;
    const double greatest = is_descending ? -found->least_offset : found->greatest_offset;
    const bool is_strict =
        found->relation == Relation::kLess || found->relation == Relation::kGreater;
    const bool is_equality = found->relation == Relation::kEqual;
    const bool is_lower = !is_equality && (found->relation > Relation::kEqual) != is_descending;
    if (is_lower || is_equality) plan.earliest = {values, least, is_strict};
    if (is_lower) {
      plan.certain = {values, greatest, is_strict};
    } else {
      plan.latest = {values, greatest, is_strict};
    }
    return plan;
  }

  const RowSource& later_;
  const RowSource& earlier_;
};

// An equality, which bounds both sides at one place, is seldom the order of travel.
int usefulness(const OrderPlan& plan) {
  if (!plan.earliest) return 0;
  if (plan.certain) return 3;
  return plan.latest == plan.earliest ? 1 : 2;
}

}  // namespace

std::optional<OrderPlan> plan_order(const Expression& filter, const RowSource& later,
                                    const RowSource& earlier) {
  if (filter.traits().is_volatile) return std::nullopt;
  const pg::ScratchMemory scratch;
  Node* tree = pg::copy_tree(filter.formula().tree());
  const pg::ReadOnlyScope read_only;
  const Node* condition = pg::call([&] { return eval_const_expressions(nullptr, tree); });

  const OrderFinder finder(later, earlier);
  std::vector<const Column*> columns;
  finder.list_columns(condition, columns);
  OrderPlan best;
  for (const Column* column : columns) {
    for (const bool is_descending : {false, true}) {
      OrderPlan plan = finder.limits(condition, column, is_descending);
      plan.departures = values_sql(*column);
      plan.is_descending = is_descending;
      if (usefulness(plan) > usefulness(best)) best = std::move(plan);
    }
  }
  return best.earliest ? std::optional(std::move(best)) : std::nullopt;
}

}  // namespace pg_paths::store
