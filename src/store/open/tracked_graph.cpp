#include "store/open/tracked_graph.h"

#include <algorithm>
#include <utility>

#include "store/tracking/serializable.h"

extern "C" {
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

TrackedGraph::TrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan, TrackedTables tables,
                           Moment now, Assembly assembly)
    : CachedGraph(read_plan),
      tables_(std::move(tables)),
      moment_(std::move(now)),
      assembly_(std::move(assembly)),
      graph_(std::make_shared<ImageGraph>(*read_plan, assembly_.image->image, assembly_.layers)),
      index_(std::make_shared<OpenIndex>(*read_plan, assembly_, *graph_)),
      patcher_(*graph_) {}

std::unique_ptr<TrackedGraph> TrackedGraph::open(const std::shared_ptr<const ReadPlan>& read_plan,
                                                 std::unique_ptr<TrackedGraph> previous,
                                                 Freshness freshness, Origin& origin) {
  std::unique_ptr<TrackedGraph> graph = std::move(previous);
  const bool has_tables =
      graph && graph->tables_.lock_and_confirm(CommitSet::of(GetActiveSnapshot()));
  std::optional<TrackedTables> found;
  if (!has_tables) {
    found = TrackedTables::find(*read_plan->schema());
    if (!found) return nullptr;
    if (graph && found->identity != graph->tables_.identity) graph = nullptr;
    if (graph) graph->tables_ = *found;
  }
  const Moment now = Moment::now((found ? *found : graph->tables_).relations);
  bool usable = graph && freshness == Freshness::kAny && !graph->is_obsolete() &&
                (graph->moment_ == now || graph->advance(*read_plan, now));
  bool built = false;
  // A changed vertex may turn out to have too many edges, and then only a new image helps.
  for (; !usable; freshness = Freshness::kNoChanges) {
    if (!found) found = graph->tables_;
    // The old entry keeps a private image alive until the new one has had the chance to adopt it.
    if (graph && (graph->is_shared() || graph->is_obsolete())) graph = nullptr;
    drop_obsolete_graphs();
    graph = std::make_unique<TrackedGraph>(read_plan, *found, now,
                                           assemble(*read_plan, *found, now, freshness, built));
    Assembly& parts = graph->assembly_;
    usable = graph->apply(*read_plan, std::exchange(parts.committed_changes, {}),
                          std::exchange(parts.own_changes, {}));
  }
  declare_serializable_read(graph->tables_, graph->moment_.commits);
  if (graph->is_shared()) graph->assembly_.image->file->mark_used();
  for (const auto& file : graph->assembly_.files) file->mark_used();
  graph->index_->follow(now);
  origin = graph->is_shared() ? Origin::kSharedCache : Origin::kPrivateCache;
  if (built) origin = Origin::kLoaded;
  return graph;
}

bool TrackedGraph::is_obsolete() const {
  return assembly_.image->is_obsolete() ||
         !std::all_of(assembly_.files.begin(), assembly_.files.end(),
                      [](const auto& file) { return file->is_current(); });
}

bool TrackedGraph::advance(const ReadPlan& read_plan, Moment now) {
  // Back from a snapshot older than the image, a fresh start needs no overlay.
  const Xid image_end = assembly_.image->label.commits.end;
  if (graph_->is_changed() && moment_.commits.end < image_end && image_end <= now.commits.end) {
    return false;
  }
  std::vector<RowChange> changes;
  std::vector<RowChange> own;
  if (!tables_.append_committed_changes(moment_.commits, now.commits, changes) ||
      !append_own_changes(tables_.relations, moment_, now, own)) {
    return false;
  }
  if (moment_.xid != now.xid && !provisional_.empty()) {
    changes.insert(changes.end(), provisional_.begin(), provisional_.end());
    provisional_.clear();
  }
  moment_ = std::move(now);
  if (changes.empty() && own.empty()) return true;
  // An open cursor or an outer statement still searches the graph as it is.
  return graph_.use_count() == 1 && apply(read_plan, std::move(changes), own);
}

bool TrackedGraph::apply(const ReadPlan& read_plan, std::vector<RowChange> changes,
                         const std::vector<RowChange>& own) {
  provisional_.insert(provisional_.end(), own.begin(), own.end());
  changes.insert(changes.end(), own.begin(), own.end());
  if (!patcher_.apply(read_plan, tables_, std::move(changes))) return false;
  graph_->check_costs(read_plan);
  return true;
}

}  // namespace pg_paths::store
