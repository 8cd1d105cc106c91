#pragma once

#include <cstdint>
#include <span>

#include "base/assertion.h"
#include "base/context.h"
#include "base/prefetch.h"
#include "base/sections.h"
#include "graph/graph.h"

namespace pg_paths::graph {

struct EdgeEnds {
  VertexId source;
  VertexId target;
};

// Immutable adjacency arrays. Each vertex lists its outgoing edges and then its incoming ones, each
// by rising id, so that either part or both are one contiguous run.
class Topology {
 public:
  // Positions in arcs().
  struct Run {
    std::uint32_t begin;
    std::uint32_t end;
  };

  static constexpr std::size_t kSectionCount = 4;

  // Edge i leads from sources[i] to targets[i].
  static Sections build(std::uint32_t vertex_count, Array<VertexId> sources,
                        const Array<VertexId>& targets, Context& context);

  Topology() = default;
  explicit Topology(Sections sections);

  const Sections& sections() const { return sections_; }
  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(starts_.size() / 2); }
  std::uint32_t edge_count() const { return static_cast<std::uint32_t>(sources_.size()); }
  bool has_self_loops() const { return has_self_loops_; }
  std::span<const Arc> arcs() const { return arcs_; }

  Run outgoing(VertexId vertex) const { return run(vertex, 0, 1); }
  Run incoming(VertexId vertex) const { return run(vertex, 1, 2); }
  Run incident(VertexId vertex) const { return run(vertex, 0, 2); }

  void prefetch_runs(VertexId vertex) const {
    fetch_ahead(starts_.data() + std::size_t{index(vertex)} * 2 + 1);
  }

  // Takes time logarithmic in the degree.
  EdgeEnds ends(EdgeId edge) const;

 private:
  Run run(VertexId vertex, std::size_t from, std::size_t to) const {
    PG_PATHS_ASSERT(index(vertex) < vertex_count());
    const std::size_t first = std::size_t{index(vertex)} * 2;
    return {starts_[first + from], starts_[first + to]};
  }

  Sections sections_;
  std::span<const std::uint32_t> starts_;
  std::span<const Arc> arcs_;
  std::span<const VertexId> sources_;
  bool has_self_loops_ = false;
};

}  // namespace pg_paths::graph
