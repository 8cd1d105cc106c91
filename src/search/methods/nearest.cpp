#include "search/methods/nearest.h"

#include <map>
#include <utility>

namespace pg_paths::search {
namespace {

class Nearest final : public PathIterator {
 public:
  Nearest(std::unique_ptr<RootPaths> paths, std::uint64_t count, Objective objective,
          Context& context)
      : paths_(std::move(paths)),
        left_(count),
        objective_(objective),
        context_(context),
        waiting_(&context.memory()),
        current_{{}, Vector<Hop>(&context.memory())} {}

  const Path* next() override {
    if (left_ == 0) return nullptr;
    while (paths_ && (waiting_.empty() || !cost_within(waiting_.begin()->first, floor_))) read();
    if (waiting_.empty()) return nullptr;
    --left_;
    current_ = std::move(waiting_.begin()->second);
    waiting_.erase(waiting_.begin());
    current_.path.hops = current_.hops;
    return &current_.path;
  }

 private:
  struct Kept {
    Path path;
    Vector<Hop> hops;
  };

  void read() {
    const Path* path = paths_->next();
    if (path == nullptr) return paths_.reset();
    floor_ = paths_->floor();
    // A path that comes without its hops costs as many.
    const bool by_cost = objective_ == Objective::kCost || path->hops.empty();
    waiting_.emplace(
        by_cost ? path->cost : static_cast<double>(path->hops.size()),
        Kept{*path, Vector<Hop>(path->hops.begin(), path->hops.end(), &context_.memory())});
    if (waiting_.size() > left_) waiting_.erase(std::prev(waiting_.end()));
  }

  std::unique_ptr<RootPaths> paths_;
  std::uint64_t left_;
  Objective objective_;
  Context& context_;
  double floor_ = -kInfinity;
  std::pmr::multimap<double, Kept> waiting_;
  Kept current_;
};

}  // namespace

std::unique_ptr<PathIterator> keep_nearest(std::unique_ptr<RootPaths> paths, std::uint64_t count,
                                           Objective objective, Context& context) {
  return std::make_unique<Nearest>(std::move(paths), count, objective, context);
}

}  // namespace pg_paths::search
