#pragma once

// Keeps the order of a graph's vertices, which is most of the work of an index. One order serves
// all weights. It outlasts its image too, since the file has a hash of each vertex's key; any order
// gives right answers, so neither a collision nor a stale file can do harm. Where there is no
// file, the order comes from order_table.h.

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>

#include "search/index/path_index.h"
#include "store/cache/file.h"
#include "store/image/directory.h"
#include "store/indexing/order_table.h"

namespace pg_paths::store {

class OrderFile {
 public:
  // `image` is the label of the image or of anything built on it. Without its directory, only an
  // order that was saved for this very image is found or replaced.
  OrderFile(const CacheLabel& image, const Directory* directory, Context& context);

  // Empty if none was found.
  search::Ordering& ordering() { return ordering_; }

  // Puts it in the table, if this transaction may write.
  void store();

  // Does nothing if the file is as good, or there is no room short of evicting `spared`.
  void save(const std::vector<std::string>& spared) &&;

 private:
  void translate(const OrderOrigin& origin, std::size_t count,
                 const std::function<std::uint64_t(std::size_t)>& hash_at);
  bool is_complete() const;
  OrderOrigin origin();

  CacheLabel label_;
  Context& context_;
  search::Ordering ordering_;
  std::int64_t made_at_ = 0;
  bool is_saved_ = false;
  Array<std::uint64_t> hashes_;  // by vertex
};

// Whether an OrderFile can do without the directory.
bool has_order_file_for(const CacheLabel& image);

// Puts the file's order in the table, if this transaction may write.
void store_order_file(std::string_view graph);

// The file, and the table's row if this transaction may write. The graph must have no index left.
void discard_order(std::string_view graph);

}  // namespace pg_paths::store
