#include "store/cache/job_queue.h"

#include <algorithm>
#include <array>
#include <utility>

#include "pg/guard.h"
#include "pg/shared_memory.h"
#include "pg/worker_settings.h"

extern "C" {
#include "miscadmin.h"
#include "postmaster/bgworker.h"
#include "storage/ipc.h"
#include "storage/spin.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

using std::chrono::milliseconds;

constexpr std::size_t kPlaces = 32;
constexpr milliseconds kTimeToStart{10'000};
constexpr milliseconds kRestAfterFailure{10'000};
constexpr milliseconds kRestWithoutWorkerSlot{500};

struct JobName {
  Oid database;
  JobKind kind;
  std::array<char, NAMEDATALEN> graph;
  std::array<char, kMostJobPayload + 1> payload;

  Job job() const { return {kind, graph.data(), payload.data()}; }
  friend bool operator==(const JobName&, const JobName&) = default;
};

enum class Stage : std::uint8_t { kResting, kStarting, kRunning };

struct Place {
  JobName name;
  Stage stage;
  TimestampTz until;  // unless it is running, the place is free from then on
  std::uint32_t ticket;
  Xid after;
  TimestampTz asked_at;
  pg::CacheSettings settings;

  bool is_taken(TimestampTz now) const { return stage == Stage::kRunning || until > now; }
  bool is_active(TimestampTz now) const { return stage != Stage::kResting && is_taken(now); }
};

struct Queue {
  slock_t mutex;
  std::uint32_t last_ticket;
  std::array<Place, kPlaces> places;
};

// The name changes with the layout, since a library can be replaced while the server runs.
// Null if the server has no room for it.
Queue* queue() {
  static auto* const shared =
      static_cast<Queue*>(pg::spare_shared_memory("pg_paths jobs 3", sizeof(Queue), [](void* made) {
        SpinLockInit(&static_cast<Queue*>(made)->mutex);
      }));
  return shared;
}

bool has_queue() {
  static bool has_told = false;
  if (queue() == nullptr && !std::exchange(has_told, true)) {
    pg::call([] {
      ereport(LOG, errmsg("pg_paths has no shared memory for its background workers"),
              errhint("Restart the server. The lock table may have taken all that was spare."));
    });
  }
  return queue() != nullptr;
}

// `work` must be short, and neither allocate nor throw.
template <typename Work>
auto with_queue(Work work) {
  Queue& jobs = *queue();
  SpinLockAcquire(&jobs.mutex);
  const auto result = work(jobs);
  SpinLockRelease(&jobs.mutex);
  return result;
}

TimestampTz in(milliseconds time) {
  return TimestampTzPlusMilliseconds(GetCurrentTimestamp(), time.count());
}

Place* place_of(Queue& jobs, std::uint32_t ticket) {
  auto* const found = std::find_if(jobs.places.begin(), jobs.places.end(),
                                   [ticket](const Place& place) { return place.ticket == ticket; });
  return found != jobs.places.end() ? found : nullptr;
}

void put_to_rest(std::uint32_t ticket, milliseconds rest) {
  with_queue([ticket, until = in(rest)](Queue& jobs) {
    Place* place = place_of(jobs, ticket);
    if (place == nullptr) return false;
    place->stage = Stage::kResting;
    place->until = until;
    return true;
  });
}

bool start_worker(std::uint32_t ticket) {
  BackgroundWorker worker{};
  worker.bgw_flags = BGWORKER_SHMEM_ACCESS | BGWORKER_BACKEND_DATABASE_CONNECTION;
  worker.bgw_start_time = BgWorkerStart_ConsistentState;
  worker.bgw_restart_time = BGW_NEVER_RESTART;
  worker.bgw_main_arg = UInt32GetDatum(ticket);
  strlcpy(worker.bgw_name, "pg_paths worker", sizeof(worker.bgw_name));
  strlcpy(worker.bgw_type, "pg_paths worker", sizeof(worker.bgw_type));
  strlcpy(worker.bgw_library_name, "$libdir/pg_paths", sizeof(worker.bgw_library_name));
  strlcpy(worker.bgw_function_name, "pg_paths_worker_main", sizeof(worker.bgw_function_name));
  return pg::call([&] { return RegisterDynamicBackgroundWorker(&worker, nullptr); });
}

milliseconds own_rest = kRestAfterFailure;

// Null if no worker can ever do it.
std::optional<JobName> name_of(const Job& job) {
  if (!has_workers() || job.graph.size() >= NAMEDATALEN || job.payload.size() > kMostJobPayload) {
    return std::nullopt;
  }
  JobName name{MyDatabaseId, job.kind, {}, {}};
  job.graph.copy(name.graph.data(), job.graph.size());
  job.payload.copy(name.payload.data(), job.payload.size());
  return name;
}

// If the job can start, `free` is the place for it.
JobState find_place(Queue& jobs, const JobName& name, TimestampTz now, Place*& free) {
  int workers = 0;
  for (Place& place : jobs.places) {
    if (place.is_taken(now) && place.name == name) {
      return place.is_active(now) ? JobState::kRunning : JobState::kRefused;
    }
    if (place.is_active(now)) {
      ++workers;
    } else if (free == nullptr || place.until < free->until) {
      free = &place;
    }
  }
  return workers < pg::max_workers() && free != nullptr ? JobState::kCanStart
                                                        : JobState::kWorkersAreBusy;
}

}  // namespace

bool has_workers() {
  return pg::max_workers() > 0 && max_worker_processes > 0 && has_queue();
}

JobState job_state(const Job& job) {
  const std::optional<JobName> name = name_of(job);
  if (!name) return JobState::kRefused;
  return with_queue([&, now = GetCurrentTimestamp()](Queue& jobs) {
    Place* free = nullptr;
    return find_place(jobs, *name, now, free);
  });
}

bool request_job(const Job& job, Xid after) {
  const std::optional<JobName> name = name_of(job);
  if (!name) return false;
  Place wanted{*name, Stage::kStarting,      in(kTimeToStart),    0,
               after, GetCurrentTimestamp(), pg::cache_settings()};
  const bool is_at_it = with_queue([&](Queue& jobs) {
    Place* free = nullptr;
    const JobState state = find_place(jobs, *name, wanted.asked_at, free);
    if (state != JobState::kCanStart) return state == JobState::kRunning;
    jobs.last_ticket = std::max(jobs.last_ticket + 1, 1U);
    wanted.ticket = jobs.last_ticket;
    *free = wanted;
    return true;
  });
  if (wanted.ticket == 0 || start_worker(wanted.ticket)) return is_at_it;
  put_to_rest(wanted.ticket, kRestWithoutWorkerSlot);
  return false;
}

std::vector<Job> running_jobs() {
  std::vector<Job> running;
  if (queue() == nullptr) return running;
  for (const Place& place : with_queue([](const Queue& jobs) { return jobs.places; })) {
    if (place.name.database == MyDatabaseId && place.is_active(GetCurrentTimestamp())) {
      running.push_back(place.name.job());
    }
  }
  return running;
}

std::optional<Assignment> take_assignment(Datum argument) {
  if (!has_queue()) return std::nullopt;
  pg::call([&] {
    on_shmem_exit([](int, Datum ticket) { put_to_rest(DatumGetUInt32(ticket), own_rest); },
                  argument);
  });
  const std::optional<Place> taken = with_queue([&](Queue& jobs) -> std::optional<Place> {
    Place* place = place_of(jobs, DatumGetUInt32(argument));
    if (place == nullptr) return std::nullopt;
    place->stage = Stage::kRunning;
    return *place;
  });
  if (!taken) return std::nullopt;
  pg::adopt_cache_settings(taken->settings);
  return Assignment{taken->name.job(), taken->name.database, taken->after, taken->asked_at};
}

void rest_after_job(milliseconds rest) {
  own_rest = rest;
}

}  // namespace pg_paths::store
