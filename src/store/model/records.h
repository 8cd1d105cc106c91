#pragma once

#include <optional>

#include "graph/row_index.h"
#include "pg/statement.h"

namespace pg_paths::store {

// A row of an edge table, as a scan delivers it.
struct EdgeRecord {
  graph::RowAddress address;
  NullableDatum source;
  NullableDatum target;
  pg::Row key;
  std::optional<Datum> document;
};

struct VertexRecord {
  graph::RowAddress address;
  Datum key;
};

}  // namespace pg_paths::store
