#include "search/index/remainder.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/error.h"

namespace pg_paths::search::hierarchy {
namespace {

using graph::Side;

std::uint32_t narrow(std::uint64_t count) {
  if (count < std::numeric_limits<std::uint32_t>::max()) return static_cast<std::uint32_t>(count);
  throw Error(sqlstate::kProgramLimitExceeded, "graph is too large for a path index",
              "Queries work without an index.");
}

}  // namespace

Remainder::Remainder(std::uint32_t vertex_count, Context& context)
    : context_(context),
      lists_(context.memory(), vertex_count),
      links_(context.memory()),
      places_(context.memory()),
      steps_(context.memory()),
      shortcuts_(context.memory()) {}

void Remainder::reserve(Side side, std::uint32_t vertex, std::uint32_t links) {
  List& moved = list(side, vertex);
  const std::uint32_t start = narrow(links_.size());
  links_.grow_to(narrow(std::uint64_t{start} + links));
  std::copy_n(links_.data() + moved.start, moved.size, links_.data() + start);
  moved.start = start;
  moved.capacity = links;
}

void Remainder::add_step(std::uint32_t tail, const Hop& hop) {
  steps_.push_back(hop);
  add(tail, index(hop.to), hop.cost);
}

void Remainder::add_shortcut(Link in, Link out) {
  const double cost = in.cost + out.cost;
  if (const Link* old = find(in.neighbour, out.neighbour)) {
    if (old->cost <= cost) return;
    const Hierarchy::Route route = old->route;
    erase(Side::kForward, in.neighbour, route);
    erase(Side::kBackward, out.neighbour, route);
    --link_count_;
  }
  const std::uint32_t first_hops = hops(in.route);
  shortcuts_.push_back(
      {in.route, out.route, first_hops, narrow(std::uint64_t{first_hops} + hops(out.route))});
  add(in.neighbour, out.neighbour, cost);
}

void Remainder::remove(std::uint32_t vertex) {
  for (const Side side : {Side::kForward, Side::kBackward}) {
    for (const Link& link : links(side, vertex)) {
      context_.poll();
      erase(opposite(side), link.neighbour, link.route);
      --link_count_;
    }
  }
}

void Remainder::move_routes_to(Sections& sections) {
  sections.add(std::move(steps_));
  sections.add(std::move(shortcuts_));
}

const Remainder::Link* Remainder::find(std::uint32_t tail, std::uint32_t head) const {
  const std::span<const Link> leaving = links(Side::kForward, tail);
  const std::span<const Link> entering = links(Side::kBackward, head);
  const bool from_tail = leaving.size() <= entering.size();
  for (const Link& link : from_tail ? leaving : entering) {
    context_.poll();
    if (link.neighbour == (from_tail ? head : tail)) return &link;
  }
  return nullptr;
}

void Remainder::add(std::uint32_t tail, std::uint32_t head, double cost) {
  const Hierarchy::Route route = narrow(places_.size());
  places_.push_back({});
  append(Side::kForward, tail, {cost, head, route});
  append(Side::kBackward, head, {cost, tail, route});
  ++link_count_;
}

void Remainder::append(Side side, std::uint32_t vertex, const Link& link) {
  List& grown = list(side, vertex);
  if (grown.size == grown.capacity) reserve(side, vertex, 2 * grown.size + 1);
  places_[link.route][static_cast<int>(side)] = grown.size;
  links_[grown.start + grown.size++] = link;
}

void Remainder::erase(Side side, std::uint32_t vertex, Hierarchy::Route route) {
  List& shrunk = list(side, vertex);
  const std::uint32_t place = places_[route][static_cast<int>(side)];
  const Link last = links_[shrunk.start + --shrunk.size];
  links_[shrunk.start + place] = last;
  places_[last.route][static_cast<int>(side)] = place;
}

}  // namespace pg_paths::search::hierarchy
