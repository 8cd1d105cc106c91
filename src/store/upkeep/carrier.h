#pragma once

// Takes the layers and path indexes of an old image over to a new one, in the worker.
//
// Each is made from its recipe, in a subtransaction and against the clock. One that fails is left
// behind, as is one that is not built in, and whoever uses it again earns a new one.

#include <memory>
#include <string>
#include <vector>

#include "store/cache/assembly.h"
#include "store/image/fold.h"

namespace pg_paths::store {

class Carrier {
 public:
  // Without a fold, the layers are computed from the tables again. No file of `spared` is evicted.
  Carrier(const TrackedTables& tables, const CachedImage& old_image, const CachedImage& new_image,
          const Fold* fold, std::vector<std::string> spared);
  Carrier(const Carrier&) = delete;
  Carrier& operator=(const Carrier&) = delete;

  // Removes the new files, unless they are kept.
  ~Carrier();

  // Those that were used last, as far as there is room.
  void carry_all(const std::vector<RowChange>& changes);

  void keep() { made_.clear(); }

 private:
  using Files = std::vector<std::shared_ptr<const CacheFile>>;

  Files files_in_use(CacheKind kind) const;
  void carry_layer(const CacheFile& file, const ReadPlan& read_plan,
                   std::vector<RowChange> changes);
  void carry_index(const CacheFile& file, const ReadPlan& read_plan);
  LoadedLayer new_layer(const ReadPlan& read_plan) const;
  void note_made(const std::shared_ptr<const CacheFile>& made, const CacheFile& old);

  const TrackedTables& tables_;
  const CachedImage& old_image_;
  const CachedImage& new_image_;
  const Fold* fold_;
  std::vector<std::string> spared_;
  std::vector<std::string> made_;
};

}  // namespace pg_paths::store
