#pragma once

// The steps that a cheapest path can need: the open ones, without self-loops, and only the cheapest
// among parallel ones. This is all that an index knows of a graph.

#include <cstdint>
#include <span>

#include "base/context.h"
#include "base/sections.h"
#include "graph/bitmap.h"
#include "graph/graph.h"
#include "search/core/costs.h"
#include "search/core/path.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

// Up to this cost a step, no sum of two routes can overflow.
inline constexpr double kLargestIndexedCost = kLargestCost / 0x1p64;

// Those that leave one vertex, by their heads.
class UsefulSteps : public VertexMap<Hop> {
 public:
  UsefulSteps(graph::Graph& graph, Context& context)
      : VertexMap(context.memory(), graph.vertex_count()), graph_(graph), context_(context) {}

  void read(graph::VertexId tail);

 private:
  graph::Graph& graph_;
  Context& context_;
};

// Those among the first vertices of a graph. A table serves all graphs that have changed from one
// original, and a vertex is unsettled if the table may not have the original's steps from it.
class StepTable {
 public:
  static constexpr std::size_t kSectionCount = 4;

  enum class Scope : std::uint8_t { kAll, kUnsettled };

  static Sections read(graph::Graph& graph, std::uint32_t vertex_count,
                       const graph::Bitmap& unsettled, Scope scope, Context& context);

  // Takes the unsettled vertices from `patch`. They must include those of `base`.
  static Sections merge(const StepTable& base, const StepTable& patch, Context& context);

  StepTable() = default;
  explicit StepTable(Sections sections);

  const Sections& sections() const { return sections_; }
  std::uint32_t vertex_count() const { return vertex_count_; }
  std::span<const Hop> steps() const { return steps_; }
  std::span<const std::uint64_t> unsettled() const { return unsettled_; }

  std::span<const Hop> steps_from(graph::VertexId tail) const {
    if (index(tail) >= vertex_count_) return {};
    return {steps_.data() + starts_[index(tail)], steps_.data() + starts_[index(tail) + 1]};
  }

  bool contains(graph::VertexId vertex) const {
    return index(vertex) < vertex_count_ && !graph::test_bit(absent_, index(vertex));
  }

 private:
  Sections sections_;
  std::uint32_t vertex_count_ = 0;
  std::span<const std::uint32_t> starts_;  // by vertex, and one more
  std::span<const Hop> steps_;
  std::span<const std::uint64_t> absent_;
  std::span<const std::uint64_t> unsettled_;
};

}  // namespace pg_paths::search
