#include "base/sections.h"

#include <vector>

namespace pg_paths {

void Sections::adopt(std::span<const std::byte> bytes, Pages pages) {
  // A structure may be kept for long, and should not hold a huge page for a small array.
  if (pages.size() >= kHugePageSize && bytes.size() < kHugePageSize / 8) {
    const auto copy = std::make_shared<const std::vector<std::byte>>(bytes.begin(), bytes.end());
    add(*copy, copy);
  } else {
    add(bytes, std::make_shared<Pages>(std::move(pages)));
  }
}

}  // namespace pg_paths
