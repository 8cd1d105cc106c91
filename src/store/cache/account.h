#pragma once

// The credit of each image and layer that searches lack; see cost_model.h. Accounts are hints: they
// are shared without locks, may be forgotten, and bear on no answer.

#include <cstdint>
#include <string_view>

#include "store/model/cost_model.h"

namespace pg_paths::store {

class Account {
 public:
  // For a file that all connections would use.
  static Account shared(std::string_view subject);

  // For what only this connection would. `period` tells apart the times in which that would last.
  static Account local(std::string_view subject, std::uint64_t period);

  // A shared one, by its id().
  explicit Account(std::uint64_t id) : Account(id, true) {}
  std::uint64_t id() const { return id_; }

  double credit() const;
  void add(double work) const noexcept;

  // Of this connection's last few.
  void note_use() const;
  bool is_used_often() const;

  // A build counts as failed from its start, so that no way to end it goes unnoticed, and nobody
  // starts another meanwhile.
  void start_build(const GraphSize& size) const;
  void clear() const;

 private:
  Account(std::uint64_t id, bool is_shared);

  std::uint64_t id_;
  bool is_shared_;
};

}  // namespace pg_paths::store
