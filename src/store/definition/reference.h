#pragma once

// The SQL type _pg_paths_reference. Like regclass it holds numbers, so it follows renames, and is
// written as names, so it survives a dump: `role`, `schema.table` or `schema.table.column`.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "pg/server.h"

extern "C" {
#include "access/attnum.h"
}

namespace pg_paths::store {

// Stored as it is, so the layout and the numbers are fixed.
struct Reference {
  enum class Kind : std::int16_t { kDangling = 0, kRole = 1, kTable = 2, kColumn = 3 };

  Oid object = InvalidOid;
  AttrNumber column = InvalidAttrNumber;
  Kind kind = Kind::kDangling;
};
static_assert(sizeof(Reference) == sizeof(std::int64_t));

inline const Reference& reference_of(Datum value) {
  return *reinterpret_cast<const Reference*>(DatumGetPointer(value));
}

// In the current memory context.
Datum make_reference(Reference reference);

// So that one absent object does not fail the restore of every graph, a missing table or column
// gives a dangling reference and a missing role the current user, with a warning.
Reference parse_reference(std::string_view text);

// "-" if the object is gone, or is temporary.
std::string format_reference(const Reference& reference);

// The role's, table's or column's own name. Null if it is gone.
std::optional<std::string> referenced_name(const Reference& reference);

}  // namespace pg_paths::store
