#include "search/index/witness_search.h"

#include <algorithm>

#include "search/core/costs.h"

namespace pg_paths::search::hierarchy {
namespace {

using graph::Side;

// The most links that one search follows.
constexpr std::size_t kEffort = 8192;

// Looking at more links than this, only to end a search sooner, does not pay.
constexpr std::size_t kLongList = 256;

}  // namespace

WitnessSearch::WitnessSearch(const Remainder& remainder, Context& context)
    : remainder_(remainder),
      context_(context),
      costs_(context.memory(), remainder.vertex_count()),
      reached_(context.memory(), kEffort + 1),
      queue_(context.memory(), kEffort + 1),
      exits_(&context.memory()),
      passages_(&context.memory()) {
  for (double& cost : costs_) {
    context.poll();
    cost = kInfinity;
  }
}

std::span<const WitnessSearch::Passage> WitnessSearch::unwitnessed(std::uint32_t vertex) {
  passages_.clear();
  list_exits(vertex);
  costs_[vertex] = 0;  // no search improves on this, so none passes through
  for (const Link& in : remainder_.links(Side::kBackward, vertex)) {
    const std::size_t reached = search(in);
    context_.poll(exits_.size() + 1);
    for (const Exit& exit : exits_) {
      if (!is_witnessed(in, exit)) passages_.push_back({in, exit.link});
    }
    for (std::size_t i = 0; i < reached; ++i) costs_[reached_[i]] = kInfinity;
  }
  costs_[vertex] = kInfinity;
  return passages_;
}

// In the order of how far a search must go for them, the farthest first.
void WitnessSearch::list_exits(std::uint32_t vertex) {
  exits_.clear();
  for (const Link& out : remainder_.links(Side::kForward, vertex)) {
    exits_.push_back({out, cheapest_link_into(out.neighbour, vertex)});
  }
  std::sort(exits_.begin(), exits_.end(), [&](const Exit& a, const Exit& b) {
    context_.poll();
    return a.link.cost - a.last_link > b.link.cost - b.last_link;
  });
}

double WitnessSearch::cheapest_link_into(std::uint32_t head, std::uint32_t avoided) const {
  const std::span<const Link> entering = remainder_.links(Side::kBackward, head);
  if (entering.size() > kLongList) return 0;
  context_.poll(entering.size());
  double cheapest = kInfinity;
  for (const Link& link : entering) {
    if (link.neighbour != avoided) cheapest = std::min(cheapest, link.cost);
  }
  return cheapest;
}

// Returns how much of reached_ it has filled.
std::size_t WitnessSearch::search(const Link& in) {
  double* const costs = costs_.data();
  std::uint32_t* const reached = reached_.data();
  Visit* const queue = queue_.data();
  costs[in.neighbour] = 0;
  reached[0] = in.neighbour;
  queue[0] = {0, in.neighbour};
  std::size_t reached_count = 1;
  std::size_t queued = 1;
  std::size_t effort = 0;
  auto farthest = exits_.begin();
  for (std::size_t next = 0; next < queued; ++next) {
    while (farthest != exits_.end() && is_witnessed(in, *farthest)) ++farthest;
    if (farthest == exits_.end()) break;
    const double horizon = in.cost + farthest->link.cost - farthest->last_link;
    const std::uint32_t tail = queue[next].vertex;
    const double start = queue[next].cost;
    if (start > std::min(horizon, costs[tail])) continue;
    const std::span<const Link> links = remainder_.links(Side::kForward, tail);
    if (effort + links.size() > kEffort) continue;
    effort += links.size();
    // Most of a build is spent here, and no branch on these comparisons could be predicted.
    for (const Link& link : links) {
      const std::uint32_t head = link.neighbour;
      const double cost = start + link.cost;
      const double known = costs[head];
      costs[head] = std::min(known, cost);
      reached[reached_count] = head;
      reached_count += static_cast<std::size_t>(cost < known);
      queue[queued] = {cost, head};
      queued += static_cast<std::size_t>(cost < known) & static_cast<std::size_t>(cost <= horizon);
    }
  }
  work_ += effort;
  context_.poll(effort);
  return reached_count;
}

}  // namespace pg_paths::search::hierarchy
