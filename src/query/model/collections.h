#pragma once

// Tables that AQL names outside any graph: in a loop, or before the slash of an `_id`.

#include <memory>
#include <string>
#include <vector>

#include "query/model/elements.h"
#include "store/definition/tables.h"

namespace pg_paths::query {

// Finds and locks a table or view, by its exact name or else as SQL would fold it. Looks on the
// search path if `schema` is invalid. InvalidOid if there is none.
Oid find_table(const std::string& name, Oid schema = InvalidOid);

// Likewise for a schema's name, but throws if there is none.
Oid find_schema(const std::string& name);

// Remembered for as long as the catalogs stay the same.
std::shared_ptr<const store::Table> describe_table(Oid relation);

// Empty if the table has none.
std::vector<store::Column> document_key(const store::Table& table);

// Gives the table `_from` and `_to` if it would pass for an edge table.
void infer_ends(ElementTable& table);

}  // namespace pg_paths::query
