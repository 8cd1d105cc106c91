#pragma once

// A query in the place of an edge table.

#include <string_view>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/model/schema.h"

namespace pg_paths::store {

struct EdgeQuery {
  RowSource rows;
  std::vector<Oid> relations;  // those that it names, now locked
  // It has a literal such as 'today' or '1/2/2000', whose meaning the catalogs do not settle.
  bool depends_on_session = false;
};

// Throws unless the text is exactly one query that writes and locks nothing. Does not run it.
EdgeQuery analyze_edge_query(std::string_view text, pg::CatalogWatch& watch);

}  // namespace pg_paths::store
