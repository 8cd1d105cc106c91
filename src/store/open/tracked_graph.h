#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "store/cache/assembly.h"
#include "store/image/patcher.h"
#include "store/indexing/open_index.h"
#include "store/open/private_cache.h"
#include "store/tracking/deferred_moves.h"

namespace pg_paths::store {

// Whether the caller will fetch rows by the addresses that the graph has for them. If not, updates
// of columns that the graph does not read need not be followed.
enum class RowAddresses : std::uint8_t { kNeeded, kUnused };

// A named graph as this backend last saw it: parts from the shared cache, and an overlay that
// follows the tables from one snapshot to the next.
class TrackedGraph final : public CachedGraph {
 public:
  struct Outcome {
    std::unique_ptr<TrackedGraph> graph;
    Lack lack = Lack::kTracking;  // if there is no graph
    Origin origin = Origin::kLoaded;
  };

  // Brings `previous`, which may be null, to the active snapshot or replaces it.
  static Outcome open(const std::shared_ptr<const ReadPlan>& read_plan,
                      std::unique_ptr<TrackedGraph> previous, Freshness freshness,
                      RowAddresses addresses = RowAddresses::kNeeded);

  TrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan, TrackedTables tables, Moment now,
               Assembly assembly, ColumnsRead read);

  const std::shared_ptr<ImageGraph>& graph() const override { return graph_; }
  std::size_t private_bytes() const override {
    return assembly_.private_bytes + index_->private_bytes();
  }
  const std::shared_ptr<OpenIndex>& index() const { return index_; }
  bool is_obsolete() const override;

  // Whether its image is private only because no file could be written.
  bool found_no_room() const {
    return !is_shared() && !assembly_.image->transaction &&
           read_plan().sources().traits.is_built_in;
  }

  // Whether every connection can use its image and all its layers.
  bool is_all_shared() const { return assembly_.private_bytes == 0; }

 private:
  bool is_shared() const { return assembly_.image->file != nullptr; }
  bool advance(const ReadPlan& read_plan, Moment now, RowAddresses addresses, Freshness freshness);
  bool apply(const ReadPlan& read_plan, Changes changes, const std::vector<RowChange>& own,
             RowAddresses addresses, Freshness freshness);

  TrackedTables tables_;
  Moment moment_;
  Assembly assembly_;
  std::shared_ptr<ImageGraph> graph_;
  std::shared_ptr<OpenIndex> index_;
  Patcher patcher_;
  ColumnsRead read_;
  DeferredMoves deferred_;
  std::size_t pending_ = 0;             // addresses that others have written since the image
  std::vector<RowChange> provisional_;  // own changes, to be read again when the transaction ends
};

}  // namespace pg_paths::store
