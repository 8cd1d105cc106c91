#pragma once

#include <optional>
#include <string_view>

#include "pg/server.h"

namespace pg_paths::pg {

// The value in the current memory context, or null if the text is no value of the type.
std::optional<Datum> try_input(Oid type, std::string_view text);

}  // namespace pg_paths::pg
