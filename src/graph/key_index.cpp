#include "graph/key_index.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "base/fresh_pages.h"

namespace pg_paths::graph {
namespace {

constexpr std::size_t kLeastBuckets = 64;
constexpr std::size_t kMostBuckets = std::size_t{1} << 32;

void place(Array<KeyIndex::Bucket>& buckets, KeyIndex::Bucket bucket) {
  std::size_t i = KeyIndex::home(bucket.hash, buckets.size());
  while (buckets[i].number_plus_one != 0) {
    if (++i == buckets.size()) i = 0;
  }
  buckets[i] = bucket;
}

}  // namespace

void KeyIndexBuilder::add(std::uint32_t hash, std::uint32_t number) {
  // Small tables grow in large strides, since each new one costs a page fault.
  const std::size_t growth = buckets_.size() * sizeof(KeyIndex::Bucket) < kHugePageSize / 2 ? 8 : 4;
  if (count_ * 2 >= buckets_.size())
    resize(std::clamp(count_ * growth, kLeastBuckets, kMostBuckets));
  // A look-up ends only at an empty bucket.
  PG_PATHS_ASSERT(count_ + 1 < buckets_.size());
  place(buckets_, {hash, number + 1});
  ++count_;
}

void KeyIndexBuilder::resize(std::size_t bucket_count) {
  Array<KeyIndex::Bucket> resized(context_.memory(), bucket_count);
  // Reading a fresh page before writing it would take two faults.
  touch_pages(resized, context_);
  for (const KeyIndex::Bucket& bucket : buckets_) {
    context_.poll();
    if (bucket.number_plus_one != 0) place(resized, bucket);
  }
  buckets_ = std::move(resized);
}

void KeyIndexBuilder::renumber(const Array<VertexId>& new_ids) {
  for (Array<KeyIndex::Bucket>* buckets : {&buckets_, &postponed_}) {
    for (KeyIndex::Bucket& bucket : *buckets) {
      context_.poll();
      if (bucket.number_plus_one == 0) continue;
      bucket.number_plus_one = graph::index(new_ids[bucket.number_plus_one - 1]) + 1;
    }
  }
}

void KeyIndexBuilder::finish(Sections& sections) && {
  const std::size_t count = count_ + postponed_.size();
  resize(count + count / 3 + 1);
  for (const KeyIndex::Bucket& bucket : postponed_) {
    context_.poll();
    place(buckets_, bucket);
  }
  postponed_ = Array<KeyIndex::Bucket>(context_.memory());
  sections.add(std::move(buckets_));
}

}  // namespace pg_paths::graph
