#include "store/open/untracked_graph.h"

#include <utility>
#include <vector>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "store/image/load.h"

extern "C" {
#include "access/xact.h"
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

UntrackedGraph::UntrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan)
    : CachedGraph(read_plan), stamp_(current_stamp(*read_plan)) {
  LoadedGraph loaded = load_graph(*read_plan, read_plan->plans(), false);
  bytes_ = loaded.image.pack().total_bytes();
  std::vector<ImageGraph::Layers> layers;
  for (const LoadedLayer& each : loaded.layers) {
    bytes_ += each.layer.sections().total_bytes();
    layers.push_back({each.layer, each.layer});
  }
  graph_ = std::make_shared<ImageGraph>(*read_plan, std::move(loaded.image), layers);
  graph_->check_costs(*read_plan);
}

bool UntrackedGraph::is_obsolete() const {
  return !stamp_ || stamp_ != current_stamp(read_plan());
}

std::optional<UntrackedGraph::Stamp> UntrackedGraph::current_stamp(const ReadPlan& read_plan) {
  if (!read_plan.is_repeatable()) return std::nullopt;
  Stamp stamp;
  stamp.moment = Moment::now({});
  stamp.catalog_generation = pg::catalog_generation();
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
