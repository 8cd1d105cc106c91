#pragma once

// The extension's own objects.

#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "pg/catalog_watch.h"
#include "pg/server.h"

namespace pg_paths::pg {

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

// False in a database that still has the objects of version 0.1.0, which this library serves too.
bool is_extension_updated();

// Throws there, and says that the feature needs ALTER EXTENSION pg_paths UPDATE.
void require_updated_extension(std::string_view feature);
[[noreturn]] void throw_needs_update(std::string_view feature);

// The schema of the public functions.
Oid extension_schema();

// False in a database whose version is older than the function.
bool has_own_function(const char* name);

// The schema of the extension's functions of this name. Throws if they come with an update.
Oid own_function_schema(std::string_view name);

Oid own_function(const char* name, std::initializer_list<Oid> argument_types = {});

// Raises what a call of the function would, for lack of the privilege.
void check_may_execute(Oid function);

// A table or index of the extension.
Oid own_relation(const char* name);

// Invalid in a database whose version is older than the relation.
Oid find_own_relation(const char* name);

}  // namespace pg_paths::pg
