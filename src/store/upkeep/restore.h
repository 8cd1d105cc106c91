#pragma once

// Rows that a dump inserts into the tables of definitions. Any role may restore a dump, so each row
// gets the checks of the function that would have made it.
//
// The rows of one graph come in any order, and perhaps in several transactions. So the first claims
// the graph's name for the restoring role, and nobody else can slip rows in.

#include <optional>
#include <string_view>

#include "store/definition/stored_object.h"
#include "store/definition/stored_table.h"

namespace pg_paths::store {

// Throws unless the current user may add the row to this table. None of its NOT NULL columns may be
// NULL. For a graph's own row, returns the owner to store.
std::optional<StoredObject> admit_restored_row(std::string_view table, StoredValues row);

}  // namespace pg_paths::store
