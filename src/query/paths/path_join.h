#pragma once

// A bound pattern becomes a search of the plan, and a lateral join to its paths. All dialects come
// through here. The statement finds the ends and passes them to the search; conditions on steps
// become rules of the graph; and what neither can test is a filter on the paths that come back.

#include "query/bind/pipeline.h"
#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

struct JoinedPaths {
  Value path;
  // Its references as SQL arrays.
  Sql vertices;
  Sql edges;
};

// The hidden variable with one field of a traversal's path, which spares making the others.
inline std::string path_field_name(const std::string& path, const std::string& field) {
  return '\0' + path + '.' + field;
}

// Rewrites the pattern, joins the pipeline to its matches, and defines its variables.
JoinedPaths join_paths(Pipeline& pipeline, BoundPattern& pattern, Clauses following);

// The same for a pattern that is just a vertex. It needs no search if the graph has vertex tables.
void join_vertices(Pipeline& pipeline, BoundPattern& pattern, Clauses following);

}  // namespace pg_paths::query
