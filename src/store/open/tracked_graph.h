#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "store/cache/assembly.h"
#include "store/image/patcher.h"
#include "store/open/private_cache.h"

namespace pg_paths::store {

// A named graph as this backend last saw it: parts from the shared cache, and an overlay that
// follows the tables from one snapshot to the next.
class TrackedGraph final : public CachedGraph {
 public:
  // Brings `previous`, which may be null, to the active snapshot or replaces it. Null if changes to
  // the tables are not being tracked.
  static std::unique_ptr<TrackedGraph> open(const std::shared_ptr<const ReadPlan>& read_plan,
                                            std::unique_ptr<TrackedGraph> previous,
                                            Freshness freshness, Origin& origin);

  TrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan, TrackedTables tables, Moment now,
               Assembly assembly);

  const std::shared_ptr<ImageGraph>& graph() const override { return graph_; }
  std::size_t private_bytes() const override { return assembly_.private_bytes; }
  bool is_obsolete() const override;

  // For a graph that was opened with no changes. False if only this backend can have the index.
  bool build_index(const std::string& description);
  // Of the shared index that is in use.
  std::optional<std::string> index_description() const;

 private:
  bool is_shared() const { return assembly_.image->file != nullptr; }
  bool advance(const ReadPlan& read_plan, Moment now);
  bool apply(const ReadPlan& read_plan, std::vector<RowChange> changes,
             const std::vector<RowChange>& own);
  void look_for_index();
  std::string index_path() const;

  TrackedTables tables_;
  Moment moment_;
  Assembly assembly_;
  std::shared_ptr<ImageGraph> graph_;
  Patcher patcher_;
  std::vector<RowChange> provisional_;  // own changes, to be read again when the transaction ends
  bool has_committed_changes_ = false;
};

}  // namespace pg_paths::store
