#pragma once

// Definitions to rows of the extension's tables, and back.

#include <optional>
#include <set>
#include <string_view>

#include "pg/catalog_watch.h"
#include "store/definition/definition.h"
#include "store/definition/stored_object.h"
#include "store/definition/stored_row.h"

namespace pg_paths::store {

// From the third column of a row on.
VertexDefinition read_vertices(StoredRowReader& row);
EdgeDefinition read_edges(StoredRowReader& row);

std::optional<Definition> read_definition(std::string_view graph);
[[noreturn]] void throw_unknown_graph(std::string_view graph);

// Null if there is no such graph.
std::optional<StoredObject> read_owner(std::string_view graph);

// Makes the watch hear of any change to any definition.
void watch_definitions(pg::CatalogWatch& watch);

// Of all named graphs. Some may have been dropped.
std::set<Oid> tables_in_use();

// Waits for other transactions that have changed a definition, and keeps new ones out until this
// one ends. Readers never wait for it. Refuses a read-only transaction in the command's name.
void lock_definitions(const char* command);

// These need that lock. A graph that came by replication is this server's own once it is written.
void write_definition(const Definition& definition);
void write_owner(std::string_view graph, StoredObject owner);
void erase_definition(std::string_view graph);

}  // namespace pg_paths::store
