#include "store/cache/room.h"

#include <sys/stat.h>

#include <algorithm>
#include <ctime>
#include <tuple>

#include "pg/guard.h"
#include "pg/settings.h"
#include "store/cache/folder.h"
#include "store/cache/mapping.h"

namespace pg_paths::store {
namespace {

// Keeps the directory quick to list.
constexpr std::size_t kMostFiles = 1000;

constexpr int kMillisecondsBetweenLooks = 20;
constexpr int kMostLooks = 2 * kIdleReleaseMilliseconds / kMillisecondsBetweenLooks;

// A file that is still mapped this long after it was retired is in use by a transaction.
constexpr time_t kSecondsToLetGo = 2;

void (*let_go_of_evicted)() = nullptr;

class Survey {
 public:
  Survey(const std::vector<std::string>& spared, bool is_patient) : is_patient_(is_patient) {
    for (std::string& path : list_all_cache_files()) {
      struct stat status {};
      if (stat(path.c_str(), &status) != 0) continue;
      const auto size = static_cast<std::size_t>(status.st_size);
      if (is_retired(path)) {
        const bool is_fresh = status.st_ctime + kSecondsToLetGo > std::time(nullptr);
        (is_patient && is_fresh ? leaving_ : fixed_) += size;
      } else if (is_draft(path) || std::find(spared.begin(), spared.end(), path) != spared.end()) {
        fixed_ += size;
      } else {
        evictable_ += size;
        const bool is_image = path.ends_with(kind_name(CacheKind::kImage));
        candidates_.push_back({status.st_atime, is_image, size, std::move(path)});
      }
    }
    std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
      return std::tie(a.used_at, a.is_image) > std::tie(b.used_at, b.is_image);
    });
  }

  // False if not even the files that are leaving will make the room.
  bool evict_for(std::size_t bytes) {
    while (bytes + fixed_ + evictable_ > pg::max_cache_size()) {
      if (candidates_.empty() || (bytes > 0 && bytes + fixed_ > pg::max_cache_size())) return false;
      evict_last();
    }
    if (candidates_.size() < kMostFiles) return true;
    // A stream of small filters must not push out what took long to build.
    std::stable_partition(candidates_.begin(), candidates_.end(), [](const Candidate& file) {
      return !file.path.ends_with(kind_name(CacheKind::kLayer));
    });
    while (candidates_.size() >= kMostFiles) evict_last();
    return true;
  }

  std::size_t used() const { return fixed_ + leaving_ + evictable_; }

 private:
  struct Candidate {
    time_t used_at;
    bool is_image;  // outlasts its layers, which are useless without it
    std::size_t bytes;
    std::string path;
  };

  void evict_last() {
    const Candidate& last = candidates_.back();
    if (!remove_cache_file(last.path)) (is_patient_ ? leaving_ : fixed_) += last.bytes;
    evictable_ -= last.bytes;
    candidates_.pop_back();
  }

  bool is_patient_;
  std::vector<Candidate> candidates_;  // most recently used first
  std::size_t fixed_ = 0;
  std::size_t leaving_ = 0;
  std::size_t evictable_ = 0;
};

}  // namespace

bool make_room(std::size_t bytes, const std::vector<std::string>& spared) {
  for (int look = 0;; ++look) {
    Survey survey(spared, look < kMostLooks);
    if (!survey.evict_for(bytes)) return false;
    if (bytes + survey.used() <= pg::max_cache_size()) return true;
    if (let_go_of_evicted != nullptr) let_go_of_evicted();
    if (bytes == 0) return false;
    if (look > 0) pg_usleep(kMillisecondsBetweenLooks * 1000L);
    pg::check_interrupts();
  }
}

void on_eviction(void (*let_go)()) {
  let_go_of_evicted = let_go;
}

}  // namespace pg_paths::store
