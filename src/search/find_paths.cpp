#include "search/find_paths.h"

#include "search/core/criteria.h"
#include "search/index/indexed_paths.h"
#include "search/methods/all_roots.h"
#include "search/methods/single/verified_paths.h"
#include "search/methods/whole/hop_counts.h"

namespace pg_paths::search {

std::unique_ptr<PathIterator> find_paths(graph::Graph& graph, const Request& request,
                                         Context& context, Statistics& statistics) {
  const Space space{graph, context, statistics};
  Request simplified = request;
  simplified.min_hops = binding_min_hops(request);
  if (request.index != nullptr) simplified.lower_bounds = request.index;
  if (!request.is_plain() || request.nearest) return search_all_roots(space, simplified);
  if (request.index != nullptr) {
    const auto plain = [space](const Request& pair) { return search_all_roots(space, pair); };
    if (auto paths = find_indexed_paths(space, *request.index, simplified, plain)) return paths;
  }
  if (verifying_fits(graph, simplified))
    return find_verified_paths(space, simplified, search_all_roots);
  if (auto paths = find_hop_counts(space, simplified)) return paths;
  return search_all_roots(space, simplified);
}

}  // namespace pg_paths::search
