#pragma once

// Searches under conditions that only SQL can test. The statement gets one path at a time, tests it
// in the scan that asked for it, and leaves a TestOutcome, which the search reads before it goes
// on.
//
// A selector first runs as if every path passed, which is as fast as the search can be. Only the
// pairs with a path that failed are searched again, in the selector's order, until enough of their
// paths have passed. No path is offered twice.

#include <memory>
#include <vector>

#include "query/run/path_finder.h"

namespace pg_paths::query {

class SteeredPaths : public search::PathIterator {
 public:
  // Whether the last path came from a traversal. Then announce() is as search::Traversal's.
  virtual bool is_growing() const = 0;
  virtual std::vector<search::Hop> announce() = 0;
};

// All the arguments, and the request's ends, must outlive the result.
std::unique_ptr<SteeredPaths> steer_paths(PathFinder& finder, const SearchPlan& plan,
                                          const search::Request& request,
                                          TestOutcome& test_outcome);

}  // namespace pg_paths::query
