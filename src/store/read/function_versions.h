#pragma once

// Ties what is cached to the definitions of the functions that computed it.

#include <string>
#include <string_view>

#include "pg/server.h"

extern "C" {
#include "nodes/pg_list.h"
}

namespace pg_paths::store {

// These two run as server code. The first adds the OIDs of the functions that the node calls.
void note_functions(Node* node, List*& functions);
// Default arguments, such as now(), are filled in only by the planner.
bool has_default_arguments(const Node* node);

// Text that changes whenever one of the functions does, or one that they may call. Empty if all are
// built in. Also checks the right to call them.
std::string function_versions(const List* functions);

// For a cache key that holds such text.
bool names_replaced_functions(std::string_view key);

}  // namespace pg_paths::store
