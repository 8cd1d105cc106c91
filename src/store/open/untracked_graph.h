#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "store/open/private_cache.h"
#include "store/tracking/moment.h"

namespace pg_paths::store {

// A graph loaded from any source. With no record of what changes, it holds only for as long as
// nothing at all can have.
class UntrackedGraph final : public CachedGraph {
 public:
  // Equal stamps mean equal rows.
  struct Stamp {
    Moment moment;
    std::uint64_t serializable_transaction = 0;  // each must take its own predicate locks
    std::int64_t rows_written = 0;

    // Null if no later statement could use what is read now.
    static std::optional<Stamp> now(const ReadPlan& read_plan);

    std::uint64_t hash() const;
    friend bool operator==(const Stamp&, const Stamp&) = default;
  };

  // The stamp is from before the graph's first row was read.
  UntrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan, Stamp stamp,
                 std::shared_ptr<ImageGraph> graph, std::size_t bytes, bool has_addresses);

  const std::shared_ptr<ImageGraph>& graph() const override { return graph_; }
  std::size_t private_bytes() const override { return bytes_; }
  bool is_obsolete() const override;

  // Whether its rows can be fetched again.
  bool has_addresses() const { return has_addresses_; }

 private:
  Stamp stamp_;
  std::shared_ptr<ImageGraph> graph_;
  std::size_t bytes_;
  bool has_addresses_;
};

}  // namespace pg_paths::store
