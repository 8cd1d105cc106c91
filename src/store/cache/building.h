#pragma once

// What the two halves of assemble() share: one gets the image, and the other its layers.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "store/cache/assembly.h"
#include "store/cache/build_claim.h"
#include "store/tracking/committed_rows.h"

namespace pg_paths::store {

// One call of assemble(): what is asked for, and what there is so far.
struct AssemblyJob {
  const ReadPlan& read_plan;
  const TrackedTables& tables;
  const Moment& now;
  Freshness freshness;
  const ColumnsRead& columns_read;

  Assembly result{};
  std::vector<LoadedLayer> first_layers{};  // by plan, if they were loaded with the image
  bool built = false;

  const Schema& schema() const { return *read_plan.schema(); }
  const CachedImage& image() const { return *result.image; }

  // Whether the snapshot shows the tables as other transactions can see them too.
  bool is_clean() const { return !tables.uncommitted && !now.has_own_writes(); }

  bool is_cheaper_to_patch(const graph::Topology& topology, std::size_t changes) const;

  // Shows a load's progress in the draft.
  LoadProgress start_progress(CacheDraft& draft) const;
};

// Finds or builds the image, and lists the rows in which it differs from the snapshot.
std::optional<Lack> add_image(AssemblyJob& job);

// Finds or builds the layers of each plan, and adds the rows in which they differ. False if one
// is missing, and may not be built.
bool add_layers(AssemblyJob& job);

// Shares the layers that were loaded with a shared image.
void publish_first_layers(AssemblyJob& job);

}  // namespace pg_paths::store
