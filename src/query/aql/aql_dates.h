#pragma once

#include "query/bind/functions.h"

namespace pg_paths::query::aql {

FunctionTable date_functions();

}  // namespace pg_paths::query::aql
