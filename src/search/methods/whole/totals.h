#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "search/core/request.h"
#include "search/core/sweep.h"

namespace pg_paths::search {

// A whole number of any size.
class PathCount {
 public:
  explicit PathCount(MemoryBudget& budget, std::uint64_t value = 0) : low_(value), high_(&budget) {}

  void add(const PathCount& other, Context& context);

  // Null if it has more than 18 digits.
  std::optional<std::int64_t> small() const;
  std::string digits() const;

 private:
  static constexpr int kDigits = 18;
  static constexpr std::uint64_t kBase = 1'000'000'000'000'000'000;

  std::uint64_t low_;
  Vector<std::uint64_t> high_;  // least significant first
};

struct PairTotal {
  graph::VertexId source;
  graph::VertexId target;
  const PathCount* paths;
  double total;  // over the paths, of the product of their costs
};

// Counts the paths from each source to every other vertex that it reaches, without listing them.
// Vertices are taken in topological order (Kahn 1962), so that each has all of its paths before it
// passes them on. That is linear in the part of the graph that a source reaches.
class Totals {
 public:
  // Is given the vertices of a cycle in order, and must throw.
  using RefuseCycle = std::function<void(std::span<const graph::VertexId>)>;

  Totals(const Space& space, const Ends& sources, RefuseCycle refuse_cycle);

  // Null at the end. Valid until the next call.
  const PairTotal* next();

 private:
  void start(graph::VertexId source);
  void sort_topologically();
  Vector<graph::VertexId> find_cycle(const Array<std::uint32_t>& unmet) const;
  void pass_on(Slot slot);

  // Calls `visit` with the slot and the cost of each open arc of a reached vertex.
  template <typename Visit>
  void for_each_arc(Slot slot, Visit visit) const;

  Space space_;
  RefuseCycle refuse_cycle_;
  Vector<graph::VertexId> sources_;
  std::size_t next_source_ = 0;
  std::optional<Sweep> reach_;  // numbers the vertices of the current source
  Array<Slot> order_;
  std::size_t next_in_order_ = 0;
  Array<double> totals_;
  Vector<PathCount> counts_;
  PathCount current_count_;
  PairTotal found_{};
};

}  // namespace pg_paths::search
