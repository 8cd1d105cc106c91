#include "store/open/untracked_graph.h"

#include <utility>

#include "pg/guard.h"

extern "C" {
#include "access/xact.h"
#include "common/hashfn.h"
#include "pgstat.h"
#include "utils/fmgrprotos.h"
}

namespace pg_paths::store {
namespace {

std::int64_t count_rows_written(Oid table) {
  std::int64_t rows = 0;
  for (const PGFunction count : {pg_stat_get_xact_tuples_inserted, pg_stat_get_xact_tuples_updated,
                                 pg_stat_get_xact_tuples_deleted}) {
    rows += DatumGetInt64(DirectFunctionCall1(count, ObjectIdGetDatum(table)));
  }
  return rows;
}

}  // namespace

UntrackedGraph::UntrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan, Stamp stamp,
                               std::shared_ptr<ImageGraph> graph, std::size_t bytes,
                               bool has_addresses)
    : CachedGraph(read_plan),
      stamp_(std::move(stamp)),
      graph_(std::move(graph)),
      bytes_(bytes),
      has_addresses_(has_addresses) {}

bool UntrackedGraph::is_obsolete() const {
  return !read_plan().watch().is_current() || stamp_ != Stamp::now(read_plan());
}

std::uint64_t UntrackedGraph::Stamp::hash() const {
  std::uint64_t combined = 0;
  for (const std::uint64_t part :
       {moment.commits.end, std::uint64_t{moment.commits.running.size()}, moment.xid,
        std::uint64_t{moment.command}, serializable_transaction}) {
    combined = hash_combine64(combined, part);
  }
  return combined;
}

std::optional<UntrackedGraph::Stamp> UntrackedGraph::Stamp::now(const ReadPlan& read_plan) {
  if (!read_plan.is_repeatable()) return std::nullopt;
  Stamp stamp;
  stamp.moment = Moment::now({});
  if (IsolationIsSerializable()) stamp.serializable_transaction = transaction_count();
  if (stamp.moment.xid == 0) return stamp;

  // A trigger sees the rows of a statement in progress appear while the command id stands still.
  if (!pgstat_track_counts) return std::nullopt;
  for (const Oid table : read_plan.tables()) {
    stamp.rows_written += pg::call([&] { return count_rows_written(table); });
  }
  return stamp;
}

}  // namespace pg_paths::store
