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
struct StoredObject {
  enum class Kind : std::int16_t {
    kDangling = 0,
    kRole = 1,
    kTable = 2,
    kColumn = 3,
    kReplicatedRole = 4,  // the owner of a graph that a subscription brought; may be invalid
    kAwaited = 5,         // a table that was missing when a subscription named it
    kRestoringRole = 6,   // holds a graph's name from the first restored row until the graph's own
  };

  Oid id = InvalidOid;
  AttrNumber column = InvalidAttrNumber;
  Kind kind = Kind::kDangling;

  Oid role() const {
    const bool is_role =
        kind == Kind::kRole || kind == Kind::kReplicatedRole || kind == Kind::kRestoringRole;
    return is_role ? id : InvalidOid;
  }
};
static_assert(sizeof(StoredObject) == sizeof(std::int64_t));

inline const StoredObject& stored_object_of(Datum value) {
  return *reinterpret_cast<const StoredObject*>(DatumGetPointer(value));
}

// In the current memory context.
Datum make_stored_object(StoredObject object);

// So that one absent object does not fail the restore of every graph, a missing table or column
// gives a dangling reference and a missing role the current user, with a warning. A
// subscription gets the last two kinds instead, since it runs with rights that no graph may
// inherit.
StoredObject parse_stored_object(std::string_view text);

// "-" if the object is gone, or is temporary, and "?" if it is awaited.
std::string format_stored_object(const StoredObject& object);

// The role's, table's or column's own name. Null if it is gone.
std::optional<std::string> current_name(const StoredObject& object);

}  // namespace pg_paths::store
