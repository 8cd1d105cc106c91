#pragma once

// Path indexes in the store. A file holds a metric for one image, weight, standing filter and
// direction, and serves every snapshot on that image: each connection tells the search how its own
// overlay differs. Once those differences, or the lack of an index, have cost searches about what a
// new metric would, the background worker makes one. Searches see only OpenIndex.

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "search/index/path_index.h"
#include "store/cache/assembly.h"
#include "store/definition/named_graphs.h"
#include "store/indexing/index_files.h"

namespace pg_paths::store {

// The path index of an open graph's first rules, whether or not there is one yet.
class OpenIndex {
 public:
  // `graph` must outlive it.
  OpenIndex(std::shared_ptr<const ReadPlan> read_plan, const Assembly& assembly, ImageGraph& graph);

  // The graph now shows this moment.
  void follow(const Moment& moment);

  // For a search of `searched`, which is the graph or made from it. The graph must not change while
  // the result is in use. Null if no index would help. It never waits for a build.
  std::shared_ptr<const search::PathIndex> current(graph::Graph& searched);

  // Tells how many vertices that search visited.
  void note_search(std::uint64_t visited) noexcept;

  // Unless there is one, which keeps its description if that is a defined one. False if only this
  // backend can have it.
  bool build(const std::string& description, OrderKeeping keeping = OrderKeeping::kInFile);

  // After a build that failed for good.
  void give_up(const std::string& description);

  // Of the shared index that is in use.
  std::optional<std::string> description() const;

  std::size_t private_bytes() const;

  // Whether what it holds is private, or has been removed from the cache.
  bool is_disposable() const;

 private:
  using Clock = std::chrono::steady_clock;
  struct State;

  bool has_own_index() const;
  bool open_file(const std::string& key);
  void follow_files();
  void follow_changes();
  void keep_up();
  void ask_for_missing();
  bool ask_for_defined(const IndexDefinition& index);
  bool hand_over_all_steps(const std::string& description);
  void ask_for_refresh();
  CacheLabel new_label(const std::string& description) const;
  Sections read_all_steps(Context& context) const;

  std::shared_ptr<const ReadPlan> read_plan_;
  std::shared_ptr<const CachedImage> image_;
  std::string key_;
  std::vector<std::string> unfiltered_keys_;  // of indexes that serve until there is its own
  std::string rules_;                         // for people
  std::vector<std::string> spared_;           // the files that the graph is made of
  ImageGraph& graph_;
  Xid commits_end_ = 0;
  bool shows_own_writes_ = true;
  std::shared_ptr<State> state_;
  bool is_searched_ = false;  // by the latest search, and not just the base of what that searched
  double unaided_work_ = 0;   // done for lack of an index of its own
  double price_ = 0;          // at which one is asked for
  Clock::time_point next_look_{};
};

}  // namespace pg_paths::store
