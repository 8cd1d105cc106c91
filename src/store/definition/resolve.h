#pragma once

// Turns what users name into a Schema: a stored graph, a list of tables, or a query. All that they
// leave out is inferred here, so the rest of the store infers nothing. A resolved graph's relations
// are locked, and it holds until one of their definitions changes.

#include <memory>
#include <string_view>

#include "store/model/schema.h"

namespace pg_paths::store {

// Resolves the `graph` argument: a named graph, a list of tables, or a query. Its relations are
// locked until the end of the transaction. The same object comes back, quickly, for as long as
// those relations, the definitions, the user and the search path stay the same.
std::shared_ptr<const Schema> resolve_graph(std::string_view graph);

// Likewise, but only a named graph, or only a list of tables or a query.
std::shared_ptr<const Schema> resolve_named_graph(std::string_view name);
std::shared_ptr<const Schema> resolve_unnamed_graph(std::string_view tables_or_query);

}  // namespace pg_paths::store
