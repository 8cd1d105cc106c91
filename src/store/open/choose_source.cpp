#include "store/open/choose_source.h"

#include <algorithm>
#include <limits>

namespace pg_paths::store {
namespace {

// For those who want probes for their own sake, even where a scan would be quick. It is far more
// than the 32 pages after which the server locks a whole table for a serializable reader.
constexpr double kLeastPatientPrice = 100000;

// Where the load is sure to serve later searches too, and where the last ones all came to it.
constexpr double kPatienceIfLoadIsDue = 1.0 / 4;
constexpr double kPatienceIfLargeIsExpected = 1.0 / 32;

constexpr double kNever = std::numeric_limits<double>::infinity();

bool can_do_without_probes(const SourceFacts& facts) {
  return !facts.has_run_out_of_memory &&
         (facts.fits_in_memory || facts.image == ImageState::kUsable);
}

SourceChoice probes(const SourceFacts& facts, const char* reason, double work,
                    double patience = 1) {
  const bool can_change_over = can_do_without_probes(facts);
  return {Source::kProbes, reason, can_change_over ? facts.size.price_of(work) : kNever, patience};
}

double patience_of(const SourceFacts& facts, bool is_load_due) {
  if (facts.expects_large_search) return kPatienceIfLargeIsExpected;
  return is_load_due ? kPatienceIfLoadIsDue : 1;
}

const char* why_no_image(const SourceFacts& facts) {
  if (!facts.fits_in_cache) return "the graph is too large for pg_paths.max_cache_size";
  if (facts.image == ImageState::kUntracked) return "changes to the graph are not tracked";
  if (facts.image == ImageState::kOwnOnly) return "no shared image can serve this transaction";
  if (facts.worker_is_building || facts.credit >= 0) return "the graph is not cached yet";
  return "the last try to cache the graph failed, or found no room";
}

Builder choose_image_builder(const SourceFacts& facts) {
  if (facts.image == ImageState::kUntracked || !facts.fits_in_cache || facts.has_tried_to_build ||
      facts.worker_is_building) {
    return Builder::kNobody;
  }
  // Naming a graph is the way to ask for its image.
  const bool is_shared = facts.image == ImageState::kMissing;
  return choose_builder({facts.credit, is_shared, is_shared && facts.worker_may_build}, facts.size);
}

}  // namespace

SourceChoice choose_source(const SourceFacts& facts) {
  const GraphSize& size = facts.size;
  const bool may_probe =
      facts.can_probe && !(facts.has_outgrown_probes && can_do_without_probes(facts));
  if (may_probe && facts.has_run_out_of_memory) {
    return probes(facts, "the graph is too large for pg_paths.work_mem", size.rows);
  }
  if (!facts.uses_cache) {
    const char* reason = "use_cache is false";
    if (!may_probe) return {Source::kLoad, reason};
    return probes(facts, reason, std::max(size.rows, kLeastPatientPrice),
                  patience_of(facts, false));
  }
  // An image stands for reading every row, and so conflicts with every writer.
  if (may_probe && facts.takes_predicate_locks) {
    return probes(facts, "under SERIALIZABLE, probes lock only what they read", kLeastPatientPrice);
  }
  if (may_probe && facts.indexes_skip_filtered_rows) {
    return probes(facts, "the indexes skip the rows that the filter closes", size.rows);
  }
  if (facts.image == ImageState::kUsable) return {Source::kImage, "the graph is cached"};
  if (size.is_small() && (facts.fits_in_cache || !may_probe)) {
    return {Source::kLoad, "the graph is small"};
  }

  const Builder builder = choose_image_builder(facts);
  if (may_probe) {
    if (builder == Builder::kCaller) return {Source::kTrialLoad, "no worker can load the graph"};
    const bool asks_worker = builder == Builder::kWorker;
    const bool is_load_due =
        asks_worker || facts.worker_is_building || facts.credit >= size.price();
    SourceChoice choice =
        probes(facts, why_no_image(facts), size.rows, patience_of(facts, is_load_due));
    choice.asks_worker = asks_worker;
    return choice;
  }
  const bool can_wait =
      builder == Builder::kWorker || (facts.worker_is_building && !facts.has_tried_to_build);
  return {can_wait ? Source::kWorker : Source::kLoad,
          facts.has_outgrown_probes ? "the search outgrew its index probes"
                                    : "the search needs all rows, or an index on each end"};
}

}  // namespace pg_paths::store
