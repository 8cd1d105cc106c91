#pragma once

// Keywords are compared in any ASCII letter case, whatever the locale. For the names of a user's
// labels and columns, see pg/name_matching.h.

#include <cstddef>
#include <string>
#include <string_view>

namespace pg_paths {

constexpr char lower_ascii(char character) {
  return character >= 'A' && character <= 'Z' ? static_cast<char>(character - 'A' + 'a')
                                              : character;
}

// As SQL folds a name without quotes.
inline std::string folded(std::string text) {
  for (char& character : text) character = lower_ascii(character);
  return text;
}

constexpr bool equal_in_any_case(std::string_view left, std::string_view right) {
  if (left.size() != right.size()) return false;
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (lower_ascii(left[i]) != lower_ascii(right[i])) return false;
  }
  return true;
}

}  // namespace pg_paths
