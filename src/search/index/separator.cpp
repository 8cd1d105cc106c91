#include "search/index/separator.h"

#include <algorithm>
#include <limits>

#include "search/core/tuning.h"

namespace pg_paths::search {
namespace {

constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint32_t kSource = kNone - 1;

}  // namespace

SeparatorSearch::SeparatorSearch(std::uint32_t most_vertices, Context& context)
    : context_(context),
      distances_{Array<std::int32_t>(context.memory(), most_vertices),
                 Array<std::int32_t>(context.memory(), most_vertices),
                 Array<std::int32_t>(context.memory(), most_vertices),
                 Array<std::int32_t>(context.memory(), most_vertices)},
      counts_(context.memory()),
      line_(context.memory(), most_vertices),
      places_(context.memory(), most_vertices),
      feeders_(context.memory(), most_vertices),
      visits_(context.memory(), std::size_t{most_vertices} * 2),
      queue_(context.memory(), std::size_t{most_vertices} * 2),
      best_(&context.memory()) {}

std::span<const std::uint32_t> SeparatorSearch::run(const Skeleton& cell, std::uint32_t most) {
  cell_ = &cell;
  size_ = cell.vertex_count();
  most_ = most;
  best_.clear();
  best_ratio_ = std::numeric_limits<double>::infinity();
  measure_distances(measure_distances(size_ - 1, distances_[0]), distances_[1]);
  const std::uint32_t aside = farthest_from_both(distances_[0], distances_[1]);
  measure_distances(aside, distances_[2]);
  for (std::uint32_t vertex = 0; vertex < size_; ++vertex) {
    context_.poll();
    distances_[3][vertex] = std::min(distances_[0][vertex], distances_[1][vertex]);
  }
  measure_distances(farthest_from_both(distances_[2], distances_[3]), distances_[3]);

  constexpr std::array<std::array<std::int32_t, 2>, 4> kAxes{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};
  for (const auto& axis :
       std::span(kAxes).first(size_ < tuning::kLeastVerticesForDiagonalCuts ? 2 : 4)) {
    line_up(axis[0], axis[1]);
    cut_across_line();
  }
  return best_;
}

// Returns the farthest vertex.
std::uint32_t SeparatorSearch::measure_distances(std::uint32_t root,
                                                 Array<std::int32_t>& distances) {
  for (std::uint32_t vertex = 0; vertex < size_; ++vertex) distances[vertex] = -1;
  distances[root] = 0;
  queue_[0] = root;
  std::uint32_t queued = 1;
  for (std::uint32_t next = 0; next < queued; ++next) {
    const std::span<const std::uint32_t> neighbours = cell_->neighbours(queue_[next]);
    const std::int32_t distance = distances[queue_[next]] + 1;
    context_.poll(neighbours.size() + 1);
    for (const std::uint32_t neighbour : neighbours) {
      if (distances[neighbour] >= 0) continue;
      distances[neighbour] = distance;
      queue_[queued++] = neighbour;
    }
  }
  return queue_[queued - 1];
}

std::uint32_t SeparatorSearch::farthest_from_both(const Array<std::int32_t>& a,
                                                  const Array<std::int32_t>& b) {
  std::uint32_t farthest = 0;
  for (std::uint32_t vertex = 1; vertex < size_; ++vertex) {
    context_.poll();
    if (std::min(a[vertex], b[vertex]) > std::min(a[farthest], b[farthest])) farthest = vertex;
  }
  return farthest;
}

// A counting sort by position on the axis.
void SeparatorSearch::line_up(std::int32_t along_first, std::int32_t along_second) {
  const auto position = [&](std::uint32_t vertex) {
    return std::int64_t{along_first} * (distances_[0][vertex] - distances_[1][vertex]) +
           std::int64_t{along_second} * (distances_[2][vertex] - distances_[3][vertex]);
  };
  std::int64_t least = position(0);
  std::int64_t most = least;
  for (std::uint32_t vertex = 0; vertex < size_; ++vertex) {
    context_.poll();
    least = std::min(least, position(vertex));
    most = std::max(most, position(vertex));
  }
  const auto width = static_cast<std::size_t>(most - least + 2);
  counts_.grow_to(width);
  std::fill_n(counts_.begin(), width, 0);
  for (std::uint32_t vertex = 0; vertex < size_; ++vertex) {
    context_.poll();
    ++counts_[position(vertex) - least + 1];
  }
  for (std::size_t i = 1; i < width; ++i) counts_[i] += counts_[i - 1];
  for (std::uint32_t vertex = 0; vertex < size_; ++vertex) {
    context_.poll();
    places_[vertex] = counts_[position(vertex) - least]++;
    line_[places_[vertex]] = vertex;
    feeders_[vertex] = kNone;
  }
}

void SeparatorSearch::cut_across_line() {
  std::uint32_t flow = 0;
  std::uint32_t end_size = 0;
  for (const double share : tuning::kCutEndShares) {
    const std::uint32_t larger = std::max(static_cast<std::uint32_t>(share * size_), 1U);
    if (std::exchange(end_size, larger) == larger) continue;
    while (const std::uint32_t added = augment(end_size)) {
      flow += added;
      // Not even an even split could make this the best.
      if (flow > most_ || flow >= best_ratio_ * (size_ / 2.0 + 1)) return;
    }
    consider_cut(flow);
  }
}

// Grows a breadth-first tree in the residual graph from each source at once. The trees share no
// gate, so each that reaches a sink can take a unit of flow. Returns how many did.
std::uint32_t SeparatorSearch::augment(std::uint32_t end_size) {
  ++round_;
  queued_ = 0;
  const auto reach = [this](Gate gate, Gate parent, Gate root) {
    if (visits_[gate].round == round_) return;
    visits_[gate] = {round_, parent, root};
    queue_[queued_++] = gate;
  };
  for (std::uint32_t place = 0; place < end_size; ++place) {
    context_.poll();
    reach(2 * line_[place], kSource, 2 * line_[place]);
  }
  std::uint32_t added = 0;
  for (std::uint32_t next = 0; next < queued_; ++next) {
    const Gate gate = queue_[next];
    const Gate root = visits_[gate].root;
    const std::uint32_t vertex = gate / 2;
    const std::uint32_t feeder = feeders_[vertex];
    context_.poll();
    if (visits_[root].parent != kSource) continue;
    if (gate % 2 == 0) {
      if (feeder != kSource) reach(2 * (feeder == kNone ? vertex : feeder) + 1, gate, root);
    } else if (places_[vertex] >= size_ - end_size) {
      send_flow(gate);
      visits_[root].parent = kNone;  // the tree is spent
      ++added;
    } else {
      if (feeder != kNone) reach(gate - 1, gate, root);
      context_.poll(cell_->neighbours(vertex).size());
      for (const std::uint32_t neighbour : cell_->neighbours(vertex)) {
        reach(2 * neighbour, gate, root);
      }
    }
  }
  return added;
}

void SeparatorSearch::send_flow(Gate last) {
  for (Gate gate = last; gate != kSource; gate = visits_[gate].parent) {
    context_.poll();
    if (gate % 2 != 0) continue;
    const Gate parent = visits_[gate].parent;
    feeders_[gate / 2] = parent == kSource ? kSource : (parent == gate + 1 ? kNone : parent / 2);
  }
}

// After a round that added nothing, the cut is the vertices that it could enter but not leave.
void SeparatorSearch::consider_cut(std::uint32_t size) {
  const std::uint32_t near = (queued_ - size) / 2;
  const double ratio = size / (std::min(near, size_ - size - near) + 1.0);
  if (ratio >= best_ratio_) return;
  best_ratio_ = ratio;
  best_.clear();
  for (std::uint32_t i = 0; i < queued_; ++i) {
    context_.poll();
    const Gate gate = queue_[i];
    if (gate % 2 == 0 && visits_[gate + 1].round != round_) best_.push_back(gate / 2);
  }
}

}  // namespace pg_paths::search
