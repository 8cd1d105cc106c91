#pragma once

// The syntax of the `graph` argument.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/model/schema.h"

namespace pg_paths::store {

struct ListedTable {
  Oid relation;
  ListedDirection listed;
  // Both or neither, each as named_columns() takes it.
  std::optional<std::string> source;
  std::optional<std::string> target;
};

// Whether it begins as an SQL statement does, and not as a list of tables.
bool looks_like_query(std::string_view text);

// Finds and locks the tables of a list such as 'roads, ANY app."Ferries" (here, there)'. Each comes
// back once for each pair of ends.
std::vector<ListedTable> find_listed_tables(std::string_view list);

// The relations that the text would mean as such a list, unlocked. Empty if it is not one.
// The watch will hear if that changes.
std::vector<Oid> relations_named_like(std::string_view text, pg::CatalogWatch& watch);

// Names between separators, unquoted or folded as SQL does it. Empty if the syntax is wrong.
// Like a list of tables, the text may have at most a megabyte.
std::vector<std::string> split_names(std::string_view text, char separator);

}  // namespace pg_paths::store
