#include "store/upkeep/worker.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/code_limits.h"
#include "pg/guard.h"
#include "store/cache/folder.h"
#include "store/cache/job_queue.h"
#include "store/cache/mapping.h"
#include "store/definition/named_graphs.h"
#include "store/indexing/order_file.h"
#include "store/upkeep/jobs.h"
#include "store/upkeep/watchdog.h"

extern "C" {
#include "access/xact.h"
#include "access/xlog.h"
#include "catalog/pg_authid.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "postmaster/bgworker.h"
#include "storage/proc.h"
#include "tcop/tcopprot.h"
#include "utils/guc.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

constexpr int kMillisecondsBetweenLooks = 20;
constexpr int kMostLooksForCommit = 100;
constexpr std::chrono::milliseconds kRestAfterGivingWay{1000};

// Whatever the database's owner has set for it.
constexpr std::pair<const char*, const char*> kSettings[] {
  {"application_name", "pg_paths worker"}, {"search_path", "pg_catalog, pg_temp"},
      {"default_transaction_isolation", "read committed"}, {"default_transaction_read_only", "on"},
      // Below the usual deadlock_timeout, so that in a deadlock it is the worker that gives up.
      {"lock_timeout", "400ms"}, {"max_parallel_workers_per_gather", "0"}, {"jit", "off"},
      // It writes only what can be made again, and must not wait for a standby.
      {"synchronous_commit", "off"},
#if PG_VERSION_NUM >= 170000
      {"transaction_timeout", "0"},
#endif
};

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

void do_job(const Assignment& assignment) {
  const Job& job = assignment.job;
  await_end_of(assignment.after);
  const std::optional<Oid> owner =
      pg::is_extension_installed() ? graph_owner(job.graph) : std::nullopt;
  if (!owner) return rest_after_job({});
  pg::call([&] {
    // Lets the owner signal it.
    if (OidIsValid(*owner)) MyProc->roleId = *owner;
    SetUserIdAndSecContext(ROLE_PG_READ_ALL_DATA,
                           SECURITY_LOCAL_USERID_CHANGE | SECURITY_RESTRICTED_OPERATION);
    PushActiveSnapshot(GetTransactionSnapshot());
  });
  rest_after_job(run_job(job, assignment.asked_at));
}

// The server would blame a user's request.
[[noreturn]] void throw_stopped(const std::string& activity) {
  if (stop_reason() == StopReason::kInTheWay) rest_after_job(kRestAfterGivingWay);
  throw Error(SqlState{"57014"},
              "canceling a background job of pg_paths " +
                  std::string(stop_reason() == StopReason::kInTheWay ? "to let a command proceed"
                                                                     : "that took too long"),
              {}, "It was " + activity + ".");
}

void run_watched(const std::string& activity, const std::function<void()>& work) {
  start_watchdog();
  try {
    work();
  } catch (const pg::ServerError& error) {
    if (error.data()->sqlerrcode == ERRCODE_LOCK_NOT_AVAILABLE) rest_after_job(kRestAfterGivingWay);
    if (stop_reason() != StopReason::kNone) throw_stopped(activity);
    throw;
  }
  stop_watchdog();
}

// In a transaction of its own, so that the job's stays read-only and is rolled back.
void store_order_of(const std::string& graph, const std::string& activity) {
  if (pg::call(RecoveryInProgress)) return;
  pg::call([] {
    StartTransactionCommand();
    XactReadOnly = false;
    PushActiveSnapshot(GetTransactionSnapshot());
  });
  run_watched(activity, [&] {
    if (pg::is_extension_installed() && !index_definitions(graph).empty()) store_order_file(graph);
  });
  pg::call([] {
    PopActiveSnapshot();
    CommitTransactionCommand();
  });
}

}  // namespace

void run_worker(Datum argument) {
  const std::optional<Assignment> assignment = take_assignment(argument);
  if (!assignment) return;
  connect(assignment->database);
  const pg::BuiltInScope built_in_only;
  const std::string activity = describe_job(assignment->job);
  pg::call([&] { pgstat_report_activity(STATE_RUNNING, activity.c_str()); });

  run_watched(activity, [&] { do_job(*assignment); });

  std::vector<std::string> retired = list_retired_files();
  pg::call(AbortCurrentTransaction);
  store_order_of(assignment->job.graph, activity);
  pg::call([] { pgstat_report_activity(STATE_RUNNING, "freeing retired files"); });
  free_when_unused(std::move(retired));
}

}  // namespace pg_paths::store
