#include "search/index/dissection.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/assertion.h"
#include "search/core/tuning.h"
#include "search/index/separator.h"

namespace pg_paths::search {
namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

// What is left of a graph when vertices with up to three neighbours are taken out, and their
// neighbours joined. A separator can always do without such a vertex, and they are most of a map.
class Core {
 public:
  // Appends the vertices that it takes out to `order`.
  Core(const Skeleton& whole, VertexOrder& order, Context& context)
      : context_(context),
        skeleton_(&whole),
        peeled_(context.memory()),
        originals_(context.memory(), whole.vertex_count()) {
    for (std::uint32_t vertex = 0; vertex < whole.vertex_count(); ++vertex) {
      context.poll();
      originals_[vertex] = vertex;
    }
    for (std::uint32_t before = kNone; size() < before - before / tuning::kLeastPeeledDivisor;) {
      before = size();
      peel(order);
    }
  }

  const Skeleton& skeleton() const { return *skeleton_; }
  std::uint32_t size() const { return skeleton_->vertex_count(); }
  std::uint32_t original(std::uint32_t vertex) const { return originals_[vertex]; }

 private:
  enum class Decision : std::uint8_t { kOpen, kTaken, kKept };

  // No two neighbours go in one round, so that a long chain makes a shallow tree.
  Array<Decision> choose() const {
    Array<Decision> decisions(context_.memory(), size());
    for (std::size_t most = 1; most <= 3; ++most) {
      for (std::uint32_t vertex = 0; vertex < size(); ++vertex) {
        context_.poll();
        const std::span<const std::uint32_t> neighbours = skeleton_->neighbours(vertex);
        if (decisions[vertex] != Decision::kOpen || neighbours.size() > most) continue;
        decisions[vertex] = Decision::kTaken;
        for (const std::uint32_t neighbour : neighbours) decisions[neighbour] = Decision::kKept;
      }
    }
    return decisions;
  }

  void peel(VertexOrder& order) {
    const Array<Decision> decisions = choose();
    Array<std::uint32_t> new_ids(context_.memory(), size());
    std::uint32_t kept = 0;
    for (std::uint32_t vertex = 0; vertex < size(); ++vertex) {
      context_.poll();
      if (decisions[vertex] == Decision::kTaken) {
        order.push_back(originals_[vertex]);
      } else {
        originals_[kept] = originals_[vertex];
        new_ids[vertex] = kept++;
      }
    }
    Skeleton rest(context_.memory());
    Array<std::uint32_t> listed_for(context_.memory(), size());  // that vertex, plus one
    for (std::uint32_t vertex = 0; vertex < size(); ++vertex) {
      if (decisions[vertex] == Decision::kTaken) continue;
      listed_for[vertex] = vertex + 1;
      const auto join = [&](std::uint32_t other) {
        if (std::exchange(listed_for[other], vertex + 1) != vertex + 1) {
          rest.add_neighbour(new_ids[other]);
        }
      };
      for (const std::uint32_t neighbour : skeleton_->neighbours(vertex)) {
        context_.poll();
        if (decisions[neighbour] != Decision::kTaken) {
          join(neighbour);
        } else {
          for (const std::uint32_t beyond : skeleton_->neighbours(neighbour)) join(beyond);
        }
      }
      rest.add_vertex();
    }
    peeled_ = std::move(rest);
    skeleton_ = &peeled_;
  }

  Context& context_;
  const Skeleton* skeleton_;
  Skeleton peeled_;
  Array<std::uint32_t> originals_;
};

// A region is a run of the order whose vertices are yet to be arranged; a cell is a connected part
// of a region.
class Dissection {
 public:
  Dissection(const Skeleton& skeleton, Context& context)
      : skeleton_(skeleton),
        context_(context),
        order_(context.memory(), skeleton.vertex_count()),
        regions_(&context.memory()),
        members_(context.memory(), skeleton.vertex_count()),
        ids_(context.memory(), skeleton.vertex_count()),
        cell_(context.memory()),
        cell_vertices_(context.memory(), skeleton.vertex_count()),
        separators_(skeleton.vertex_count(), context) {
    for (std::uint32_t vertex = 0; vertex < skeleton.vertex_count(); ++vertex) {
      context.poll();
      order_[vertex] = vertex;
    }
    regions_.push_back({0, skeleton.vertex_count()});
  }

