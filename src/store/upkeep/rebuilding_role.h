#pragma once

#include "store/model/schema.h"

namespace pg_paths::store {

// The role that rebuilds a graph's path indexes when its owner has not asked for that: the owner,
// as a rule. But a table's owner chooses the types of its columns, whose casts and checks are code.
// So where such a type is not the graph owner's to trust, it is the table's owner. Throws if
// neither will do. The tables must be locked.
Oid rebuilding_role(Oid owner, const Schema& schema);

}  // namespace pg_paths::store
