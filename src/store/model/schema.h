#pragma once

// The store's vocabulary: a graph's tables and columns, with nothing left to infer. A Schema never
// changes once it is made, so all that is derived from it may keep a pointer to it.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "pg/server.h"

extern "C" {
#include "access/attnum.h"
}

namespace pg_paths::store {

enum class Direction : std::uint8_t { kOutbound, kInbound, kAny };

struct Column {
  std::string name;
  AttrNumber number;
  Oid type;  // as declared, so perhaps a domain
  int32 typmod;
  Oid collation;
  // A composite key or end is a Column of type `record` that no table has. These are its columns.
  std::vector<Column> parts = {};

  // The columns of the table that it stands for.
  std::span<const Column> stored() const { return parts.empty() ? std::span(this, 1) : parts; }
};

// A table, a view or the user's query.
struct RowSource {
  Oid relation = InvalidOid;  // invalid for a query
  std::string from_item;      // SQL to follow FROM and precede an alias
  std::string name;           // for messages
  std::vector<Column> columns;

  // By its exact name.
  const Column* find_column(std::string_view column_name) const {
    for (const Column& column : columns) {
      if (column.name == column_name) return &column;
    }
    return nullptr;
  }

  // The number must be that of one of `columns`.
  const Column& column(AttrNumber number) const;
};

// A set of keys in which equal keys are the same vertex. It has one vertex table as a rule; none
// where vertices are just the keys that edges mention; and several where tables of documents share
// one `_id` space, which any `_from` or `_to` may point into.
struct KeySpace {
  Oid type;  // what all of its columns are compared as: never a domain, and bigint for any integer
  Oid collation;
  std::vector<std::size_t> vertex_tables;
  // A space of composite keys has the type `record`, and compares each column as one of these.
  std::vector<KeySpace> parts = {};
  std::size_t id_part = 0;  // what may stand alone for all the keys that have it

  // The parts, or else itself.
  std::span<const KeySpace> compared() const { return parts.empty() ? std::span(this, 1) : parts; }
};

// What vertex and edge tables have in common.
struct MemberTable {
  RowSource rows;
  std::string label;
  std::vector<std::string> extra_labels;
  std::string prefix;  // what stands before the slash in `label/key`
};

struct VertexTable : MemberTable {
  Column key;
  std::size_t space;
  bool has_unique_key = false;
  std::string wider_key = {};  // for messages: a primary key that has more columns than `key`
};

struct EdgeEnd {
  Column column;
  std::size_t space;
  bool has_foreign_key = false;  // a validated one, to the key of the space's only vertex table
};

// From a list such as 'roads, ANY ferries'.
struct ListedDirection {
  std::optional<Direction> direction;
  bool is_also_bare = false;  // as in 'roads, INBOUND roads': the direction must include the usual
};

struct EdgeTable : MemberTable {
  std::optional<Column> label_column;
  EdgeEnd source;
  EdgeEnd target;
  std::vector<Column> key;             // empty if it has none
  std::optional<Direction> direction;  // from a list such as 'roads, ANY ferries'
  bool is_also_listed_bare = false;

  // The way to walk it, if tables without a direction of their own are walked in the usual one.
  Direction direction_given(Direction usual) const;
};

// Ends that only the order of two foreign keys chose, where the table suggests others.
struct GuessedEnds {
  std::string explanation;  // a sentence
  std::string others;       // as a list of tables would name them
};

struct Schema {
  std::optional<std::string> name;  // of a named graph
  std::vector<KeySpace> spaces;
  std::vector<VertexTable> vertex_tables;
  std::vector<EdgeTable> edge_tables;
  std::optional<GuessedEnds> guessed_ends;
};

// For a mistake that may follow from guessed ends, which it then names.
Error error_about_vertices(const Schema& schema, SqlState state, std::string message,
                           std::string hint);

// For columns that have other types than when the graph was resolved.
[[noreturn]] void throw_altered_rows(const RowSource& rows);

[[noreturn]] void throw_conflicting_directions(std::string_view table);

// In any letter case. The second throws for anything else.
std::optional<Direction> find_direction(std::string_view text);
Direction parse_direction(std::string_view text);
const char* direction_name(Direction direction);

}  // namespace pg_paths::store
