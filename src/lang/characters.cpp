#include "lang/characters.h"

#include <array>
#include <bit>

namespace pg_paths::lang {
namespace {

constexpr std::string_view kUseQuotes = "Write a straight quote, ' or \".";
constexpr std::string_view kUseAscii = "Write it in ASCII, or put the name in backticks.";
constexpr std::string_view kDelete = "Delete it.";

constexpr auto kConfusableCharacters = std::to_array<ConfusableCharacter>({
    {0x01, 0x08, "a control character", kDelete},
    {0x0E, 0x1F, "a control character", kDelete},
    {0x7F, 0x9F, "a control character", kDelete},
    {0xAB, 0xAB, "an angle quote", kUseQuotes},
    {0xAD, 0xAD, "a soft hyphen", kDelete},
    {0xB4, 0xB4, "an accent", "Write a straight quote for a string, or a backtick for a name."},
    {0xBB, 0xBB, "an angle quote", kUseQuotes},
    {0xD7, 0xD7, "a multiplication sign", "Write *."},
    {0xF7, 0xF7, "a division sign", "Write /."},
    {0x2010, 0x2015, "a dash", "Write a hyphen, -."},
    {0x2018, 0x201F, "a curly quote", kUseQuotes},
    {0x2022, 0x2022, "a bullet", kDelete},
    {0x2026, 0x2026, "an ellipsis", "Write a range with two dots."},
    {0x202A, 0x202E, "a mark of writing direction", kDelete},
    {0x2032, 0x2037, "a prime", kUseQuotes},
    {0x2039, 0x203A, "an angle quote", kUseQuotes},
    {0x2066, 0x2069, "a mark of writing direction", kDelete},
    {0x2190, 0x21FF, "an arrow", "Write -> or <-."},
    {0x2212, 0x2212, "a minus sign", "Write a hyphen, -."},
    {0x2260, 0x2265, "a comparison sign", "Write !=, <= or >=."},
    {0x3001, 0x3002, "ideographic punctuation", kUseAscii},
    {0xFF01, 0xFF0F, "full-width punctuation", kUseAscii},
    {0xFF1A, 0xFF20, "full-width punctuation", kUseAscii},
    {0xFF3B, 0xFF3D, "full-width punctuation", kUseAscii},
    {0xFF5B, 0xFF5D, "full-width punctuation", kUseAscii},
    {0xFFFD, 0xFFFD, "a replacement character", "The text was damaged by a wrong encoding."},
});

}  // namespace

Character decode_utf8(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length == 0) return {first, 1};
  if (length == 1 || length > 4 || length > text.size()) return {0, 1};
  char32_t code_point = first & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80) return {0, 1};
    code_point = code_point << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  return {code_point, length};
}

void append_utf8(char32_t code_point, std::string& text) {
  if (code_point < 0x80) {
    text.push_back(static_cast<char>(code_point));
    return;
  }
  const int trailing = 1 + (code_point >= 0x800 ? 1 : 0) + (code_point >= 0x10000 ? 1 : 0);
  text.push_back(static_cast<char>((0xFF80U >> trailing) | (code_point >> (6 * trailing))));
  for (int i = trailing - 1; i >= 0; --i) {
    text.push_back(static_cast<char>(0x80U | ((code_point >> (6 * i)) & 0x3FU)));
  }
}

bool is_blank(char32_t code_point) {
  constexpr std::u32string_view kOthers =
      U" \x85\u00A0\u1680\u180E\u200E\u200F\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF";
  return (code_point >= '\t' && code_point <= '\r') ||
         (code_point >= 0x2000 && code_point <= 0x200B) ||
         kOthers.find(code_point) != std::u32string_view::npos;
}

const ConfusableCharacter* find_confusable_character(char32_t code_point) {
  for (const ConfusableCharacter& confusable : kConfusableCharacters) {
    if (code_point >= confusable.first && code_point <= confusable.last) return &confusable;
  }
  return nullptr;
}

}  // namespace pg_paths::lang
