#pragma once

// Which of a request's weights and filters have layers, and which have earned one.

#include <optional>
#include <vector>

#include "store/cache/account.h"
#include "store/cache/layers.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

using Coverages = std::vector<Coverage>;  // by plan

bool covers_all(const Coverages& coverage);

// Whether this connection has the graph open with all of its layers.
bool is_open_here(const ReadPlan& read_plan);

class LayerChoice {
 public:
  LayerChoice(const ReadPlan& read_plan, const GraphSize& size)
      : read_plan_(read_plan), size_(size) {}

  // The layers that exist.
  Coverages existing();

  // Those, or better ones that this connection is due to build. A new image comes with none that
  // could fail its load.
  Coverages with_due(const Coverages& existing, bool for_new_image = false) const;

  // The accounts of the layers that the plan has beyond `coverage`. Asks the worker for those that
  // are due.
  std::vector<Account> want_more(const StepPlan& plan, Coverage coverage) const;

  // Of the layers in `coverage` that are not in `other`, which may be empty.
  std::vector<Account> accounts_of(const Coverages& coverage, const Coverages& other) const;

  // Those that exist are too old, gone, or raise an error in a changed row.
  void distrust_files() { trusts_files_ = false; }
  bool trusts_files() const { return trusts_files_; }

  // After a new image.
  void look_again();

 private:
  bool has_layer(const StepPlan& plan, Coverage coverage);
  bool has_private_image() const;
  Builder builder_of(const StepPlan& layer) const;

  const ReadPlan& read_plan_;
  GraphSize size_;
  std::optional<SharedLayers> shared_;
  bool trusts_files_ = true;
};

}  // namespace pg_paths::store
