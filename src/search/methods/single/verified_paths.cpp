#include "search/methods/single/verified_paths.h"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "graph/bitmap.h"
#include "search/core/tuning.h"

namespace pg_paths::search {
namespace {

using graph::Arcs;
using graph::Side;
using graph::Step;
using graph::VertexId;

// A graph less some steps and vertices. Only the vertices next to those get lists of their own.
class RelaxedGraph final : public graph::Graph {
 public:
  RelaxedGraph(graph::Graph& whole, Context& context)
      : whole_(whole),
        context_(context),
        closed_steps_(&context.memory()),
        closed_vertices_(context.memory()),
        affected_(context.memory()),
        lists_{Lists(&context.memory()), Lists(&context.memory())} {}

  std::uint32_t vertex_count() const override { return whole_.vertex_count(); }
  bool contains(VertexId vertex) override {
    return whole_.contains(vertex) && !closed_vertices_.test(index(vertex));
  }
  std::uint32_t degree_hint(Side side, VertexId vertex) const override {
    return whole_.degree_hint(side, vertex);
  }
  graph::CostRange cost_range() const override { return whole_.cost_range(); }
  void warm_up(Side side, VertexId soon, VertexId later) const override {
    whole_.warm_up(side, soon, later);
  }

  Arcs arcs(Side side, VertexId vertex) override {
    const Arcs all = whole_.arcs(side, vertex);
    if (!affected_.test(index(vertex))) return all;
    const auto [entry, is_new] = lists_[static_cast<std::size_t>(side)].try_emplace(vertex);
    Vector<double>& costs = entry->second;
    if (is_new) costs.reserve(all.size);
    for (std::uint32_t i = 0; is_new && i < all.size; ++i) {
      const bool is_closed =
          closed_vertices_.test(index(all.neighbour(i))) ||
          std::find(closed_steps_.begin(), closed_steps_.end(), all.step(i)) != closed_steps_.end();
      costs.push_back(is_closed ? graph::kClosed : all.cost(i));
    }
    Arcs arcs;
    arcs.arcs = all.arcs;
    arcs.costs = costs.data();
    arcs.size = all.size;
    arcs.side = side;
    return arcs;
  }

  // No search may be under way during these two.
  void close(VertexId tail, Step step, VertexId head) {
    closed_steps_.push_back(step);
    affect(Side::kForward, tail);
    affect(Side::kBackward, head);
  }

  void close(VertexId vertex) {
    closed_vertices_.set(index(vertex));
    for (const Side side : {Side::kForward, Side::kBackward}) {
      const Arcs around = whole_.arcs(side, vertex);
      context_.poll(around.size);
      for (std::uint32_t i = 0; i < around.size; ++i) affect(opposite(side), around.neighbour(i));
    }
  }

 private:
  using Lists = std::pmr::unordered_map<VertexId, Vector<double>>;

  void affect(Side side, VertexId vertex) {
    if (affected_.test(index(vertex))) lists_[static_cast<std::size_t>(side)].erase(vertex);
    affected_.set(index(vertex));
  }

  graph::Graph& whole_;
  Context& context_;
  Vector<Step> closed_steps_;
  graph::Bitmap closed_vertices_;
  graph::Bitmap affected_;
  std::array<Lists, 2> lists_;  // by Side
};

class VerifiedPaths final : public PathIterator {
 public:
  VerifiedPaths(const Space& space, const Request& request, FindPaths find)
      : real_(space),
        ends_{request.sources->front(), request.targets->front()},
        request_(request),
        find_(find),
        relaxed_(*space.graph.unfiltered(), space.context),
        returned_(&space.memory()) {
    request_.sources = std::span(ends_).first(1);
    request_.targets = std::span(ends_).last(1);
    request_.costs_only = false;
    if (real_.graph.contains(ends_[0]) && real_.graph.contains(ends_[1])) start();
  }

  const Path* next() override {
    while (paths_ && returned_.size() < *request_.count) {
      const Path* path = paths_->next();
      if (path == nullptr) break;
      if (was_returned(*path)) continue;
      if (is_relaxed_ && !verify(*path)) continue;
      returned_.emplace_back(path->hops.begin(), path->hops.end());
      return path;
    }
    return nullptr;
  }

 private:
  void start() {
    paths_ =
        find_({is_relaxed_ ? relaxed_ : real_.graph, real_.context, real_.statistics}, request_);
  }

  // A new search finds the earlier paths again, perhaps in another order among ties.
  bool was_returned(const Path& path) const {
    const auto same_step = [](const Hop& a, const Hop& b) { return a.step == b.step; };
    return std::any_of(returned_.begin(), returned_.end(), [&](const Vector<Hop>& hops) {
      return std::equal(hops.begin(), hops.end(), path.hops.begin(), path.hops.end(), same_step);
    });
  }

  // If the path fails, starts another search.
  bool verify(const Path& path) {
    std::vector<std::pair<VertexId, Hop>> failed;
    VertexId tail = path.source;
    for (const Hop& hop : path.hops) {
      real_.context.poll();
      if (!real_.graph.admits(tail, hop.step, hop.to)) failed.emplace_back(tail, hop);
      if (failed.size() > tuning::kMostFailedStepsOfPath) break;
      tail = hop.to;
    }
    if (failed.empty()) return true;

    paths_ = nullptr;
    is_relaxed_ = failed.size() <= tuning::kMostFailedStepsOfPath &&
                  ++rounds_ < tuning::kMostVerifyingRounds &&
                  real_.statistics.vertices_visited / 2 < real_.graph.vertex_count();
    for (const auto& [from, hop] : failed) {
      // A loop that fails one way round may pass the other, which the relaxed graph does not list.
      is_relaxed_ &= from != hop.to;
      if (!real_.graph.contains(hop.to)) {
        relaxed_.close(hop.to);
      } else {
        relaxed_.close(from, hop.step, hop.to);
      }
    }
    start();
    return false;
  }

  Space real_;
  std::array<VertexId, 2> ends_;
  Request request_;
  FindPaths find_;
  RelaxedGraph relaxed_;
  bool is_relaxed_ = true;
  unsigned rounds_ = 0;
  Vector<Vector<Hop>> returned_;
  std::unique_ptr<PathIterator> paths_;
};

}  // namespace

bool verifying_fits(graph::Graph& graph, const Request& request) {
  const auto is_one = [](const Ends& ends) { return ends && ends->size() == 1; };
  // A lower bound on hops can make the larger graph exponentially harder.
  return graph.unfiltered() != nullptr && graph.evaluates_per_row() && is_one(request.sources) &&
         is_one(request.targets) && request.selector != Selector::kCheapestGroups &&
         request.count && *request.count <= tuning::kMostPathsToVerify && request.min_hops <= 1;
}

std::unique_ptr<PathIterator> find_verified_paths(const Space& space, const Request& request,
                                                  FindPaths find) {
  return std::make_unique<VerifiedPaths>(space, request, find);
}

}  // namespace pg_paths::search
