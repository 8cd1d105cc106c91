#pragma once

// The one place that decides where a search gets its graph. It is a pure function that needs no
// server: graph_source.cpp gathers the facts, does what it says, and asks again if that shows a
// fact to be wrong.

#include <cstdint>

#include "store/model/cost_model.h"

namespace pg_paths::store {

enum class ImageState : std::uint8_t {
  kUsable,
  kMissing,    // and a new one in the shared cache would serve
  kOwnOnly,    // only one in this connection's memory would, as for an old snapshot
  kUntracked,  // and one in this connection's memory would last only until somebody writes
};

struct SourceFacts {
  GraphSize size;
  bool uses_cache = true;
  bool fits_in_memory = true;
  bool fits_in_cache = true;
  bool has_run_out_of_memory = false;  // in this call

  ImageState image = ImageState::kUsable;
  double credit = 0;  // of the image that is lacking
  bool worker_may_build = false;
  bool worker_is_building = false;
  bool has_tried_to_build = false;  // in this call, by waiting or on trial

  bool can_probe = false;
  bool has_outgrown_probes = false;  // this search, or those of its statement together
  bool expects_large_search = false;
  bool takes_predicate_locks = false;
  bool indexes_skip_filtered_rows = false;  // and the filter has no layer
};

enum class Source : std::uint8_t {
  kImage,      // with the layers that it has, and other expressions on demand
  kProbes,     // of the tables' indexes
  kWorker,     // ask it for the image, and wait
  kTrialLoad,  // a load that the search could do without, and so may not fail it
  kLoad,
};

struct SourceChoice {
  Source source;
  const char* reason;  // for people
  // For probes: the search gives them up on the way to `price` times `patience`. It may find a
  // cheaper scan, for which it has all the patience.
  double price = 0;
  double patience = 1;
  bool asks_worker = false;  // for the image, without waiting
};

SourceChoice choose_source(const SourceFacts& facts);

}  // namespace pg_paths::store
