#pragma once

// Starts searches for a plan's pattern in its open graph, as many as its caller needs.

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "pg/datum.h"
#include "query/run/execution.h"
#include "search/core/space.h"
#include "store/open/path_search.h"

namespace pg_paths::query {

class PathFinder {
 public:
  PathFinder(Execution& execution, const SearchPlan& plan, store::PathSearch& search,
             const pg::Elements& arguments);

  const search::Space& space() const { return space_; }
  bool has_automaton() const { return pattern_.has_value(); }

  std::unique_ptr<search::PathIterator> find(const search::Request& request);

  // Only without an automaton.
  std::unique_ptr<search::Traversal> traverse(const search::Request& request,
                                              graph::VertexId source, search::Visits visits);

  // Of the last path that any of those searches returned. Empty without an automaton.
  std::span<const search::Binding> bindings() const { return bindings_; }

 private:
  store::PathSearch& search_;
  search::Space space_;
  std::vector<std::unique_ptr<graph::Graph>> named_;  // on the memory budget of the search
  std::optional<store::ChainedPattern> pattern_;
  std::span<const search::Binding> bindings_;
};

}  // namespace pg_paths::query
