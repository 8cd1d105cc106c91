#include "search/index/buckets.h"

#include <algorithm>
#include <utility>

#include "search/core/costs.h"

namespace pg_paths::search::hierarchy {
namespace {

using graph::VertexId;

// More would delay the first row and overflow the processor's cache, to save few climbs.
constexpr std::size_t kMostFootholds = std::size_t{1} << 17;

// Several times what a foothold, its entry and its bucket take.
constexpr std::size_t kBudgetPerFoothold = 256;

}  // namespace

Buckets::Buckets(const Space& space, const Hierarchy& hierarchy)
    : space_(space),
      footholds_(&space.memory()),
      ascent_ends_(&space.memory()),
      buckets_(space.memory(), hierarchy.vertex_count()),
      entries_(&space.memory()),
      costs_(&space.memory()) {}

void Buckets::fill(Climb& climb, std::span<const VertexId> targets, double limit) {
  const MemoryBudget& budget = space_.memory();
  const std::size_t room =
      std::min(kMostFootholds, (budget.limit() - budget.used()) / kBudgetPerFoothold);
  footholds_.clear();
  ascent_ends_.clear();
  for (const VertexId target : targets) {
    climb.run(graph::Side::kBackward, target, limit, footholds_);
    ascent_ends_.push_back(footholds_.size());
    if (std::max(footholds_.size(), ascent_ends_.size()) >= room) break;
  }
  file_footholds();
}

Ascent Buckets::ascent(std::size_t target) const {
  const std::size_t start = target == 0 ? 0 : ascent_ends_[target - 1];
  return Ascent(footholds_).subspan(start, ascent_ends_[target] - start);
}

void Buckets::file_footholds() {
  buckets_.clear();
  for (const Foothold& foothold : footholds_) {
    space_.context.poll();
    ++buckets_.find_or_add(VertexId{foothold.rank}, {}).size;
  }
  std::size_t start = 0;
  for (Slot slot = 0; slot < buckets_.size(); ++slot) {
    buckets_[slot].start = start;
    start += std::exchange(buckets_[slot].size, 0);
  }
  entries_.resize(footholds_.size());
  for (std::uint32_t target = 0; target < target_count(); ++target) {
    for (const Foothold& foothold : ascent(target)) {
      space_.context.poll();
      Bucket& bucket = buckets_[buckets_.find(VertexId{foothold.rank})];
      entries_[bucket.start + bucket.size++] = {foothold.cost, target};
    }
  }
}

std::span<const double> Buckets::costs_from(Ascent forward) {
  costs_.assign(target_count(), kInfinity);
  for (const Foothold& foothold : forward) {
    const Slot slot = buckets_.find(VertexId{foothold.rank});
    if (slot == kNoSlot) continue;
    const Bucket bucket = buckets_[slot];
    space_.context.poll(bucket.size);
    for (const Entry& entry : std::span(entries_).subspan(bucket.start, bucket.size)) {
      costs_[entry.target] = std::min(costs_[entry.target], foothold.cost + entry.cost);
    }
  }
  return costs_;
}

}  // namespace pg_paths::search::hierarchy
