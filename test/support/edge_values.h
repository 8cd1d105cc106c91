#pragma once

// Values at the edges of their types, in an order that is written down and not computed.

#include <cstdint>
#include <span>
#include <string_view>

namespace pg_paths::test {

// Values of one family can be compared with each other.
enum class Family : std::uint8_t { kNumbers, kTimes, kTexts };

struct ValueType {
  std::string_view name;
  char letter;
  Family family;
};

struct EdgeValue {
  std::string_view text;
  std::string_view types;  // the letters of those that hold it exactly
  bool is_literal = true;  // in all three languages
};

std::span<const ValueType> value_types();

// From the least to the greatest, with NaN last.
std::span<const EdgeValue> values_of(Family family);

}  // namespace pg_paths::test
