#pragma once

// Keeps the order of a graph's vertices, which is most of the work of an index. One order serves
// all weights. It outlasts its image too, since the file has a hash of each vertex's key; any order
// gives right answers, so neither a collision nor a stale file can do harm.

#include <cstdint>
#include <memory>
#include <string_view>

#include "search/index/path_index.h"
#include "store/cache/file.h"
#include "store/image/directory.h"

namespace pg_paths::store {

class OrderFile {
 public:
  // `image` is the label of the image or of anything built on it. Without its directory, only an
  // order that was saved for this very image is found or replaced.
  OrderFile(const CacheLabel& image, const Directory* directory, Context& context);

  // Empty if none was found.
  search::Ordering& ordering() { return ordering_; }

  // Does nothing if the file is as good, or there is no room short of evicting `spared`.
  void save(const std::vector<std::string>& spared) &&;

 private:
  void translate(std::span<const std::uint32_t> order, std::span<const std::uint64_t> hashes);

  CacheLabel label_;
  Context& context_;
  search::Ordering ordering_;
  Array<std::uint64_t> hashes_;  // by vertex
};

void discard_order_file(std::string_view graph);

}  // namespace pg_paths::store
