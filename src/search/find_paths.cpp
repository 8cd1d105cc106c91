#include "search/find_paths.h"

#include "search/all_roots.h"
#include "search/hierarchy/indexed_paths.h"

namespace pg_paths::search {

std::unique_ptr<PathIterator> find_paths(graph::Graph& graph, const Request& request,
                                         Context& context, Statistics& statistics) {
  const Space space{graph, context, statistics};
  return hierarchy_fits(graph, request) ? find_indexed_paths(space, request)
                                        : search_all_roots(space, request);
}

}  // namespace pg_paths::search
