#pragma once

#include <memory>

#include "search/core/criteria.h"
#include "search/core/end_set.h"

namespace pg_paths::search {

// The paths between one source or target, the root, and the ends on the other side. This is where
// methods are picked. The criteria and ends must outlive the iterator. A path whose cost overflows
// is returned with an infinite one.
std::unique_ptr<PathIterator> search_root(const Space& space, const Criteria& criteria,
                                          graph::VertexId root, const EndSet& far_ends,
                                          Pairing pairing);

}  // namespace pg_paths::search
