#include "store/cache/mapping.h"

#include <sys/file.h>
#include <sys/mman.h>

#include <atomic>
#include <utility>
#include <vector>

#include "base/array.h"
#include "pg/guard.h"
#include "store/cache/folder.h"

extern "C" {
#include "access/xact.h"
#include "miscadmin.h"
#include "storage/ipc.h"
#include "tcop/pquery.h"
#include "utils/memutils.h"
#include "utils/timeout.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// Freeing a larger file would hold up a query, so that is left to the next look at the folder.
constexpr std::size_t kMostBytesFreedInPassing = std::size_t{64} << 20;

}  // namespace

// All of this backend's mappings, and the timer that looks at them. The server runs no code of ours
// in an idle connection but for a timer's, and that in a signal handler.
class Mappings {
 public:
  // Never destroyed, since a signal may come while the process exits.
  static Mappings& all() {
    static auto* const mappings = new Mappings();
    return *mappings;
  }

  void add(Mapping* mapping) {
    const Change change(*this);
    list_.push_back(mapping);
  }

  void remove(Mapping* mapping) {
    const Change change(*this);
    std::erase(list_, mapping);
  }

 private:
  struct Change {
    explicit Change(Mappings& mappings) : changing(mappings.changing_) { changing = true; }
    Change(const Change&) = delete;
    Change& operator=(const Change&) = delete;
    ~Change() { changing = false; }

    std::atomic<bool>& changing;
  };

  Mappings() {
    pg::call([this] {
      on_proc_exit([](int, Datum) { all().release_retired(); }, 0);
      if (MyBackendType != B_BACKEND) return;
      timer_ = RegisterTimeout(USER_TIMEOUT, on_timer);
      RegisterXactCallback([](XactEvent event, void*) { all().on_transaction_end(event); },
                           nullptr);
    });
  }

  // An error stops all timers. Further errors can follow an abort until its ROLLBACK, of which only
  // the end of the transaction's memory tells.
  void on_transaction_end(XactEvent event) {
    set_timer();
    if (event != XACT_EVENT_ABORT || std::exchange(awaits_rollback_, true)) return;
    rollback_.func = [](void*) {
      all().awaits_rollback_ = false;
      all().set_timer();
    };
    MemoryContextRegisterResetCallback(TopTransactionContext, &rollback_);
  }

  void set_timer() const {
    if (list_.empty() == !get_timeout_active(timer_)) return;
    if (list_.empty()) return disable_timeout(timer_, false);
    enable_timeout_every(
        timer_, TimestampTzPlusMilliseconds(GetCurrentTimestamp(), kIdleReleaseMilliseconds),
        kIdleReleaseMilliseconds);
  }

  static void on_timer() {
    if (!IsTransactionOrTransactionBlock() && ActivePortal == nullptr) all().release_retired();
  }

  // Makes system calls only. The addresses stay reserved until the mapping is destroyed.
  void release_retired() {
    if (changing_) return;
    for (Mapping* mapping : list_) {
      struct stat status {};
      if (mapping->is_released() ||
          (stat(mapping->path_.c_str(), &status) == 0 && status.st_ino == mapping->inode_)) {
        continue;
      }
      mapping->released_ = 1;
      (void)mmap(mapping->start_, mapping->size_, PROT_NONE,
                 MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      remove_if_unused(mapping->retired_path_.c_str());
    }
  }

  std::vector<Mapping*> list_;
  std::atomic<bool> changing_ = false;
  TimeoutId timer_ = MAX_TIMEOUTS;
  MemoryContextCallback rollback_{};
  bool awaits_rollback_ = false;
};

Mapping::Mapping(std::string path, const struct stat& status)
    : path_(std::move(path)),
      retired_path_(retired_path(path_, status.st_ino)),
      inode_(status.st_ino),
      size_(static_cast<std::size_t>(status.st_size)) {}

std::shared_ptr<const Mapping> Mapping::map(int descriptor, const struct stat& status,
                                            const std::string& path) {
  Mappings& mappings = Mappings::all();
  const auto mapping = std::make_shared<Mapping>(path, status);
  // The lock outlasts the descriptor for as long as the file is mapped.
  flock(descriptor, LOCK_SH | LOCK_NB);
  void* start = mmap(nullptr, mapping->size_, PROT_READ, MAP_SHARED, descriptor, 0);
  if (start == MAP_FAILED) return nullptr;
  mapping->start_ = start;
  prefer_huge_pages(start, mapping->size_);
  mappings.add(mapping.get());
  return mapping;
}

Mapping::~Mapping() {
  if (start_ == nullptr) return;
  Mappings::all().remove(this);
  munmap(start_, size_);
  if (size_ <= kMostBytesFreedInPassing) remove_if_unused(retired_path_.c_str());
}

}  // namespace pg_paths::store
