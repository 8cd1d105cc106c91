#include "search/index/contraction.h"

#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include "base/error.h"
#include "search/core/heap.h"
#include "search/index/witness_search.h"

namespace pg_paths::search::hierarchy {
namespace {

using graph::Side;
using Passage = WitnessSearch::Passage;

// This many vertices are contracted however densely they are linked.
constexpr std::uint32_t kSmallGraph = 1000;

// Limits on a vertex's ways in times its ways out: for searching them just to get a first
// priority, and for searching them at all.
constexpr std::uint64_t kFewPassages = 256;
constexpr std::uint64_t kMostPassages = std::uint64_t{kSmallGraph} * kSmallGraph;

constexpr std::uint32_t kVerticesBetweenReports = 4096;

[[noreturn]] void give_up(std::uint64_t links, std::uint32_t remaining) {
  throw Error(sqlstate::kProgramLimitExceeded, "graph is too densely connected for a path index",
              "Path indexes suit road-like graphs. Queries work without one.",
              "The build stopped with " + std::to_string(remaining) + " vertices left and " +
                  std::to_string(links) + " connections among them.");
}

// Tells when a build has taken long and, at its present pace, would take many times longer. That
// catches sparse graphs without locality, which grow dense only after much work.
class Pace {
 public:
  explicit Pace(std::uint64_t links) : patience_(std::max(kLeastPatience, kWorkPerLink * links)) {}

  // Call after each vertex that is looked at, with all the work so far.
  bool is_hopeless(std::uint64_t work, std::uint32_t remaining) {
    if (looks_++ % kWindow != 0) return false;
    const std::uint64_t per_vertex = (work - std::exchange(earlier_work_, work)) / kWindow;
    return looks_ > 1 && remaining > kSmallGraph && work > patience_ &&
           per_vertex > 10 * patience_ / remaining;
  }

 private:
  static constexpr std::uint64_t kWorkPerLink = 300;  // about a whole build on roads
  static constexpr std::uint64_t kLeastPatience = 100'000'000;
  static constexpr std::uint64_t kWindow = 1024;

  std::uint64_t patience_;
  std::uint64_t looks_ = 0;
  std::uint64_t earlier_work_ = 0;
};

class Contraction {
 public:
  Contraction(Remainder& remainder, Context& context)
      : remainder_(remainder),
        context_(context),
        witnesses_(remainder, context),
        depths_(context.memory(), remainder.vertex_count()),
        order_(context.memory()),
        queue_(context.memory()) {}

  Array<std::uint32_t> run(std::uint32_t linked_vertices, const BuildProgress& progress) && {
    const std::uint32_t total = remainder_.vertex_count();
    const auto report = [&] {
      if (progress) progress(static_cast<std::uint32_t>(order_.size()), total);
    };
    report();
    queue_.reserve(linked_vertices);
    for (std::uint32_t vertex = 0; vertex < total; ++vertex) enqueue(vertex);
    Pace pace(remainder_.link_count());
    while (!queue_.empty()) {
      if (pace.is_hopeless(witnesses_.work(), queued())) give_up(remainder_.link_count(), queued());
      if (!try_next()) continue;
      check_density(remainder_.link_count(), queued(), linked_vertices);
      if (order_.size() % kVerticesBetweenReports == 0) report();
    }
    report();
    return std::move(order_);
  }

 private:
  struct Candidate {
    float priority;
    std::uint32_t vertex;
    bool operator<(const Candidate& other) const { return priority < other.priority; }
  };

  // The weights of a priority, tuned on road networks and grids.
  static constexpr float kPerShortcut = 0.05F;
  static constexpr float kPerDepth = 0.3F;
  static constexpr float kSlack = 0.2F;

  std::uint32_t queued() const { return static_cast<std::uint32_t>(queue_.size()); }

  std::uint64_t degree(Side side, std::uint32_t vertex) const {
    return remainder_.links(side, vertex).size();
  }

  std::uint64_t passage_count(std::uint32_t vertex) const {
    return degree(Side::kForward, vertex) * degree(Side::kBackward, vertex);
  }

