#pragma once

// Recognises a comparison between a column of the later edge and one of the earlier, such as
// `e.dep >= prev.arr + '5 min'` or `e.at - prev.at < 3600`.

#include <cstdint>
#include <optional>

#include "store/model/schema.h"
#include "store/turns/turn_names.h"

namespace pg_paths::store {

// later.column <relation> earlier.column + offset, in the numbers that the columns have as weights.
struct Comparison {
  enum class Relation : std::uint8_t { kLess, kAtMost, kEqual, kAtLeast, kGreater };

  const Column* later;
  const Column* earlier;
  Relation relation;

  // Months, and days in a time zone, differ in length.
  double least_offset;
  double greatest_offset;

  double exact_below;  // whole numbers of a smaller size compare as the values themselves do
  bool wraps_at_midnight;
};

// Server code. `condition` has had its constants folded. Null for anything else, which includes
// operators that are not built in.
std::optional<Comparison> recognise_comparison(const Node* condition, const RowSource& later,
                                               const RowSource& earlier);

}  // namespace pg_paths::store