  std::optional<VertexOrder> run(const OrderProgress& progress) && {
    constexpr std::uint32_t kReports = 64;
    const std::uint32_t total = skeleton_.vertex_count();
    for (std::uint32_t next_report = 0; !regions_.empty();) {
      if (progress && placed_ >= next_report) {
        progress(placed_, total);
        next_report = placed_ + total / kReports + 1;
      }
      const Region region = regions_.back();
      regions_.pop_back();
      if (!split_into_cells(region)) return std::nullopt;
    }
    PG_PATHS_ASSERT(placed_ == total);
    if (progress) progress(total, total);
    return std::move(order_);
  }

 private:
  struct Region {
    std::uint32_t begin;
    std::uint32_t end;
  };

  // Besides its number in the cell, a vertex can have these for its id.
  static constexpr std::uint32_t kUnreached = kNone;
  static constexpr std::uint32_t kPlaced = kNone - 1;

  bool split_into_cells(Region region) {
    for (std::uint32_t i = region.begin; i < region.end; ++i) {
      context_.poll();
      members_[i] = order_[i];
      ids_[order_[i]] = kUnreached;
    }
    for (std::uint32_t i = region.begin, begin = region.begin; i < region.end; ++i) {
      context_.poll();
      if (ids_[members_[i]] != kUnreached) continue;
      gather_cell(members_[i]);
      if (!arrange_cell(begin)) return false;
      begin += cell_.vertex_count();
    }
    return true;
  }

  // Every neighbour of a region is in it, or in a separator.
  void gather_cell(std::uint32_t root) {
    cell_.clear();
    ids_[root] = 0;
    cell_vertices_[0] = root;
    for (std::uint32_t next = 0, gathered = 1; next < gathered; ++next) {
      for (const std::uint32_t neighbour : skeleton_.neighbours(cell_vertices_[next])) {
        context_.poll();
        if (ids_[neighbour] == kUnreached) {
          ids_[neighbour] = gathered;
          cell_vertices_[gathered++] = neighbour;
        }
        if (ids_[neighbour] != kPlaced) cell_.add_neighbour(ids_[neighbour]);
      }
      cell_.add_vertex();
    }
  }

  bool arrange_cell(std::uint32_t begin) {
    const std::uint32_t size = cell_.vertex_count();
    std::uint32_t end = begin + size;
    const auto place = [&](std::uint32_t id) {
      order_[--end] = cell_vertices_[id];
      ids_[cell_vertices_[id]] = kPlaced;
      ++placed_;
    };
    if (size <= 2) {
      for (std::uint32_t id = 0; id < size; ++id) place(id);
      return true;
    }
    // A square grid can be cut by its side. A thousand vertices are bearable however they are
    // joined.
    const auto most = static_cast<std::uint32_t>(std::max(1000.0, 2 * std::sqrt(size)));
    const std::span<const std::uint32_t> separator = separators_.run(cell_, most);
    if (separator.empty()) return false;
    for (const std::uint32_t id : separator) place(id);
    regions_.push_back({begin, end});
    for (std::uint32_t id = 0; id < size; ++id) {
      context_.poll();
      if (ids_[cell_vertices_[id]] != kPlaced) order_[begin++] = cell_vertices_[id];
    }
    return true;
  }

  const Skeleton& skeleton_;
  Context& context_;
  VertexOrder order_;
  Vector<Region> regions_;
  Array<std::uint32_t> members_;  // the region's part of the order, as it was
  Array<std::uint32_t> ids_;
  Skeleton cell_;
  Array<std::uint32_t> cell_vertices_;
  SeparatorSearch separators_;
  std::uint32_t placed_ = 0;
};

}  // namespace

std::optional<VertexOrder> dissect(const Skeleton& skeleton, Context& context,
                                   const OrderProgress& progress) {
  VertexOrder order(context.memory());
  const Core core(skeleton, order, context);
  const std::optional<VertexOrder> top = Dissection(core.skeleton(), context).run(progress);
  if (!top) return std::nullopt;
  for (const std::uint32_t vertex : *top) {
    context.poll();
    order.push_back(core.original(vertex));
  }
  return order;
}

}  // namespace pg_paths::search
