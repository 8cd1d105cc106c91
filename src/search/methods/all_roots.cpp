#include "search/methods/all_roots.h"

#include <cmath>

#include "base/error.h"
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
      : space_(space),
        criteria_(space, request),
        pairing_(request.pairing),
        sources_(space, Side::kForward, request.sources),
        targets_(space, Side::kBackward, request.targets),
        roots_(has_fewer(sources_, targets_) ? sources_ : targets_),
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
        if (std::isinf(path->cost)) throw_cost_overflow();
        return path;
      }
      paths_.reset();
      if (next_root_ == root_count_) return nullptr;
      space_.context.poll();
      const std::uint32_t i = next_root_++;
      const VertexId root =
          roots_.is_every_vertex() ? space_.origin(roots_.side(), VertexId{i}) : roots_.listed()[i];
      if (root == kNoVertex) continue;
      paths_ = search_root(space_, criteria_, root, &roots_ == &sources_ ? targets_ : sources_,
                           pairing_);
    }
  }

 private:
  Space space_;
  Criteria criteria_;
  Pairing pairing_;
  EndSet sources_;
  EndSet targets_;
  const EndSet& roots_;
  std::size_t root_count_;
  std::uint32_t next_root_ = 0;
  std::unique_ptr<PathIterator> paths_;
};

}  // namespace

std::unique_ptr<PathIterator> search_all_roots(const Space& space, const Request& request) {
  return std::make_unique<AllRoots>(space, request);
}

}  // namespace pg_paths::search
