#pragma once

// The `labels` option: which rows of each edge table are walked, and in which direction.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/model/schema.h"

namespace pg_paths::store {

struct LabelChoice {
  std::optional<Direction> all_rows;
  std::map<std::string, Direction> by_value;  // of the label column, unless all rows are walked
};

// One for each edge table. Throws for an unknown label, and for rows that get two directions.
std::vector<LabelChoice> choose_by_labels(const Schema& schema,
                                          const std::optional<std::vector<std::string>>& labels,
                                          Direction usual);

// SQL that is true for the edges `e` that have one of the values.
std::string label_condition(const Column& column, const std::vector<std::string>& values);

}  // namespace pg_paths::store
