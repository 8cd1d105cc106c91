#pragma once

// A path index's weight is SQL text. Where it is just a column, it follows that column's renames.

#include <string>
#include <string_view>
#include <vector>

#include "store/definition/definition.h"
#include "store/definition/stored_object.h"

namespace pg_paths::store {

// Whether settings such as standard_conforming_strings have a say in how the text is parsed, and
// so in whether it can be.
inline bool depends_on_string_syntax(std::string_view weight) {
  return weight.find('\\') != std::string_view::npos;
}

bool is_plain_column(const std::string& weight);

// The column in each edge table that has it. Empty for any other expression.
std::vector<StoredObject> weight_columns(const std::string& weight, const Definition& graph);

// The weight as it was written, unless those of its columns that remain now share another name.
std::string current_weight(const std::string& weight, const std::vector<StoredObject>& columns);

}  // namespace pg_paths::store
