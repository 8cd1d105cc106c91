#include "store/cache/assembly.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "pg/guard.h"
#include "store/cache/building.h"
#include "store/cache/recipe.h"
#include "store/model/upkeep_costs.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::store {

bool AssemblyJob::is_cheaper_to_patch(const graph::Topology& topology, std::size_t changes) const {
  if (freshness == Freshness::kNoChanges) return changes == 0;
  return store::is_cheaper_to_patch({topology.vertex_count(), topology.edge_count()}, changes);
}

LoadProgress AssemblyJob::start_progress(CacheDraft& draft) const {
  const auto expected = static_cast<std::uint64_t>(estimate_rows(read_plan));
  draft.report(0, expected);
  return [&draft, expected](std::uint64_t rows) { draft.report(rows, std::max(rows, expected)); };
}

std::variant<Assembly, Lack> assemble(const ReadPlan& read_plan, const TrackedTables& tables,
                                      const Moment& now, Freshness freshness,
                                      const ColumnsRead& read, bool& built) {
  AssemblyJob job{read_plan, tables, now, freshness, read};
  if (const std::optional<Lack> lack = add_image(job)) return *lack;
  if (!add_layers(job)) return Lack::kLayer;
  PG_PATHS_ASSERT(job.result.layers.size() == read_plan.plans().size());
  // A layer that was read just now says nothing of the rows that have moved.
  if (job.built) {
    for (const RowMove& move : std::exchange(job.result.moves, {})) {
      job.result.committed_changes.insert(job.result.committed_changes.end(), {move.from, move.to});
    }
  }
  built |= job.built;
  return std::move(job.result);
}

bool CachedImage::is_obsolete() const {
  if (file) return !file->is_current();
  if (transaction) return *transaction != transaction_count();
  // There was no room for it on disk, but somebody may have found some since.
  const std::optional<CacheLabel> shared =
      CacheFile::read_label(cache_path(label.graph, CacheKind::kImage));
  return shared && shared->key == label.key && shared->facts.built_at > label.facts.built_at;
}

std::vector<std::string> Assembly::paths() const {
  std::vector<std::string> in_use;
  if (image->file) in_use.push_back(image->file->path());
  for (const auto& file : files) in_use.push_back(file->path());
  return in_use;
}

CacheLabel label_on(const CachedImage& image, CacheKind kind, const ReadPlan& read_plan,
                    const StepPlan& plan, std::string key, std::string description,
                    CommitSet commits) {
  CacheLabel label{image.label.facts, image.label.graph, std::move(key), std::move(description),
                   std::move(commits)};
  label.facts.kind = kind;
  label.facts.builder = read_plan.user();
  label.facts.is_builders_own = !is_built_in(plan);
  label.recipe = write_recipe(read_plan, plan);
  label.facts.built_at = GetCurrentTimestamp();
  return label;
}

}  // namespace pg_paths::store
