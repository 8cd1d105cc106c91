#pragma once

// Which columns of one table are its ends and its key.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/definition/tables.h"

namespace pg_paths::store {

// A column that the user names, bare or in double quotes. Throws if there is none.
AttrNumber named_column(const Table& table, std::string_view name);

// One such name, or several with commas between them.
std::vector<AttrNumber> named_columns(const Table& table, std::string_view names);

struct EndColumns {
  AttrNumber source;
  AttrNumber target;
};

// Infers those that are not named, or throws.
EndColumns choose_ends(const Table& table, const std::optional<std::string>& source,
                       const std::optional<std::string>& target);

// Empty if it has none.
std::vector<AttrNumber> guess_edge_key(const Table& table);

// InvalidAttrNumber if it has none.
AttrNumber guess_vertex_key(const Table& table);

}  // namespace pg_paths::store
