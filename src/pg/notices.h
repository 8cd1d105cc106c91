#pragma once

// Messages to the client that are no errors. They are worded as those of an Error.

#include <string>

namespace pg_paths::pg {

void notice(const std::string& message, const std::string& hint = {});
void warning(const std::string& message, const std::string& hint, const std::string& detail = {});

}  // namespace pg_paths::pg
