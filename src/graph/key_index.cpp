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
  if (count_ * 2 >= slots_.size()) resize(std::clamp(count_ * 4, kLeastSlots, kMostSlots));
  place(slots_, {hash, number + 1});
  ++count_;
}

void KeyIndexBuilder::resize(std::size_t slot_count) {
  Array<KeyIndex::Slot> resized(context_.memory(), slot_count);
  for (const KeyIndex::Slot& slot : slots_) {
    context_.poll();
    if (slot.number_plus_one != 0) place(resized, slot);
  }
  slots_ = std::move(resized);
}

void KeyIndexBuilder::finish(Sections& sections) && {
  resize(count_ + count_ / 2 + 1);
  sections.add(std::move(slots_));
}

}  // namespace pg_paths::graph
