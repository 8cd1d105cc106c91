#pragma once

// SQL for comparing columns as keys.

#include <string>
#include <string_view>

#include "store/model/schema.h"

extern "C" {
#include "nodes/pg_list.h"
}

namespace pg_paths::store {

// A column as a key of the space. Integers keep their width, so that indexes apply.
std::string key_sql(std::string_view alias, const Column& column, const KeySpace& space);

// Whether the edge `e` ends where it starts.
std::string loop_condition(const Schema& schema, const EdgeTable& table);

// The qualified name of the space's own `=`. This is server code.
List* equals_name(const KeySpace& space);

}  // namespace pg_paths::store
