#pragma once

// Characters beyond ASCII, which come with queries that are pasted from pages and chats.

#include <cstddef>
#include <string>
#include <string_view>

namespace pg_paths::lang {

struct Character {
  char32_t code_point;  // 0 if it is not known
  std::size_t length;   // in bytes
};

// The first character of a text that is not empty.
Character decode_utf8(std::string_view text);
void append_utf8(char32_t code_point, std::string& text);

bool is_blank(char32_t code_point);

// What messages call a character that can be no part of a name, such as "a curly quote", and what
// they advise. Null for any other.
struct ConfusableCharacter {
  char32_t first;
  char32_t last;
  std::string_view name;
  std::string_view hint;
};
const ConfusableCharacter* find_confusable_character(char32_t code_point);

}  // namespace pg_paths::lang
