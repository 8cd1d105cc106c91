#pragma once

// The one place that turns names into SQL text. Values are always bound as parameters.

#include <string>
#include <string_view>

#include "pg/server.h"

namespace pg_paths::pg {

// Always quoted, so that no keyword can clash.
std::string quote_name(std::string_view name);

// A literal, for SQL that a hint suggests.
std::string quote_text(std::string_view text);

// Schema-qualified, so that the search path does not matter. These throw if the object is gone.
std::string qualified_relation(Oid relation);
std::string qualified_type(Oid type);

// One of the extension's own objects, in whichever schema it was installed.
std::string qualified_own(std::string_view name);

// As messages show it: qualified only if it is not on the search path.
std::string relation_for_message(Oid relation);

}  // namespace pg_paths::pg
