#pragma once

// Orders the vertices for a Hierarchy by nested dissection (George, 1973): a small separator comes
// last, and the parts that it leaves are ordered in the same way. The order depends on no weight.

#include <cstdint>
#include <functional>
#include <optional>

#include "search/index/skeleton.h"

namespace pg_paths::search {

// Each vertex once, the least important first.
using VertexOrder = Array<std::uint32_t>;

using OrderProgress = std::function<void(std::uint32_t ordered, std::uint32_t total)>;

// Null if the graph has no small separators. `progress` may be empty.
std::optional<VertexOrder> dissect(const Skeleton& skeleton, Context& context,
                                   const OrderProgress& progress);

}  // namespace pg_paths::search
