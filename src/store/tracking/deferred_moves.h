#pragma once

// Updates that a graph has not followed, since they changed nothing that it reads.
//
// Moves link addresses into groups. The graph has the right rows for each group, only perhaps at
// the wrong addresses. That holds until some other change meets an address of the group, and then
// all of the group is read again. The order of the moves never matters.

#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

#include "store/tracking/row_change.h"

namespace pg_paths::store {

class DeferredMoves {
 public:
  bool empty() const { return recent_.empty() && links_.empty(); }

  void add(std::span<const RowMove> moves) {
    recent_.insert(recent_.end(), moves.begin(), moves.end());
  }

  // Appends the addresses of the groups that the changes meet, and forgets those groups.
  void settle_around(std::vector<RowChange>& changes);
  void settle_all(Changes& changes);

 private:
  struct Hash {
    std::size_t operator()(const RowChange& row) const {
      return (std::size_t{row.block} << 9) + row.offset + (std::size_t{row.relation} << 41);
    }
  };

  std::vector<RowMove> recent_;                                // not yet among the links
  std::unordered_multimap<RowChange, RowChange, Hash> links_;  // both ways
};

}  // namespace pg_paths::store
