#pragma once

// Takes the layers of an old image over to a new one, in a background worker.
//
// A layer's expressions run as the role that built it, restricted, in a subtransaction and against
// the clock. One that fails is left behind, and whoever uses it again earns a new one.

#include <memory>
#include <string>
#include <vector>

#include "store/cache/assembly.h"
#include "store/image/fold.h"

namespace pg_paths::store {

class LayerCarrier {
 public:
  // Without a fold, the layers are computed from the tables again.
  LayerCarrier(std::shared_ptr<const Schema> schema, const TrackedTables& tables,
               const CachedImage& old_image, const CachedImage& new_image, const Fold* fold);
  LayerCarrier(const LayerCarrier&) = delete;
  LayerCarrier& operator=(const LayerCarrier&) = delete;
  // Removes the new layers, unless they are kept.
  ~LayerCarrier();

  // The most recently used ones, as far as there is room short of evicting `spared`.
  void carry_layers(const std::vector<RowChange>& changes, std::vector<std::string> spared);

  void keep() { made_.clear(); }

 private:
  void carry(const CacheFile& file, std::vector<RowChange> changes,
             const std::vector<std::string>& spared);

  std::shared_ptr<const Schema> schema_;
  const TrackedTables& tables_;
  const CachedImage& old_image_;
  const CachedImage& new_image_;
  const Fold* fold_;
  std::vector<std::string> made_;
};

}  // namespace pg_paths::store
