#pragma once

#include <optional>

#include "store/tracking/row_change.h"

namespace pg_paths::store {

// The columns whose bytes an update has changed. Null unless the one row is the next version of the
// other. The table must be locked.
std::optional<ColumnMask> updated_columns(Oid relation, const ItemPointerData& old_row,
                                          const ItemPointerData& new_row);

}  // namespace pg_paths::store
