#include "store/tracking/deferred_moves.h"

#include <utility>

#include "pg/guard.h"

namespace pg_paths::store {

void DeferredMoves::settle_around(std::vector<RowChange>& changes) {
  if (changes.empty() || empty()) return;
  for (const RowMove& move : std::exchange(recent_, {})) {
    pg::check_interrupts();
    links_.emplace(move.from, move.to);
    links_.emplace(move.to, move.from);
  }
  for (std::size_t i = 0; i < changes.size(); ++i) {
    pg::check_interrupts();
    const auto [first, end] = links_.equal_range(changes[i]);
    for (auto link = first; link != end; ++link) changes.push_back(link->second);
    links_.erase(first, end);
  }
}

void DeferredMoves::settle_all(Changes& changes) {
  for (const RowMove& move : std::exchange(recent_, {})) {
    changes.rows.insert(changes.rows.end(), {move.from, move.to});
    changes.updates.push_back(move);
  }
  for (const auto& link : std::exchange(links_, {})) changes.rows.push_back(link.first);
}

}  // namespace pg_paths::store
