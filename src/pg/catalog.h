#pragma once

// The extension's own objects, and news of changed definitions.

#include <cstdint>

#include "pg/server.h"

namespace pg_paths::pg {

// Called once, when the library is loaded.
void watch_catalogs();

// Grows whenever this backend learns that any relation, function, type, schema or role has changed.
// Whatever was derived from the catalogs holds as long as this stays the same.
std::uint64_t catalog_generation();

Oid extension_schema();

// A table or index of the extension.
Oid own_relation(const char* name);

}  // namespace pg_paths::pg
