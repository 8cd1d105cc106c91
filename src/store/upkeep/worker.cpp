#include "store/upkeep/worker.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/interrupt_hook.h"
#include "store/cache/folder.h"
#include "store/cache/job_queue.h"
#include "store/cache/mapping.h"
#include "store/definition/named_graphs.h"
#include "store/upkeep/jobs.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_database.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "postmaster/bgworker.h"
#include "storage/lmgr.h"
#include "storage/pmsignal.h"
#include "storage/proc.h"
#include "tcop/tcopprot.h"
#include "utils/guc.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

constexpr int kMillisecondsBetweenLooks = 20;
constexpr int kMostLooksForCommit = 100;
constexpr std::chrono::milliseconds kRestAfterGivingWay{1000};

// Whatever the database's owner has set for it.
constexpr std::array<std::pair<const char*, const char*>, 7> kSettings{{
    {"application_name", "pg_paths worker"},
    {"search_path", "pg_catalog, pg_temp"},
    {"default_transaction_isolation", "read committed"},
    {"default_transaction_read_only", "on"},
    // Below the usual deadlock_timeout, so that in a deadlock it is the worker that gives up.
    {"lock_timeout", "400ms"},
    {"max_parallel_workers_per_gather", "0"},
    {"jit", "off"},
}};

std::vector<Oid> yielded_tables;
bool has_given_way = false;

// A request is refused if it conflicts with a lock that is held or waited for.
bool is_contested(const LOCKTAG& tag, LOCKMODE mode) {
  if (LockAcquire(&tag, mode, false, true) == LOCKACQUIRE_NOT_AVAIL) return true;
  LockRelease(&tag, mode, false);
  return false;
}

// DROP DATABASE, and whatever else needs it unused, locks it before it waits for connections to
// end.
bool is_database_wanted() {
  LOCKTAG tag;
  SET_LOCKTAG_OBJECT(tag, InvalidOid, DatabaseRelationId, MyDatabaseId, 0);
  return is_contested(tag, RowExclusiveLock);
}

bool is_table_wanted(Oid table) {
  LOCKTAG tag;
  SET_LOCKTAG_RELATION(tag, MyDatabaseId, table);
  return is_contested(tag, RowShareLock);
}

void give_way() {
  static TimestampTz looked_at = 0;
  const TimestampTz now = GetCurrentTimestamp();
  if (!TimestampDifferenceExceeds(looked_at, now, kMillisecondsBetweenLooks)) return;
  looked_at = now;
  const bool is_in_the_way = pg::call([] {
    return !PostmasterIsAlive() || is_database_wanted() ||
           std::any_of(yielded_tables.begin(), yielded_tables.end(), is_table_wanted);
  });
  if (!is_in_the_way) return;
  has_given_way = true;
  rest_after_job(kRestAfterGivingWay);
  throw Error(SqlState{"57014"}, "canceling a background job of pg_paths to let a command proceed");
}

void connect(Oid database) {
  pg::call([&] {
    pqsignal(SIGTERM, die);
    BackgroundWorkerUnblockSignals();
    for (const auto& [name, value] : kSettings) {
      SetConfigOption(name, value, PGC_SUSET, PGC_S_OVERRIDE);
    }
    BackgroundWorkerInitializeConnectionByOid(database, InvalidOid, 0);
    SetCurrentStatementStartTimestamp();
    StartTransactionCommand();
  });
}

void await_end_of(Xid xid) {
  for (int look = 0; xid != 0 && look < kMostLooksForCommit; ++look) {
    if (CommitSet::of(pg::call(latest_snapshot)).contains(xid)) return;
    pg_usleep(kMillisecondsBetweenLooks * 1000L);
    pg::check_interrupts();
  }
}

// Freeing a large file takes long enough to be noticed by a reader that had to do it.
void free_when_unused(std::vector<std::string> paths) {
  for (int waited = 0; waited < kIdleReleaseMilliseconds; waited += kMillisecondsBetweenLooks) {
    std::erase_if(paths, [](const std::string& path) { return remove_if_unused(path.c_str()); });
    if (paths.empty()) return;
    pg_usleep(kMillisecondsBetweenLooks * 1000L);
    pg::check_interrupts();
  }
}

// Null if the graph, its owner or the extension is gone.
std::optional<Oid> find_owner(const std::string& graph) {
  const std::optional<Oid> owner = pg::is_extension_installed() ? graph_owner(graph) : std::nullopt;
  const bool exists =
      owner && pg::call([&] { return SearchSysCacheExists1(AUTHOID, ObjectIdGetDatum(*owner)); });
  return exists ? owner : std::nullopt;
}

}  // namespace

void run_worker(Datum argument) {
  const std::optional<Assignment> assignment = take_assignment(argument);
  if (!assignment) return;
  const Job& job = assignment->job;
  connect(assignment->database);
  pg::set_interrupt_hook(give_way);
  const std::string activity = describe_job(job);
  pg::call([&] { pgstat_report_activity(STATE_RUNNING, activity.c_str()); });
  await_end_of(assignment->after);
  const std::optional<Oid> owner = find_owner(job.graph);
  if (!owner) return rest_after_job({});

  pg::call([&] {
    // Lets the owner signal it, as DROP DATABASE WITH (FORCE) does.
    MyProc->roleId = *owner;
    SetUserIdAndSecContext(*owner, SECURITY_LOCAL_USERID_CHANGE | SECURITY_RESTRICTED_OPERATION);
    PushActiveSnapshot(GetTransactionSnapshot());
  });
  rest_after_job(run_job(job, assignment->asked_at));
  std::vector<std::string> retired = list_retired_files();
  pg::set_interrupt_hook(nullptr);
  pg::call([] {
    PopActiveSnapshot();
    AbortCurrentTransaction();
    pgstat_report_activity(STATE_RUNNING, "freeing retired files");
  });
  free_when_unused(std::move(retired));
}

bool is_giving_way() {
  return has_given_way;
}

void give_way_on(std::vector<Oid> tables) {
  yielded_tables = std::move(tables);
}

}  // namespace pg_paths::store
