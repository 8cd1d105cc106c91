#pragma once

// When an image should be renewed. Every connection pays for itself to catch up with an old image,
// and a worker pays once for all of them to make a new one.

#include <cstddef>

#include "store/cache/file.h"
#include "store/model/upkeep_costs.h"

namespace pg_paths::store {

// The payload of a renewal that an index needs, since only a new image can give it new vertices.
inline constexpr const char* kForNewVertices = "for new vertices";

// Of an image, or of the one that a file is built on.
inline ImageSize size_of(const CacheLabel& label) {
  return {label.facts.vertices, label.facts.edges};
}

// Those that a renewal would have to make again, as of the last second.
std::size_t count_indexes(const CacheLabel& image);

// `pending` counts the addresses that committed transactions have written since it was made.
bool is_due_for_renewal(const CacheLabel& image, std::size_t pending);

// The same for a renewal that is priced with so many indexes.
bool is_due_for_renewal(const CacheLabel& image, std::size_t pending, std::size_t indexes);

// Called once. Lets writers ask for the renewal of images that are in use, so that no reader has to
// be the first to notice.
void renew_images_of_busy_tables();

}  // namespace pg_paths::store
