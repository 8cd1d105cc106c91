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

// Remembers something that was read from the catalogs until they change.
template <typename T>
class CatalogValue {
 public:
  template <typename Read>
  const T& get(Read read) {
    const std::uint64_t generation = catalog_generation();
    if (read_at_ != generation) {
      value_ = read();
      read_at_ = generation;
    }
    return value_;
  }

 private:
  T value_{};
  std::uint64_t read_at_ = 0;
};

// False after DROP EXTENSION, which leaves the library loaded.
bool is_extension_installed();

Oid extension_schema();

// A function of the extension that takes no arguments.
Oid own_function(const char* name);

// A table or index of the extension.
Oid own_relation(const char* name);

}  // namespace pg_paths::pg
