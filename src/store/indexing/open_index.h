#pragma once

// Path indexes in the store. A file holds a metric for one image, weight, standing filter and
// direction, and serves every snapshot on that image: each connection tells the search how its own
// overlay differs. The rest of the store sees only OpenIndex.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "search/index/path_index.h"
#include "store/cache/assembly.h"

namespace pg_paths::store {

// The path index of an open graph's first rules, whether or not there is one yet.
class OpenIndex {
 public:
  // `graph` must outlive it.
  OpenIndex(const Assembly& assembly, ImageGraph& graph);

  // For the graph as it is now, which must not change while the result is in use. Null if there is
  // none that would help. It never waits for a build.
  std::shared_ptr<const search::PathIndex> current();

  // Unless there is one. False if only this backend can have it.
  bool build(const std::string& description);

  // Of the shared index that is in use.
  std::optional<std::string> description() const;

  std::size_t private_bytes() const;

 private:
  struct State;

  void follow_file();

  std::shared_ptr<const CachedImage> image_;
  std::string key_;  // empty if the graph can have no index
  std::string path_;
  std::vector<std::string> spared_;  // the files that the graph is made of
  ImageGraph& graph_;
  std::shared_ptr<State> state_;
};

}  // namespace pg_paths::store
