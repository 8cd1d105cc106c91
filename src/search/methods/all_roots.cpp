#include "search/methods/all_roots.h"

#include <cmath>
#include <limits>
#include <utility>

#include "base/assertion.h"
#include "base/error.h"
#include "search/core/path_state.h"
#include "search/methods/nearest.h"
#include "search/methods/root_search.h"

namespace pg_paths::search {
namespace {

using graph::kNoVertex;
using graph::Side;
using graph::VertexId;

bool has_fewer(const EndSet& a, const EndSet& b) {
  return b.is_every_vertex() || (!a.is_every_vertex() && a.listed().size() < b.listed().size());
}

class AllRoots final : public PathIterator {
 public:
  AllRoots(const Space& space, const Request& request)
      : state_rules_(StateRules::are_needed_by(request)
                         ? std::make_unique<StateRules>(space, request)
                         : nullptr),
        space_{space.graph,     space.context,      space.statistics,    space.projection,
               request.measure, state_rules_.get(), request.lower_bounds},
        nearest_(request.nearest),
        criteria_(space, request),
        pairing_(request.pairing),
        sources_(space, Side::kForward, request.sources),
        targets_(space, Side::kBackward, request.targets),
        roots_(nearest_ || has_fewer(sources_, targets_) ? sources_ : targets_),
        root_count_(roots_.is_every_vertex() ? space.base().vertex_count()
                                             : roots_.listed().size()) {
    if (roots_.is_every_vertex() && space.base().is_lazy()) {
      throw Error(sqlstate::kFeatureNotSupported,
                  "cannot search all pairs of a graph that is read on demand",
                  "Name the sources or the targets.");
    }
    if (criteria_.is_unsatisfiable()) root_count_ = 0;
  }

  const Path* next() override {
    for (;;) {
      if (const Path* path = paths_ ? paths_->next() : nullptr) {
        PG_PATHS_ASSERT(sources_.contains(path->source) && targets_.contains(path->target));
        PG_PATHS_ASSERT(path->hops.empty() ||
                        (path->hops.back().to == path->target && criteria_.admits(*path)));
        if (std::isinf(path->cost)) throw_cost_overflow();
        return space_.measure == Measure::kSum ? path : &report(*path);
      }
      paths_.reset();
      if (next_root_ == root_count_) return nullptr;
      space_.context.poll();
      const std::uint32_t i = next_root_++;
      const VertexId root =
          roots_.is_every_vertex() ? space_.origin(roots_.side(), VertexId{i}) : roots_.listed()[i];
      if (root == kNoVertex) continue;
      paths_ = search_from(root);
    }
  }

 private:
  std::unique_ptr<PathIterator> search_from(VertexId root) {
    const EndSet& far_ends = &roots_ == &sources_ ? targets_ : sources_;
    std::unique_ptr<RootPaths> paths =
        search_root(space_, criteria_, root, far_ends, pairing_,
                    nearest_ ? EndOrder::kNearestFirst : EndOrder::kAny);
    if (!nearest_) return paths;
    return keep_nearest(std::move(paths), *nearest_, criteria_.objective, space_.context);
  }

  const Path& report(const Path& path) {
    const bool has_no_edge = path.hops.size() == space_.exit_hops() &&
                             space_.base_vertex(path.source) == space_.base_vertex(path.target);
    reported_ = path;
    reported_.cost = has_no_edge ? std::numeric_limits<double>::quiet_NaN()
                                 : reported_cost(space_.measure, path.cost);
    return reported_;
  }

  std::unique_ptr<StateRules> state_rules_;
  Space space_;
  std::optional<std::uint64_t> nearest_;
  Criteria criteria_;
  Pairing pairing_;
  EndSet sources_;
  EndSet targets_;
  const EndSet& roots_;
  std::size_t root_count_;
  std::uint32_t next_root_ = 0;
  std::unique_ptr<PathIterator> paths_;
  Path reported_{};
};

}  // namespace

std::unique_ptr<PathIterator> search_all_roots(const Space& space, const Request& request) {
  return std::make_unique<AllRoots>(space, request);
}

}  // namespace pg_paths::search
