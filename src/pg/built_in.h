#pragma once

// The one place that decides whose code an expression holds. SECURITY.md has the rules.
//
// An expression is built in if it holds only columns, constants, and immutable functions that
// nobody but a superuser can define. It then gives every role the same values and lends nobody any
// rights, so it may run in the worker, and its results may be shared.
//
// All of this is server code.

#include "pg/server.h"

extern "C" {
#include "nodes/nodes.h"
}

namespace pg_paths::pg {

// The tree to run in place of an analysed expression, or null if that is not built in. SQL
// functions are replaced by their bodies, so no later change to a catalog can bring code into it.
Node* as_built_in(Node* expression);

bool is_built_in_function(Oid function);

// Whether values of the type are compared, hashed and written by such functions alone.
bool has_built_in_support(Oid type);

// Whether all that an expression calls belongs to the current user or to a superuser.
bool is_own_code(Node* expression);

}  // namespace pg_paths::pg
