#pragma once

// The files of path indexes, and what is done to them off the readers' path.
//
// An index is either defined by the graph's owner, or automatic: made because searches of an
// indexed graph keep using another weight or filter. The worker evaluates only built-in
// expressions. Otherwise the caller hands it a file of steps: all of them for a new index, and to
// bring an index up to date only those that have changed.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/context.h"
#include "search/index/step_table.h"
#include "store/cache/assembly.h"
#include "store/cache/file.h"
#include "store/definition/named_graphs.h"
#include "store/image/directory.h"
#include "store/model/upkeep_costs.h"

namespace pg_paths::store {

// As they stand in the labels of files, and in the view path_cache.
std::string describe_index(const IndexDefinition& index);
std::string describe_default_weight(const IndexDefinition& index);
std::string describe_automatic_index(const std::string& rules);
bool is_automatic_index(const CacheLabel& label);

// Whether its definition is still there; for an automatic one, any definition.
bool is_index_wanted(const CacheLabel& label);

// Unless a NULL weight was met, one index serves whatever that is to cost.
std::string index_key(const CachedImage& image, const Schema& schema, const StepPlan& plan,
                      bool met_null);

// What the cache holds for one image and the current user.
struct IndexCensus {
  std::size_t defined = 0;
  std::vector<IndexDefinition> missing;
  std::size_t automatic = 0;
};

IndexCensus take_index_census(const CacheLabel& image);

// Only commands write the table, since a search must not.
enum class OrderKeeping : std::uint8_t { kInFile, kInTable };

// Applies the graph's order to the steps, after making one if need be. Returns the metric, and its
// file if `is_shared` and there is room without evicting `spared`. `directory` may be null.
struct BuiltIndex {
  Sections metric;
  std::shared_ptr<const CacheFile> file;
};
BuiltIndex build_index_file(const CacheLabel& label, const search::StepTable& steps,
                            const Directory* directory, bool is_shared,
                            const std::vector<std::string>& spared,
                            OrderKeeping keeping = OrderKeeping::kInFile);

// Those whose image or definition has gone while they were being built.
void discard_unwanted_indexes(std::string_view graph);

// Publishes an index that no search uses, so that nobody tries again on this image.
void publish_unusable_index(const CacheLabel& label);

// Has the worker make the index of `label`. With a `base`, the steps are only its changes. False if
// no worker will.
bool hand_over_steps(CacheLabel label, const Sections& steps, const CacheFile* base,
                     const std::vector<std::string>& spared);

// Whether a worker is at that for this index, or about to replace its image.
bool is_being_replaced(const CacheLabel& label);

// False while no worker would take its steps, so that they are not read in vain.
bool may_hand_over_steps(const CacheLabel& label);

// The worker's side of that. False if the index could not be shared.
bool take_over_steps(const std::string& path);

}  // namespace pg_paths::store
