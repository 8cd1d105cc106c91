#include "search/find_paths.h"

#include <utility>
#include "search/bidirectional.h"
#include "search/costs.h"
#include "search/hierarchy/indexed_paths.h"
#include "search/pattern.h"

namespace pg_paths::search {
namespace {

class OnePath final : public PathIterator {
 public:
  OnePath(const Space& space, const Request& request)
      : space_(space),
        measure_(request.measure),
        hops_(&space.memory()),
        path_{request.sources->front(), request.targets->front(), 0, {}} {}

  const Path* next() override {
    if (std::exchange(done_, true) || !space_.graph.contains(path_.source) ||
        !space_.graph.contains(path_.target) ||
        !meet_in_the_middle(space_, path_.source, path_.target, measure_, kInfinity, hops_)) {
      return nullptr;
    }
    path_.hops = hops_;
    path_.cost = total_cost(hops_);
    return &path_;
  }

 private:
  Space space_;
  Measure measure_;
  Vector<Hop> hops_;
  Path path_;
  bool done_ = false;
};

}  // namespace

std::unique_ptr<PathIterator> find_paths(graph::Graph& graph, const Request& request,
                                         Context& context, Statistics& statistics) {
  if (hierarchy_fits(graph, request)) {
    return find_indexed_paths(Space{graph, context, statistics}, request);
  }
  if (!request.sources || request.sources->size() != 1 || !request.targets ||
      request.targets->size() != 1 || request.selector != Selector::kCheapest ||
      request.count != 1 || request.min_hops > 0 || request.max_hops || request.max_cost ||
      graph.cost_range() == graph::CostRange::kSomeNegative) {
    throw Error(sqlstate::kFeatureNotSupported, "this kind of search is not supported");
  }
  return std::make_unique<OnePath>(Space{graph, context, statistics}, request);
}

std::unique_ptr<MatchIterator> find_matches(graph::Graph&, const Pattern&, const Request&, Context&,
                                            Statistics&) {
  throw Error(sqlstate::kFeatureNotSupported, "chained patterns are not supported");
}

}  // namespace pg_paths::search
