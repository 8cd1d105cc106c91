#pragma once

// The library also serves databases that still have the functions of version 0.1.0. There, a query
// that worked then is spelled with those.

#include <optional>
#include <string_view>

#include "query/sql/sql.h"

namespace pg_paths::query::sql {

// What stands in for a call of `_pg_paths_<name>`. Null if nothing does.
std::optional<Fragment> spell_for_older_script(std::string_view name, const Fragments& arguments);

}  // namespace pg_paths::query::sql