  void enqueue(std::uint32_t vertex) {
    context_.poll();
    if (degree(Side::kForward, vertex) + degree(Side::kBackward, vertex) == 0) {
      order_.push_back(vertex);
    } else if (passage_count(vertex) > kFewPassages) {
      queue_.push({hub_priority(vertex), vertex});
    } else {
      queue_.push({priority(vertex, witnesses_.unwitnessed(vertex)), vertex});
    }
  }

  // Priorities go out of date as neighbours are removed, and are checked only here: the first
  // vertex is contracted if it still about deserves its place, and queued again if not.
  bool try_next() {
    const Candidate next = queue_.top();
    const std::uint32_t vertex = next.vertex;
    if (passage_count(vertex) > kMostPassages) {
      const float postponed = hub_priority(vertex);
      if (postponed <= next.priority) give_up(remainder_.link_count(), queued());
      queue_.pop();
      queue_.push({postponed, vertex});
      return false;
    }
    queue_.pop();
    const std::span<const Passage> shortcuts = witnesses_.unwitnessed(vertex);
    const float current = priority(vertex, shortcuts);
    if (!queue_.empty() && current > queue_.top().priority + kSlack) {
      queue_.push({current, vertex});
      return false;
    }
    remove(vertex, shortcuts);
    return true;
  }

  // Low for a vertex whose shortcuts are few and short beside the links that they replace, and
  // which has few layers of removed vertices below it, so that the graph thins out evenly.
  float priority(std::uint32_t vertex, std::span<const Passage> shortcuts) const {
    float removed_links = 1;
    float removed_hops = 1;
    for (const Side side : {Side::kForward, Side::kBackward}) {
      for (const Remainder::Link& link : remainder_.links(side, vertex)) {
        ++removed_links;
        removed_hops += hops(link);
      }
    }
    float added_hops = 0;
    for (const Passage& shortcut : shortcuts) added_hops += hops(shortcut.in) + hops(shortcut.out);
    const auto added_links = static_cast<float>(shortcuts.size());
    return added_links / removed_links + added_hops / removed_hops + kPerShortcut * added_links +
           kPerDepth * static_cast<float>(depths_[vertex]);
  }

  // As if no passage had a witness.
  float hub_priority(std::uint32_t vertex) const {
    return kPerShortcut * static_cast<float>(passage_count(vertex));
  }

  float hops(const Remainder::Link& link) const {
    return static_cast<float>(remainder_.hops(link.route));
  }

  void remove(std::uint32_t vertex, std::span<const Passage> shortcuts) {
    order_.push_back(vertex);
    remainder_.remove(vertex);
    for (const Passage& shortcut : shortcuts) remainder_.add_shortcut(shortcut.in, shortcut.out);
    for (const Side side : {Side::kForward, Side::kBackward}) {
      for (const Remainder::Link& link : remainder_.links(side, vertex)) {
        depths_[link.neighbour] = std::max(depths_[link.neighbour], depths_[vertex] + 1);
      }
    }
  }

  Remainder& remainder_;
  Context& context_;
  WitnessSearch witnesses_;
  Array<std::uint32_t> depths_;
  Array<std::uint32_t> order_;
  Heap<Candidate> queue_;
};

}  // namespace

// On a map, each remaining vertex stands for an area, and has at most about as many neighbours as
// that area's border is long. So the squared degree, times the share of vertices that remain, stays
// small. In a social network it starts high and climbs.
void check_density(std::uint64_t links, std::uint32_t remaining, std::uint32_t total) {
  constexpr double kMostCrowding = 200;
  constexpr double kLeastTotal = 20'000;  // smaller graphs can afford more
  if (remaining <= kSmallGraph) return;
  const double degree = static_cast<double>(links) / remaining;
  const double share = remaining / std::max<double>(total, kLeastTotal);
  if (degree * degree * share > kMostCrowding) give_up(links, remaining);
}

Array<std::uint32_t> contract(Remainder& remainder, std::uint32_t linked_vertices, Context& context,
                              const BuildProgress& progress) {
  return Contraction(remainder, context).run(linked_vertices, progress);
}

}  // namespace pg_paths::search::hierarchy
