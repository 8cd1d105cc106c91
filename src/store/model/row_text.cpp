#include "store/model/row_text.h"

namespace pg_paths::store {

void quote_row_field(std::size_t start, std::string& text) {
  if (start < text.size() && text.find_first_of("\"\\(), \t\n\v\f\r", start) == std::string::npos) {
    return;
  }
  const std::string field = text.substr(start);
  text.resize(start);
  text += '"';
  for (const char character : field) {
    if (character == '"' || character == '\\') text += character;
    text += character;
  }
  text += '"';
}

std::optional<std::vector<std::string>> split_row_text(std::string_view text, std::size_t count) {
  if (!text.starts_with('(') || !text.ends_with(')')) return std::nullopt;
  std::vector<std::string> fields(1);
  bool is_quoted = false;
  std::size_t start = 1;
  for (std::size_t i = start; i < text.size(); ++i) {
    const char character = text[i];
    const bool is_last = i + 1 == text.size();
    if (!is_quoted && (character == ',' || character == ')')) {
      const bool is_complete = fields.size() == count;
      if (i == start || is_complete != (character == ')') || is_complete != is_last) break;
      if (is_complete) return fields;
      fields.emplace_back();
      start = i + 1;
    } else if (!is_last &&
               (character == '\\' || (is_quoted && character == '"' && text[i + 1] == '"'))) {
      fields.back() += text[++i];
    } else if (character == '"') {
      is_quoted = !is_quoted;
    } else {
      fields.back() += character;
    }
  }
  return std::nullopt;
}

std::string array_text(const std::vector<std::string>& values) {
  std::string array = "{";
  for (const std::string& value : values) {
    array += array.size() == 1 ? "\"" : ",\"";
    for (const char character : value) {
      if (character == '"' || character == '\\') array += '\\';
      array += character;
    }
    array += '"';
  }
  return array + "}";
}

}  // namespace pg_paths::store
