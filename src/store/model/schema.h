#pragma once

// A graph's tables and columns, with nothing left to infer.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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
};

struct VertexTable {
  RowSource rows;
  std::string label;
  Column key;
  std::size_t space;
};

struct EdgeEnd {
  Column column;
  std::size_t space;
  bool has_foreign_key = false;  // a validated one, to the key of the space's only vertex table
};

struct EdgeTable {
  RowSource rows;
  std::string label;
  std::optional<Column> label_column;
  EdgeEnd source;
  EdgeEnd target;
  std::vector<Column> key;             // empty if it has none
  std::optional<Direction> direction;  // from a list such as 'roads, ANY ferries'
};

struct Schema {
  std::optional<std::string> name;  // of a named graph
  std::vector<KeySpace> spaces;
  std::vector<VertexTable> vertex_tables;
  std::vector<EdgeTable> edge_tables;
};

// In any letter case. The second throws for anything else.
std::optional<Direction> find_direction(std::string_view text);
Direction parse_direction(std::string_view text);
const char* direction_name(Direction direction);

}  // namespace pg_paths::store
