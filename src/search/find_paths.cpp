#include "search/find_paths.h"

#include "search/all_roots.h"
#include "search/hierarchy/indexed_paths.h"
#include "search/rules.h"

namespace pg_paths::search {

std::unique_ptr<PathIterator> find_paths(graph::Graph& graph, const Request& request,
                                         Context& context, Statistics& statistics) {
  const Space space{graph, context, statistics};
  Request simplified = request;
  simplified.min_hops = binding_min_hops(request);
  return hierarchy_fits(graph, simplified) ? find_indexed_paths(space, simplified)
                                           : search_all_roots(space, simplified);
}

}  // namespace pg_paths::search
