#include "search/index/buckets.h"

#include <algorithm>
#include <utility>

#include "search/core/costs.h"

namespace pg_paths::search {
namespace {

using graph::VertexId;

// More would delay the first row and overflow the processor's cache, to save few climbs.
constexpr std::size_t kMostFootholds = std::size_t{1} << 17;

// Several times what a foothold, its entry and its bucket take.
constexpr std::size_t kBudgetPerFoothold = 256;

}  // namespace

Buckets::Buckets(const Space& space, const Metric& metric)
    : space_(space),
      climb_(metric, graph::Side::kBackward, space.context, space.statistics),
      footholds_(&space.memory()),
      foothold_ends_(&space.memory()),
      buckets_(space.memory(), metric.vertex_count()),
      entries_(&space.memory()),
      costs_(&space.memory()) {}

void Buckets::fill(std::span<const VertexId> targets) {
  const MemoryBudget& budget = space_.memory();
  const std::size_t room =
      std::min(kMostFootholds, (budget.limit() - budget.used()) / kBudgetPerFoothold);
  footholds_.clear();
  foothold_ends_.clear();
  for (const VertexId target : targets) {
    climb_.run(target, footholds_);
    foothold_ends_.push_back(footholds_.size());
    if (std::max(footholds_.size(), foothold_ends_.size()) >= room) break;
  }
  file_footholds();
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
  std::size_t next = 0;
  for (std::uint32_t target = 0; target < target_count(); ++target) {
    for (; next < foothold_ends_[target]; ++next) {
      space_.context.poll();
      Range& bucket = buckets_[buckets_.find(VertexId{footholds_[next].rank})];
      entries_[bucket.start + bucket.size++] = {footholds_[next].cost, target};
    }
  }
}

std::span<const double> Buckets::costs_from(std::span<const Foothold> source) {
  costs_.assign(target_count(), kInfinity);
  for (const Foothold& foothold : source) {
    const Slot slot = buckets_.find(VertexId{foothold.rank});
    if (slot == kNoSlot) continue;
    const Range bucket = buckets_[slot];
    space_.context.poll(bucket.size);
    for (const Entry& entry : std::span(entries_).subspan(bucket.start, bucket.size)) {
      costs_[entry.target] = std::min(costs_[entry.target], foothold.cost + entry.cost);
    }
  }
  return costs_;
}

}  // namespace pg_paths::search
