#include "store/open/tracked_graph.h"

#include <algorithm>
#include <utility>

#include "pg/attempt.h"
#include "store/cache/ageing.h"
#include "store/cache/job_queue.h"
#include "store/image/columns_read.h"
#include "store/tracking/serializable.h"

extern "C" {
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

TrackedGraph::TrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan, TrackedTables tables,
                           Moment now, Assembly assembly, ColumnsRead read)
    : CachedGraph(read_plan),
      tables_(std::move(tables)),
      moment_(std::move(now)),
      assembly_(std::move(assembly)),
      graph_(std::make_shared<ImageGraph>(*read_plan, assembly_.image->image, assembly_.layers)),
      index_(std::make_shared<OpenIndex>(read_plan, assembly_, *graph_)),
      patcher_(*graph_),
      read_(std::move(read)) {}

TrackedGraph::Outcome TrackedGraph::open(const std::shared_ptr<const ReadPlan>& read_plan,
                                         std::unique_ptr<TrackedGraph> previous,
                                         Freshness freshness, RowAddresses addresses) {
  std::unique_ptr<TrackedGraph> graph = std::move(previous);
  const bool has_tables =
      graph && graph->tables_.lock_and_confirm(CommitSet::of(GetActiveSnapshot()));
  std::optional<TrackedTables> found;
  if (!has_tables) {
    found = TrackedTables::find(*read_plan->schema());
    if (!found) return {};
    if (graph && found->identity != graph->tables_.identity) graph = nullptr;
    if (graph) graph->tables_ = *found;
  }
  const Moment now = Moment::now((found ? *found : graph->tables_).relations);
  bool usable = graph && freshness != Freshness::kNoChanges && !graph->is_obsolete() &&
                graph->advance(*read_plan, now, addresses, freshness);
  bool built = false;
  // A changed vertex may turn out to have too many edges, and then only a new image helps.
  for (; !usable; freshness = Freshness::kNoChanges) {
    if (!found) found = graph->tables_;
    // The old entry keeps a private image alive until the new one has had the chance to adopt it.
    if (graph && (graph->is_shared() || graph->is_obsolete())) graph = nullptr;
    drop_obsolete_graphs();
    ColumnsRead read = columns_read(*read_plan, *found);
    auto assembled = assemble(*read_plan, *found, now, freshness, read, built);
    if (const Lack* lack = std::get_if<Lack>(&assembled)) return {nullptr, *lack};
    auto& assembly = std::get<Assembly>(assembled);
    Changes changes{std::move(assembly.committed_changes), std::move(assembly.moves),
                    std::move(assembly.updates)};
    const std::vector<RowChange> own = std::move(assembly.own_changes);
    graph = std::make_unique<TrackedGraph>(read_plan, *found, now, std::move(assembly),
                                           std::move(read));
    usable = graph->apply(*read_plan, std::move(changes), own, addresses, freshness);
    if (!usable && freshness <= Freshness::kOldImage) {
      const bool has_layers = std::ranges::any_of(read_plan->plans(), &StepPlan::has_expressions);
      return {nullptr, has_layers ? Lack::kLayer : own.empty() ? Lack::kImage : Lack::kOwnImage};
    }
  }
  declare_serializable_read(graph->tables_, graph->moment_.commits);
  if (const CachedImage& image = *graph->assembly_.image; image.file) {
    image.file->mark_used();
    if (is_due_for_renewal(image.label, graph->pending_) &&
        now.commits.end >= image.label.commits.end) {
      request_job({JobKind::kRenewImage, image.label.graph});
    }
  }
  for (const auto& file : graph->assembly_.files) file->mark_used();
  graph->index_->follow(now);
  const Origin origin = graph->is_shared() ? Origin::kSharedCache : Origin::kPrivateCache;
  return {std::move(graph), {}, built ? Origin::kLoaded : origin};
}

bool TrackedGraph::is_obsolete() const {
  return assembly_.image->is_obsolete() ||
         !std::all_of(assembly_.files.begin(), assembly_.files.end(),
                      [](const auto& file) { return file->is_current(); });
}

bool TrackedGraph::advance(const ReadPlan& read_plan, Moment now, RowAddresses addresses,
                           Freshness freshness) {
  const bool may_defer = addresses == RowAddresses::kUnused || deferred_.empty();
  if (moment_ == now && may_defer) return true;
  // Back from a snapshot older than the image, a fresh start needs no overlay.
  const Xid image_end = assembly_.image->label.commits.end;
  if (pending_ > 0 && moment_.commits.end < image_end && image_end <= now.commits.end) {
    return false;
  }
  Changes changes;
  std::vector<RowChange> own;
  if (!tables_.append_committed_changes(moment_.commits, now.commits, read_, changes) ||
      !append_own_changes(tables_.relations, moment_, now, own)) {
    return false;
  }
  // What an earlier transaction wrote has been committed by now, or rolled back.
  if (moment_.xid != now.xid) {
    changes.rows.insert(changes.rows.end(), provisional_.begin(), provisional_.end());
    provisional_.clear();
  }
  moment_ = std::move(now);
  if (changes.rows.empty() && own.empty() && may_defer &&
      (changes.moves.empty() || addresses == RowAddresses::kUnused)) {
    pending_ += 2 * changes.moves.size();
    deferred_.add(changes.moves);
    return true;
  }
  // An open cursor or an outer statement still searches the graph as it is.
  return graph_.use_count() == 1 && apply(read_plan, std::move(changes), own, addresses, freshness);
}

bool TrackedGraph::apply(const ReadPlan& read_plan, Changes changes,
                         const std::vector<RowChange>& own, RowAddresses addresses,
                         Freshness freshness) {
  pending_ += changes.rows.size() + 2 * changes.moves.size();
  provisional_.insert(provisional_.end(), own.begin(), own.end());
  std::vector<RowChange>& rows = changes.rows;
  rows.insert(rows.end(), own.begin(), own.end());
  deferred_.add(changes.moves);
  addresses == RowAddresses::kNeeded ? deferred_.settle_all(changes)
                                     : deferred_.settle_around(rows);
  bool is_patched = false;
  const auto patch = [&] {
    is_patched = patcher_.apply(read_plan, tables_, std::move(rows), std::move(changes.updates));
  };
  // A search can do without the layers, and then meets a row that raises an error only if it goes
  // there.
  if (freshness <= Freshness::kOldImage && !rows.empty() && pg::can_attempt() &&
      read_plan.can_raise()) {
    pg::attempt(patch);
  } else {
    patch();
  }
  if (is_patched) graph_->check_costs(read_plan);
  return is_patched;
}

}  // namespace pg_paths::store
