#pragma once

// The rows of _pg_paths_order, which take a graph's vertex order across a restart and to standbys.
//
// They are read and written below the executor, with no privilege, trigger or predicate lock. Since
// nothing depends on them, every function here does nothing rather than wait for a lock or a row,
// and also where the install script is older than the table.

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/array.h"
#include "base/context.h"

namespace pg_paths::store {

// What stays the same while an order passes from image to image.
struct OrderOrigin {
  std::int64_t made_at = 0;  // tells one order from another
  std::uint64_t effort = 0;
};

struct StoredOrder {
  OrderOrigin origin;
  Array<std::uint64_t> hashes;  // of the vertices' keys, in that order
};

// As last committed. Null if there is none, or it is damaged.
std::optional<StoredOrder> read_stored_order(std::string_view graph, Context& context);

// Unless that order is there already, the transaction may not write, or the graph is under row
// security. `hashes` are by vertex.
void store_order(std::string_view graph, const OrderOrigin& origin,
                 std::span<const std::uint32_t> order, std::span<const std::uint64_t> hashes);

// Those of graphs that have no path index, or have come under row security.
void erase_unused_orders();

}  // namespace pg_paths::store
