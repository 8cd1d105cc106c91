#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include "search/core/costs.h"
#include "search/core/vertex_map.h"
#include "search/index/contraction.h"
#include "search/index/hierarchy.h"
#include "search/index/remainder.h"

namespace pg_paths::search {
namespace {

using graph::Side;
using graph::VertexId;
using hierarchy::Remainder;

// Up to this cost a step, no sum of two routes can overflow.
constexpr double kLargestSafeCost = kLargestCost / 0x1p64;

// Calls visit(tail, hop) for each step that a cheapest path can need: the open ones, without
// self-loops, and only the cheapest among parallel ones.
template <typename Visit>
void for_each_useful_step(graph::Graph& graph, Context& context, Visit visit) {
  VertexMap<Hop> cheapest(context.memory(), graph.vertex_count());
  for (std::uint32_t tail = 0; tail < graph.vertex_count(); ++tail) {
    context.poll();
    if (!graph.contains(VertexId{tail})) continue;
    cheapest.clear();
    const graph::Arcs arcs = graph.arcs(Side::kForward, VertexId{tail});
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      context.poll();
      const Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
      if (hop.cost == graph::kClosed || index(hop.to) == tail) continue;
      Hop& best = cheapest.find_or_add(hop.to, hop);
      if (hop.cost < best.cost) best = hop;
    }
    for (Slot slot = 0; slot < cheapest.size(); ++slot) {
      context.poll();
      visit(tail, cheapest[slot]);
    }
  }
}

// What can be learnt before the graph is copied.
struct Survey {
  Survey(graph::Graph& graph, Context& context) : degrees(context.memory(), graph.vertex_count()) {
    for_each_useful_step(graph, context, [&](std::uint32_t tail, const Hop& hop) {
      ++links;
      count(Side::kForward, tail);
      count(Side::kBackward, index(hop.to));
      if (hop.cost > kLargestSafeCost) traits.may_overflow = true;
      if (!is_whole(hop.cost)) traits.whole_costs = false;
      if (hop.cost == 0) traits.free_steps = true;
    });
  }

  void count(Side side, std::uint32_t vertex) {
    if (degrees[vertex][0] + degrees[vertex][1] == 0) ++linked_vertices;
    ++degrees[vertex][static_cast<int>(side)];
  }

  Array<std::array<std::uint32_t, 2>> degrees;  // by vertex and side
  std::uint64_t links = 0;
  std::uint32_t linked_vertices = 0;
  Hierarchy::Traits traits{.may_overflow = false, .whole_costs = true, .free_steps = false};
};

Remainder copy_graph(graph::Graph& graph, const Survey& survey, Context& context) {
  Remainder remainder(graph.vertex_count(), context);
  for (std::uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    context.poll();
    remainder.reserve(Side::kForward, vertex, survey.degrees[vertex][0]);
    remainder.reserve(Side::kBackward, vertex, survey.degrees[vertex][1]);
  }
  for_each_useful_step(graph, context,
                       [&](std::uint32_t tail, const Hop& hop) { remainder.add_step(tail, hop); });
  return remainder;
}

// Lays out the links that each vertex had when it was removed, in the order of rank.
class UpwardArcs {
 public:
  UpwardArcs(const Remainder& remainder, const Array<std::uint32_t>& order, Context& context)
      : context_(context),
        ranks_(context.memory(), order.size()),
        ranges_(context.memory()),
        arcs_(context.memory()),
        routes_(context.memory()),
        pairs_(context.memory(), remainder.vertex_count()) {
    for (Hierarchy::Rank rank = 0; rank < order.size(); ++rank) {
      context.poll();
      ranks_[order[rank]] = rank;
    }
    for (const std::uint32_t vertex : order) {
      pair_links(remainder, vertex);
      Hierarchy::ArcRanges ranges{};
      ranges.forward = append(Side::kForward, false);
      ranges.shared = append(Side::kForward, true);
      ranges.backward = append(Side::kBackward, false);
      ranges_.push_back(ranges);
    }
    ranges_.push_back({arc_count(), arc_count(), arc_count()});
  }

  void move_to(Sections& sections) {
    sections.add(std::move(ranks_));
    sections.add(std::move(ranges_));
    sections.add(std::move(arcs_));
    sections.add(std::move(routes_));
  }

 private:
  // The links with one neighbour, by side. A missing one is closed.
  using LinkPair = std::array<Remainder::Link, 2>;

  std::uint32_t arc_count() const { return static_cast<std::uint32_t>(arcs_.size()); }

  void pair_links(const Remainder& remainder, std::uint32_t vertex) {
    constexpr Remainder::Link kMissing{graph::kClosed, 0, 0};
    context_.poll();
    pairs_.clear();
    for (const Side side : {Side::kForward, Side::kBackward}) {
      for (const Remainder::Link& link : remainder.links(side, vertex)) {
        context_.poll();
        LinkPair& pair = pairs_.find_or_add(VertexId{link.neighbour}, {kMissing, kMissing});
        pair[static_cast<int>(side)] = link;
      }
    }
  }

  // Returns where the appended arcs start.
  std::uint32_t append(Side side, bool shared) {
    const std::uint32_t start = arc_count();
    for (Slot slot = 0; slot < pairs_.size(); ++slot) {
      context_.poll();
      const LinkPair& pair = pairs_[slot];
      const Remainder::Link& link = pair[static_cast<int>(side)];
      if (link.cost == graph::kClosed || (pair[0].cost == pair[1].cost) != shared) continue;
      arcs_.push_back({link.cost, ranks_[link.neighbour]});
      routes_.push_back(pair[0].route);
      routes_.push_back(pair[1].route);
    }
    return start;
  }

  Context& context_;
  Array<Hierarchy::Rank> ranks_;
  Array<Hierarchy::ArcRanges> ranges_;
  Array<Hierarchy::Arc> arcs_;
  Array<Hierarchy::Route> routes_;
  VertexMap<LinkPair> pairs_;
};

}  // namespace

Sections build_hierarchy(graph::Graph& graph, Context& context, const BuildProgress& progress) {
  const Survey survey(graph, context);
  Array<Hierarchy::Traits> traits(context.memory());
  traits.push_back(survey.traits);
  Sections sections;
  sections.add(std::move(traits));
  if (survey.traits.may_overflow) return sections;

  hierarchy::check_density(survey.links, survey.linked_vertices, survey.linked_vertices);
  Remainder remainder = copy_graph(graph, survey, context);
  const Array<std::uint32_t> order = contract(remainder, survey.linked_vertices, context, progress);
  UpwardArcs(remainder, order, context).move_to(sections);
  remainder.move_routes_to(sections);
  return sections;
}

}  // namespace pg_paths::search
