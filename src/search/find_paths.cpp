#include "search/find_paths.h"

#include "search/core/criteria.h"
#include "search/index/indexed_paths.h"
#include "search/methods/all_roots.h"

namespace pg_paths::search {

std::unique_ptr<PathIterator> find_paths(graph::Graph& graph, const Request& request,
                                         Context& context, Statistics& statistics) {
  const Space space{graph, context, statistics};
  Request simplified = request;
  simplified.min_hops = binding_min_hops(request);
  const bool may_use_index = request.is_plain() && !request.nearest;
  return may_use_index && hierarchy_fits(graph, simplified) ? find_indexed_paths(space, simplified)
                                                            : search_all_roots(space, simplified);
}

}  // namespace pg_paths::search
