#pragma once

// Turns the keys at the ends of edges into vertices while a graph is loaded.

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/context.h"
#include "base/prefetch.h"
#include "store/image/directory.h"

namespace pg_paths::store {

// Most keys are small integers, for which an array finds the vertex much sooner than a hash table.
class EndFinder {
 public:
  EndFinder(const KeySpace& space, std::size_t position, Directory& directory, Context& context)
      : space_(position),
        is_integer_(is_integer_type(space.type)),
        directory_(directory),
        vertices_plus_one_(context.memory()) {}

  bool is_integer() const { return is_integer_; }

  graph::VertexId find(NullableDatum key) {
    if (!key.isnull && key.value < vertices_plus_one_.size() &&
        vertices_plus_one_[key.value] != 0) {
      return graph::VertexId{vertices_plus_one_[key.value] - 1};
    }
    return intern(key);
  }

  void prefetch(NullableDatum key) const {
    if (key.value < vertices_plus_one_.size()) fetch_ahead(&vertices_plus_one_[key.value]);
  }

 private:
  graph::VertexId intern(NullableDatum key) {
    constexpr std::size_t kSlotsPerVertex = 32;
    const bool is_small =
        is_integer_ && !key.isnull && key.value / kSlotsPerVertex < directory_.vertex_count();
    const graph::VertexId vertex = directory_.intern_vertex(space_, key, is_small);
    if (is_small) {
      vertices_plus_one_.grow_to(key.value + 1);
      vertices_plus_one_[key.value] = index(vertex) + 1;
    }
    return vertex;
  }

  std::size_t space_;
  bool is_integer_;
  Directory& directory_;
  Array<std::uint32_t> vertices_plus_one_;  // by key
};

// Holds keys back for some rows, so that the scan goes on while their look-ups miss the CPU's
// caches. Keys other than integers may point into their row, and cannot wait.
class EndBatch {
 public:
  EndBatch(EndFinder& source_finder, EndFinder& target_finder, Array<graph::VertexId>& sources,
           Array<graph::VertexId>& targets)
      : source_finder_(source_finder),
        target_finder_(target_finder),
        sources_(sources),
        targets_(targets),
        limit_(source_finder.is_integer() && target_finder.is_integer() ? kMostWaiting : 1) {}

  void add(NullableDatum source, NullableDatum target) {
    source_finder_.prefetch(source);
    target_finder_.prefetch(target);
    waiting_[count_++] = {source, target};
    if (count_ == limit_) flush();
  }

  void flush() {
    for (std::size_t i = 0; i < count_; ++i) {
      sources_.push_back(source_finder_.find(waiting_[i].source));
      targets_.push_back(target_finder_.find(waiting_[i].target));
    }
    count_ = 0;
  }

 private:
  static constexpr std::size_t kMostWaiting = 128;

  struct Keys {
    NullableDatum source;
    NullableDatum target;
  };

  EndFinder& source_finder_;
  EndFinder& target_finder_;
  Array<graph::VertexId>& sources_;
  Array<graph::VertexId>& targets_;
  std::size_t limit_;
  std::size_t count_ = 0;
  std::array<Keys, kMostWaiting> waiting_{};
};

}  // namespace pg_paths::store
