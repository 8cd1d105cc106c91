#pragma once

// When an image should be renewed. Every connection pays for itself to catch up with an old image,
// and a worker pays once for all of them to make a new one.

#include <cstddef>

#include "store/cache/file.h"

namespace pg_paths::store {

// `pending` counts the addresses that committed transactions have written since it was made.
bool is_due_for_renewal(const CacheLabel& image, std::size_t pending);

// Called once. Lets writers ask for the renewal of images that are in use, so that no reader has to
// be the first to notice.
void renew_images_of_busy_tables();

}  // namespace pg_paths::store
