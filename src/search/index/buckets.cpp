#include "search/index/buckets.h"

#include <algorithm>
#include <utility>

#include "search/core/costs.h"
#include "search/core/tuning.h"

namespace pg_paths::search {
namespace {

using graph::VertexId;

// Several times what an upward label, its entry and its bucket take.
constexpr std::size_t kBudgetPerBucketEntry = 256;

}  // namespace

Buckets::Buckets(const Space& space, const Metric& metric)
    : space_(space),
      climb_(metric, graph::Side::kBackward, space.context, space.statistics),
      upward_labels_(&space.memory()),
      label_ends_(&space.memory()),
      buckets_(space.memory(), metric.vertex_count()),
      entries_(&space.memory()),
      costs_(&space.memory()) {}

void Buckets::fill(std::span<const VertexId> targets) {
  const MemoryBudget& budget = space_.memory();
  const std::size_t room = std::min(tuning::kMostBucketEntries,
                                    (budget.limit() - budget.used()) / kBudgetPerBucketEntry);
  upward_labels_.clear();
  label_ends_.clear();
  for (const VertexId target : targets) {
    climb_.run(target, upward_labels_);
    label_ends_.push_back(upward_labels_.size());
    if (std::max(upward_labels_.size(), label_ends_.size()) >= room) break;
  }
  file_labels();
}

void Buckets::file_labels() {
  buckets_.clear();
  for (const UpwardLabel& label : upward_labels_) {
    space_.context.poll();
    ++buckets_.find_or_add(VertexId{label.rank}, {}).size;
  }
  std::size_t start = 0;
  for (Slot slot = 0; slot < buckets_.size(); ++slot) {
    buckets_[slot].start = start;
    start += std::exchange(buckets_[slot].size, 0);
  }
  entries_.resize(upward_labels_.size());
  std::size_t next = 0;
  for (std::uint32_t target = 0; target < target_count(); ++target) {
    for (; next < label_ends_[target]; ++next) {
      space_.context.poll();
      Range& bucket = buckets_[buckets_.find(VertexId{upward_labels_[next].rank})];
      entries_[bucket.start + bucket.size++] = {upward_labels_[next].cost, target};
    }
  }
}

std::span<const double> Buckets::costs_from(std::span<const UpwardLabel> source) {
  costs_.assign(target_count(), kInfinity);
  for (const UpwardLabel& label : source) {
    const Slot slot = buckets_.find(VertexId{label.rank});
    if (slot == kNoSlot) continue;
    const Range bucket = buckets_[slot];
    space_.context.poll(bucket.size);
    for (const Entry& entry : std::span(entries_).subspan(bucket.start, bucket.size)) {
      costs_[entry.target] = std::min(costs_[entry.target], label.cost + entry.cost);
    }
  }
  return costs_;
}

}  // namespace pg_paths::search
