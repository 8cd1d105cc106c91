#pragma once

#include <memory>
#include <string>
#include <vector>

#include "pg/statement.h"

namespace pg_paths::query {

// The planned statement, from this backend's few most recent if it is among them. Queries that
// differ only in their literals are lowered to the same one.
std::shared_ptr<const pg::Statement> prepare(const std::string& sql,
                                             const std::vector<Oid>& parameter_types,
                                             const std::vector<Oid>& column_types);

}  // namespace pg_paths::query
