#pragma once

// Ties what is cached to the definitions of the functions that computed it.

#include <string>
#include <string_view>

#include "pg/server.h"
#include "pg/session_settings.h"

extern "C" {
#include "nodes/pg_list.h"
}

namespace pg_paths::store {

// These two run as server code. The first adds the OIDs of the functions that the node calls.
void note_functions(Node* node, List*& functions);
// What contain_mutable_functions() overlooks: default arguments such as now(), which only the
// planner fills in, and XML, which writes values by the session's settings.
bool hides_mutable_parts(const Node* node);

struct FunctionVersions {
  // Changes whenever one of the functions does, or one that they may call, or one of `settings`.
  std::string text;
  pg::HeededSettings settings;
};

// Also checks the right to call them.
FunctionVersions function_versions(const List* functions);

// For a cache key that holds such text.
bool names_replaced_functions(std::string_view key);

}  // namespace pg_paths::store
