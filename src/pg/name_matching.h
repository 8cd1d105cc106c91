#pragma once

#include <string_view>

namespace pg_paths::pg {

// For labels, properties and columns: equal in lower case, by the database's locale.
bool names_match(std::string_view left, std::string_view right);

}  // namespace pg_paths::pg
