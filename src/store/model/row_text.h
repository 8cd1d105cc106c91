#pragma once

// Composite keys as text, which is that of an SQL row: (7,"New York").

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pg_paths::store {

// Puts the field that begins at `start` and ends the text in quotes, if it needs them.
void quote_row_field(std::size_t start, std::string& text);

// Null unless the text is a row of that many fields, none of them NULL.
std::optional<std::vector<std::string>> split_row_text(std::string_view text, std::size_t count);

// The values as an array of text is written.
std::string array_text(const std::vector<std::string>& values);

}  // namespace pg_paths::store
