#include "store/cache/build_lock.h"

#include "pg/guard.h"
#include "store/cache/folder.h"

namespace pg_paths::store {

using Purpose = pg::NamedLock::Purpose;

BuildClaim::BuildClaim(std::string_view path)
    : lock_(Purpose::kClaim, hash_text(path)), is_held_(!lock_.is_held() && lock_.try_acquire()) {}

BuildClaim::~BuildClaim() {
  if (is_held_ && !pg::ServerError::is_in_flight()) lock_.release();
}

ImageLock::ImageLock(std::string_view graph)
    : lock_(Purpose::kImage, hash_text(cache_path(graph, CacheKind::kImage))) {
  lock_.acquire();
}

ImageLock::~ImageLock() {
  if (!pg::ServerError::is_in_flight()) lock_.release();
}

}  // namespace pg_paths::store
