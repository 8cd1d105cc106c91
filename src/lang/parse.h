#pragma once

// Query text to syntax tree, in time linear in its length. The text may be in any encoding whose
// multi-byte characters have no ASCII bytes, as every server encoding is.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "lang/syntax.h"

namespace pg_paths::lang {

enum class Language : std::uint8_t { kGql, kAql };

inline constexpr std::size_t kMaxQueryBytes = std::size_t{1} << 20;
// Of brackets and prefix operators.
inline constexpr std::size_t kMaxNesting = 100;
// Of the tree, to which each operator of a chain such as `a + b + c` adds one.
inline constexpr std::size_t kMaxHeight = 500;

// Appends the character that a \u escape stands for, in the encoding of the query.
using AppendCharacter = void (*)(char32_t code_point, std::string& text);
void append_utf8(char32_t code_point, std::string& text);

// These return a Query. They throw an Error with a position: 42601 for bad syntax, 0A000 for a
// construct that is not supported, and 54000 past a limit.
Node parse_gql(std::string_view query, AppendCharacter append = append_utf8);
Node parse_aql(std::string_view query, AppendCharacter append = append_utf8);

}  // namespace pg_paths::lang
