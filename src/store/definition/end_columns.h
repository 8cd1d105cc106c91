#pragma once

// Which columns of a table are the ends of its edges. The rules are tried in a fixed order, and a
// newer one comes after the older ones, since programs rely on what was inferred before it.

#include <optional>
#include <string>

#include "store/definition/definition.h"
#include "store/definition/tables.h"

namespace pg_paths::store {

struct EndColumns {
  ColumnList source;
  ColumnList target;
  bool by_column_order = false;  // of two foreign keys, with nothing else to go by
  bool by_shape = false;  // of a tree or a table of two columns, which need not be meant as edges
};

// Infers those that are not named, or throws. A column stands for the whole of a composite foreign
// key that it completes.
EndColumns choose_ends(const Table& table, const std::optional<std::string>& source,
                       const std::optional<std::string>& target);

// The composite foreign key that a single column stands for. Null if it has a foreign key of its
// own, or none.
const ForeignKey* composite_key_of(const Table& table, AttrNumber column);

// Whether the columns' names say that the edges point the other way.
bool names_say_the_opposite(const Table& table, const EndColumns& ends);

// For messages: `edges of "leg" point from "origin_id" to "destination_id"`.
std::string describe_direction(const Table& table, const EndColumns& ends);
inline constexpr const char* kColumnOrderDecides = "The order of its two foreign keys decides.";

// As a list of tables names them: `leg (origin_id, destination_id)`.
std::string as_list_item(const Table& table, const EndColumns& ends);

// For an error that may follow from ends that were taken by column order. Null for other ends.
std::optional<GuessedEnds> explain_ends(const Table& table, const EndColumns& ends);

}  // namespace pg_paths::store
