#pragma once

// Making, changing and dropping named graphs, with the checks and the tracking that go with it.

#include <functional>
#include <string_view>

#include "store/definition/builder.h"

namespace pg_paths::store {

using GraphEdit = std::function<void(DefinitionBuilder&)>;

void check_graph_name(std::string_view name);

// Tables get triggers, which is for their owner to allow. Other relations are only read.
void check_may_add(const Table& table);

// Any other table is read through the planner each time, so its triggers would serve nobody.
void track_if_heap(Oid table);

// A graph that is replaced keeps its owner and the definitions of its path indexes.
void create_graph(std::string_view name, bool replace, const GraphEdit& edit);

// `command` is for messages.
void alter_graph(std::string_view name, const char* command, const GraphEdit& edit);

void drop_graph(std::string_view name, bool if_exists);

}  // namespace pg_paths::store
