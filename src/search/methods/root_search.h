#pragma once

#include <memory>

#include "search/core/criteria.h"
#include "search/core/end_set.h"

namespace pg_paths::search {

enum class EndOrder : std::uint8_t { kAny, kNearestFirst };

class RootPaths : public PathIterator {
 public:
  // Just after next() has given a path: at most the objective of any that are still to come. It is
  // of use under EndOrder::kNearestFirst.
  virtual double floor() const = 0;
};

// The methods: one for each kind of request, all exact. This is where they are picked. Each pair
// first gets the quickest search that ignores some of the request. Its path is the answer if it
// keeps the rest too, and otherwise a method that heeds everything takes over.
//
// The paths between one source or target, the root, and the ends on the other side. The criteria
// and ends must outlive the iterator. A path whose cost overflows is returned with an infinite one.
std::unique_ptr<RootPaths> search_root(const Space& space, const Criteria& criteria,
                                       graph::VertexId root, const EndSet& far_ends,
                                       Pairing pairing, EndOrder order);

}  // namespace pg_paths::search
