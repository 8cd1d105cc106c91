#pragma once

// Finds the order that a turn_filter implies, so that a search need not try each pair of edges at a
// vertex. In `e.trip = prev.trip AND e.dep >= prev.arr OR e.dep >= prev.arr + '5 min'`, no
// departure before prev.arr can pass, and any from five minutes later must. The filter itself then
// decides only the turns in between.

#include <optional>
#include <string>

#include "store/read/expression.h"

namespace pg_paths::store {

// A search::TurnOrder in terms of columns, each as the SQL of a weight that cannot fail.
struct OrderPlan {
  struct Limit {
    std::string values;
    double offset;
    bool is_strict;
    friend bool operator==(const Limit&, const Limit&) = default;
  };

  std::string departures;
  bool is_descending = false;
  std::optional<Limit> earliest;
  std::optional<Limit> latest;
  std::optional<Limit> certain;
  double exact_below = 0;
  double midnight_margin = 0;  // a time this near to midnight may wrap round
  friend bool operator==(const OrderPlan&, const OrderPlan&) = default;
};

// Null if the filter implies none.
std::optional<OrderPlan> plan_order(const Expression& filter, const RowSource& later,
                                    const RowSource& earlier);

}  // namespace pg_paths::store
