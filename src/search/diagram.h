#pragma once

// The union of some paths as a Graphviz diagram, with the cheapest in colour. It is kept sorted, so
// the order in which the paths came does not show.

#include <map>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include "base/context.h"
#include "search/core/costs.h"

namespace pg_paths::search {

class Diagram {
 public:
  explicit Diagram(Context& context) : context_(context) {}

  // The cost is that of the whole path, and infinite if it is not known.
  void start_path(std::string_view vertex, double cost);
  void add_step(std::optional<std::string_view> edge, std::string_view vertex);

  std::pmr::string dot();

 private:
  // From, to, whether it has a key, and the key.
  using Arrow = std::tuple<std::string_view, std::string_view, bool, std::pmr::string>;

  // With the least cost of the paths through each.
  template <typename Element>
  using Costs = std::pmr::map<Element, double>;

  template <typename Element>
  const Element& note(Costs<Element>& costs, Element element);

  std::pmr::string own(std::string_view text) { return std::pmr::string(text, &context_.memory()); }
  void append_attributes(const std::pmr::string* label, double cost, std::pmr::string& text);

  Context& context_;
  Costs<std::pmr::string> vertices_{&context_.memory()};
  Costs<Arrow> arrows_{&context_.memory()};
  double least_cost_ = kInfinity;
  double path_cost_ = kInfinity;
  std::string_view path_end_;
};

}  // namespace pg_paths::search
