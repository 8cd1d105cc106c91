#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "support/test_graph.h"

namespace pg_paths::test {

// A question about a sketch, which is put both to the stored graph and to the lazy one.
class Query {
 public:
  Query(Sketch graph, const std::string& source, const std::string& target)
      : sketch(std::move(graph)) {
    question.sources = {sketch.vertex(source)};
    question.targets = {sketch.vertex(target)};
  }

  Query(std::string_view edges, const std::string& source, const std::string& target)
      : Query(Sketch(edges), source, target) {}

  Query& select(search::Selector selector, std::optional<std::uint64_t> count) {
    question.request.selector = selector;
    question.request.count = count;
    return *this;
  }
  Query& cheapest(std::optional<std::uint64_t> k) { return select(search::Selector::kCheapest, k); }
  Query& all_cheapest() { return select(search::Selector::kCheapestGroups, 1); }
  Query& every_path() { return select(search::Selector::kAny, std::nullopt); }

  Query& hops(std::uint32_t least, std::optional<std::uint32_t> most) {
    question.request.min_hops = least;
    question.request.max_hops = most;
    return *this;
  }
  Query& max_cost(double cost) {
    question.request.max_cost = cost;
    return *this;
  }
  Query& mode(search::Mode mode) {
    question.request.mode = mode;
    return *this;
  }
  Query& limit(std::size_t paths) {
    limit_ = paths;
    return *this;
  }

  // The budget is small, so that a search that goes astray fails.
  Answer answer(bool lazy = false) const {
    Context context(std::size_t{64} << 20);
    return TestGraphs(sketch.spec, lazy).ask(question, context, limit_);
  }

  // In the order found. If the two graphs disagree, both lists, so that no expectation holds.
  std::vector<double> costs() const {
    std::vector<double> stored = costs_on(false);
    const std::vector<double> lazy = question.sources ? costs_on(true) : stored;
    if (!std::is_permutation(stored.begin(), stored.end(), lazy.begin(), lazy.end())) {
      stored.push_back(kShut);
      stored.insert(stored.end(), lazy.begin(), lazy.end());
    }
    return stored;
  }

  // Sorted, as in {"a,b", "a,c,b"}.
  std::vector<std::string> routes() const {
    std::vector<std::string> routes;
    for (const FoundPath& path : answer().paths) routes.push_back(sketch.route(path));
    std::sort(routes.begin(), routes.end());
    return routes;
  }

  Sketch sketch;
  Question question;

 private:
  std::vector<double> costs_on(bool lazy) const {
    std::vector<double> costs;
    for (const FoundPath& path : answer(lazy).paths) costs.push_back(path.cost);
    return costs;
  }

  std::size_t limit_ = TestGraphs::kNoLimit;
};

inline std::string numbered(const char* name, int number) {
  return name + std::to_string(number);
}

// Joins c0, c1, ... to each other, both ways.
inline Sketch with_clique(Sketch sketch, int size, double cost) {
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b < size; ++b) {
      if (a != b) sketch.add(numbered("c", a), numbered("c", b), cost);
    }
  }
  return sketch;
}

// Two-way streets of length 1 between v0 and the last, row by row.
inline Sketch grid(int side) {
  Sketch sketch;
  sketch.spec.direction = Direction::kAny;
  for (int v = 0; v < side * side; ++v) {
    if (v % side > 0) sketch.add(numbered("v", v - 1), numbered("v", v));
    if (v >= side) sketch.add(numbered("v", v - side), numbered("v", v));
  }
  return sketch;
}

}  // namespace pg_paths::test
