#pragma once

#include <string>
#include <string_view>

namespace pg_paths::pg {

// Throws unless the text is exactly one SQL expression. `role` names it in messages.
void check_expression_syntax(const std::string& expression, std::string_view role);

}  // namespace pg_paths::pg
