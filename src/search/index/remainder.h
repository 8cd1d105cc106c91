#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/array.h"
#include "base/context.h"
#include "graph/graph.h"
#include "search/index/hierarchy.h"

namespace pg_paths::search::hierarchy {

// The graph of the vertices that are not contracted yet, with at most one link from one vertex to
// another. It also remembers what every link stands for.
class Remainder {
 public:
  struct Link {
    double cost;
    std::uint32_t neighbour;
    Hierarchy::Route route;
  };

  Remainder(std::uint32_t vertex_count, Context& context);

  // Loading: make room for each list, then add each step. No two steps may have the same ends.
  void reserve(graph::Side side, std::uint32_t vertex, std::uint32_t links);
  void add_step(std::uint32_t tail, const Hop& hop);

  // Links the neighbours at the far ends of `in` and `out`, unless they have as cheap a link.
  void add_shortcut(Link in, Link out);

  // Takes the vertex out of its neighbours' lists. Its own lists stay as they are from then on.
  void remove(std::uint32_t vertex);

  // Valid until a link is added.
  std::span<const Link> links(graph::Side side, std::uint32_t vertex) const {
    const List& list = lists_[vertex][static_cast<int>(side)];
    return {links_.data() + list.start, list.size};
  }

  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(lists_.size()); }
  std::uint64_t link_count() const { return link_count_; }

  // How many original steps a route has.
  std::uint32_t hops(Hierarchy::Route route) const {
    return route < steps_.size() ? 1 : shortcuts_[route - steps_.size()].hops;
  }

  // Adds the steps, then the shortcuts.
  void move_routes_to(Sections& sections);

 private:
  struct List {
    std::uint32_t start;
    std::uint32_t size;
    std::uint32_t capacity;
  };

  List& list(graph::Side side, std::uint32_t vertex) {
    return lists_[vertex][static_cast<int>(side)];
  }
  const Link* find(std::uint32_t tail, std::uint32_t head) const;
  void add(std::uint32_t tail, std::uint32_t head, double cost);
  void append(graph::Side side, std::uint32_t vertex, const Link& link);
  void erase(graph::Side side, std::uint32_t vertex, Hierarchy::Route route);

  Context& context_;
  Array<std::array<List, 2>> lists_;
  Array<Link> links_;
  // By route and side, the link's place in its list: a hub loses a link in constant time.
  Array<std::array<std::uint32_t, 2>> places_;
  Array<Hop> steps_;
  Array<Hierarchy::Shortcut> shortcuts_;
  std::uint64_t link_count_ = 0;
};

}  // namespace pg_paths::search::hierarchy
