#include "store/cache/room.h"

#include <sys/stat.h>

#include <algorithm>
#include <ctime>
#include <limits>
#include <optional>
#include <unordered_map>

#include "pg/guard.h"
#include "pg/settings.h"
#include "store/cache/folder.h"
#include "store/cache/mapping.h"
#include "store/model/cost_model.h"
#include "store/model/upkeep_costs.h"

namespace pg_paths::store {
namespace {

constexpr double kPriceless = std::numeric_limits<double>::infinity();

// Each file is taken to fill this share of the cache at least, which keeps the folder quick to
// list.
constexpr std::size_t kMostFiles = 20'000;

constexpr int kMillisecondsBetweenLooks = 20;
constexpr int kMostLooks = 2 * kIdleReleaseMilliseconds / kMillisecondsBetweenLooks;

// A file that is still mapped this long after it was retired is in use by a transaction.
constexpr time_t kSecondsToLetGo = 2;

void (*let_go_of_evicted)() = nullptr;

std::size_t space_for(std::size_t bytes) {
  return std::max(bytes, pg::max_cache_size() / kMostFiles);
}

// Of building the file again.
double work_of(const CacheLabel& label) {
  const ImageSize size{label.facts.vertices, label.facts.edges};
  if (label.facts.kind == CacheKind::kImage) return size.rows();
  return label.facts.kind == CacheKind::kLayer ? price_of_layer(size) : price_of_index(size);
}

class Survey {
 public:
  Survey(const std::vector<std::string>& spared, bool is_patient) : is_patient_(is_patient) {
    for (std::string& path : list_all_cache_files()) {
      struct stat status {};
      if (stat(path.c_str(), &status) != 0) continue;
      const std::size_t size = space_for(static_cast<std::size_t>(status.st_size));
      const time_t now = std::time(nullptr);
      if (is_retired(path) && is_patient && status.st_ctime + kSecondsToLetGo > now) {
        leaving_ += size;
        continue;
      }
      staying_ += size;
      if (is_retired(path) || is_draft(path) || std::ranges::count(spared, path) > 0) continue;
      entries_.push_back(
          {size, 0, static_cast<double>(std::max<time_t>(now - status.st_atime, 0))});
      paths_.push_back(std::move(path));
    }
  }

  // False if not even the files that are leaving will make the room.
  bool evict_for(std::size_t bytes, double work) {
    if (bytes + staying_ <= pg::max_cache_size()) return true;
    read_labels();
    std::size_t excess = bytes + staying_ - pg::max_cache_size();
    if (bytes == 0) excess = std::min(excess, evictable_bytes());
    const std::optional<std::vector<std::size_t>> victims = choose_victims(entries_, excess, work);
    if (!victims) return false;
    for (const std::size_t victim : *victims) {
      if (remove_cache_file(paths_[victim])) {
        staying_ -= entries_[victim].bytes;
      } else if (is_patient_) {
        staying_ -= entries_[victim].bytes;
        leaving_ += entries_[victim].bytes;
      }
    }
    return bytes + staying_ <= pg::max_cache_size();
  }

  std::size_t used() const { return staying_ + leaving_; }

 private:
  // A file without one is damaged, and worth nothing.
  void read_labels() {
    std::unordered_map<std::uint64_t, std::size_t> images;
    std::unordered_map<std::size_t, std::uint64_t> built_on;
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      pg::check_interrupts();
      const std::optional<CacheLabel> label = CacheFile::read_label(paths_[i]);
      if (!label) continue;
      entries_[i].work = work_of(*label);
      if (label->facts.kind == CacheKind::kImage) {
        images[label->facts.image] = i;
      } else if (label->facts.kind != CacheKind::kOrder) {
        built_on[i] = label->facts.image;
      }
    }
    for (const auto& [file, image] : built_on) {
      if (images.contains(image)) entries_[file].image = images[image];
    }
  }

  std::size_t evictable_bytes() const {
    std::size_t total = 0;
    for (const CacheEntry& entry : entries_) total += entry.bytes;
    return total;
  }

  bool is_patient_;
  std::vector<CacheEntry> entries_;  // those that may be evicted
  std::vector<std::string> paths_;   // of the same
  std::size_t staying_ = 0;
  std::size_t leaving_ = 0;
};

}  // namespace

bool make_room(const CacheLabel& label, std::size_t bytes, const std::vector<std::string>& spared) {
  // It is gone in a moment.
  constexpr std::size_t kMostRequestBytes = std::size_t{1} << 20;
  if (label.facts.kind == CacheKind::kRequest && bytes <= kMostRequestBytes) return true;
  const double work = UserRequestScope::is_active() ? kPriceless : work_of(label);
  for (int look = 0;; ++look) {
    Survey survey(spared, look < kMostLooks);
    if (!survey.evict_for(space_for(bytes), work)) return false;
    if (space_for(bytes) + survey.used() <= pg::max_cache_size()) return true;
    if (let_go_of_evicted != nullptr) let_go_of_evicted();
    if (look > 0) pg_usleep(kMillisecondsBetweenLooks * 1000L);
    pg::check_interrupts();
  }
}

void shrink_cache() {
  Survey({}, true).evict_for(0, kPriceless);
  if (let_go_of_evicted != nullptr) let_go_of_evicted();
}

void on_eviction(void (*let_go)()) {
  let_go_of_evicted = let_go;
}

}  // namespace pg_paths::store
