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
  // Reads the tables.
  explicit UntrackedGraph(const std::shared_ptr<const ReadPlan>& read_plan);

  const std::shared_ptr<ImageGraph>& graph() const override { return graph_; }
  std::size_t private_bytes() const override { return bytes_; }
  bool is_obsolete() const override;

  // Whether any later statement could use it.
  bool is_reusable() const { return stamp_.has_value(); }

 private:
  struct Stamp {
    Moment moment;
    std::uint64_t catalog_generation = 0;
    std::uint64_t serializable_transaction = 0;  // each must take its own predicate locks
    std::int64_t rows_written = 0;
    friend bool operator==(const Stamp&, const Stamp&) = default;
  };

  static std::optional<Stamp> current_stamp(const ReadPlan& read_plan);

  std::optional<Stamp> stamp_;
  std::shared_ptr<ImageGraph> graph_;
  std::size_t bytes_ = 0;
};

}  // namespace pg_paths::store
