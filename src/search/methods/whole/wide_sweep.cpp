#include "search/methods/whole/wide_sweep.h"

#include <algorithm>
#include <array>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <functional>
#include <utility>

#include "base/assertion.h"
#include "base/hashing.h"
#include "base/prefetch.h"
#include "search/core/costs.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

bool WideSweep::fits(const Space& space) {
  return space.measure == Measure::kSum &&
         space.graph.cost_range() == graph::CostRange::kNonNegative && !space.graph.is_lazy() &&
         !space.graph.evaluates_per_row();
}

WideSweep::WideSweep(const Space& space, std::span<const VertexId> roots)
    : space_(space),
      labels_(space.memory(), space.graph.vertex_count()),
      band_(&space.memory()),
      late_entries_(space.memory()),
      beyond_(space.memory()) {
  for (const VertexId root : roots) {
    space_.context.poll();
    if (labels_.contains(root)) continue;
    enqueue({0, labels_.add(root, {0, root, root, graph::kNoVertex, {}, 0}), root});
  }
}

inline void WideSweep::enqueue(const Entry& entry) {
  if (entry.distance <= horizon_) return late_entries_.push(entry);
  beyond_.grow_to(beyond_count_ + 1);
  beyond_[beyond_count_++] = entry;
}

double WideSweep::pick_horizon() {
  std::array<double, 32> room{};
  const std::span<double> sample = std::span(room).first(std::min(room.size(), beyond_count_));
  for (double& distance : sample) {
    distance = beyond_[scramble_to_32_bits(++samples_) % beyond_count_].distance;
  }
  std::ranges::sort(sample);
  return sample[sample.size() / tuning::kBandDivisor];
}

void WideSweep::fill_band() {
  constexpr std::size_t kMostSorted = 1 << 18;  // no cancel can stop a sort
  horizon_ = pick_horizon();
  band_.clear();
  next_ = 0;
  for (const Entry entry : std::span(beyond_.data(), std::exchange(beyond_count_, 0))) {
    space_.context.poll();
    if (entry.distance > horizon_) {
      beyond_[beyond_count_++] = entry;
    } else if (band_.size() < kMostSorted) {
      band_.push_back(entry);
    } else {
      late_entries_.push(entry);
    }
  }
  boost::sort::pdqsort_branchless(band_.begin(), band_.end(), std::less<>());
}

// Each stage reads what the one before it has fetched.
inline void WideSweep::fetch_ahead_in_band() {
  const auto at_stage = [&](std::size_t stage) -> const Entry& {
    return band_[std::min(next_ + stage * tuning::kEntriesPerPrefetchStage, band_.size() - 1)];
  };
  fetch_ahead(&labels_[at_stage(4).slot]);
  space_.graph.warm_up(Side::kForward, at_stage(3).vertex, at_stage(4).vertex);
  const graph::Arcs later = space_.graph.arcs(Side::kForward, at_stage(2).vertex);
  for (std::uint32_t i = 0; i < std::min(later.size, tuning::kMostNeighboursPrefetched); ++i) {
    labels_.prefetch(later.neighbour(i));
  }
  const graph::Arcs soon = space_.graph.arcs(Side::kForward, at_stage(1).vertex);
  for (std::uint32_t i = 0; i < std::min(soon.size, tuning::kMostNeighboursPrefetched); ++i) {
    const Slot slot = labels_.find(soon.neighbour(i));
    fetch_ahead(&labels_[slot != kNoSlot ? slot : 0]);
  }
}

inline WideSweep::Entry WideSweep::take_nearest() {
  if (next_ < band_.size() && (late_entries_.empty() || band_[next_] < late_entries_.top())) {
    fetch_ahead_in_band();
    return band_[next_++];
  }
  const Entry nearest = late_entries_.top();
  late_entries_.pop();
  return nearest;
}

inline void WideSweep::scan(const Label& from) {
  const graph::Arcs arcs = space_.visit(Side::kForward, from.vertex);
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    const double cost = arcs.cost(i);
    if (cost == graph::kClosed) continue;
    PG_PATHS_ASSERT(cost >= 0);
    const VertexId to = arcs.neighbour(i);
    const double distance = std::min(from.distance + cost, kLargestCost);
    Slot slot = labels_.find(to);
    if (slot != kNoSlot && labels_[slot].distance <= distance) continue;
    if (slot == kNoSlot) slot = labels_.add(to, {});
    labels_[slot] = {distance, to, from.root, from.vertex, arcs.step(i), from.hops + 1};
    enqueue({distance, slot, to});
  }
}

const WideSweep::Label* WideSweep::next() {
  if (current_ != kNoSlot) scan(Label(labels_[std::exchange(current_, kNoSlot)]));
  for (;;) {
    space_.context.poll();
    if (next_ == band_.size() && late_entries_.empty()) {
      if (beyond_count_ == 0) return nullptr;
      fill_band();
    }
    const Entry nearest = take_nearest();
    if (nearest.distance == labels_[nearest.slot].distance)
      return &labels_[current_ = nearest.slot];
  }
}

}  // namespace pg_paths::search
