#pragma once

#include <cstddef>

#include "base/array.h"
#include "base/context.h"

namespace pg_paths {

// For a new array that is about to be filled in no order. Its first few writes would each have the
// kernel clear a huge page, and a cancel would wait for them all.
template <typename T>
void touch_pages(Array<T>& fresh, Context& context) {
  constexpr std::size_t kItemsPerPage = kHugePageSize / sizeof(T);
  if (fresh.size() < kItemsPerPage) return;
  for (std::size_t i = 0; i < fresh.size(); i += kItemsPerPage) {
    context.poll(kItemsPerPage);
    fresh[i] = {};
  }
}

}  // namespace pg_paths
