#pragma once

// Query text to syntax tree, in time linear in its length. The text may be in any encoding whose
// multi-byte characters have no ASCII bytes, as every server encoding is.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "lang/characters.h"
#include "lang/syntax.h"

namespace pg_paths::lang {

enum class Language : std::uint8_t { kGql, kCypher, kAql };

inline constexpr std::size_t kMaxQueryBytes = std::size_t{1} << 20;
// Of brackets and prefix operators.
inline constexpr std::size_t kMaxNesting = 100;
// Of the tree, to which each operator of a chain such as `a + b + c` adds one.
inline constexpr std::size_t kMaxHeight = 500;

// What the parser takes from its caller.
struct Host {
  // Both work in the encoding of the query. The second is for \u escapes.
  Character (*decode)(std::string_view text) = decode_utf8;
  void (*append)(char32_t code_point, std::string& text) = append_utf8;
  // Throws to stop the work.
  void (*poll)() = [] {};
};

// These return a Query. They throw an Error with a position: 42601 for bad syntax, 0A000 for a
// construct that is not supported, and 54000 past a limit.
Node parse_gql(std::string_view query, const Host& host = {});
Node parse_cypher(std::string_view query, const Host& host = {});
Node parse_aql(std::string_view query, const Host& host = {});

}  // namespace pg_paths::lang
