#include "graph/key_index.h"

#include <algorithm>
#include <utility>

namespace pg_paths::graph {
namespace {

constexpr std::size_t kLeastSlots = 64;
constexpr std::size_t kMostSlots = std::size_t{1} << 32;

void place(Array<KeyIndex::Slot>& slots, KeyIndex::Slot slot) {
  std::size_t i = KeyIndex::home(slot.hash, slots.size());
  while (slots[i].number_plus_one != 0) {
    if (++i == slots.size()) i = 0;
  }
  slots[i] = slot;
}

}  // namespace

void KeyIndexBuilder::add(std::uint32_t hash, std::uint32_t number) {
  // Small tables grow in large strides, since each new one costs a page fault.
  const std::size_t growth = slots_.size() * sizeof(KeyIndex::Slot) < kHugePageSize / 2 ? 8 : 4;
  if (count_ * 2 >= slots_.size()) resize(std::clamp(count_ * growth, kLeastSlots, kMostSlots));
  place(slots_, {hash, number + 1});
  ++count_;
}

void KeyIndexBuilder::resize(std::size_t slot_count) {
  Array<KeyIndex::Slot> resized(context_.memory(), slot_count);
  // Reading a fresh page before writing it would take two faults.
  for (std::size_t i = 0; i < slot_count; i += kHugePageSize / sizeof(KeyIndex::Slot))
    resized[i] = {};
  for (const KeyIndex::Slot& slot : slots_) {
    context_.poll();
    if (slot.number_plus_one != 0) place(resized, slot);
  }
  slots_ = std::move(resized);
}

void KeyIndexBuilder::renumber(const Array<VertexId>& new_ids) {
  for (Array<KeyIndex::Slot>* slots : {&slots_, &postponed_}) {
    for (KeyIndex::Slot& slot : *slots) {
      context_.poll();
      if (slot.number_plus_one == 0) continue;
      slot.number_plus_one = graph::index(new_ids[slot.number_plus_one - 1]) + 1;
    }
  }
}

void KeyIndexBuilder::finish(Sections& sections) && {
  const std::size_t count = count_ + postponed_.size();
  resize(count + count / 3 + 1);
  for (const KeyIndex::Slot& slot : postponed_) {
    context_.poll();
    place(slots_, slot);
  }
  postponed_ = Array<KeyIndex::Slot>(context_.memory());
  sections.add(std::move(slots_));
}

}  // namespace pg_paths::graph
