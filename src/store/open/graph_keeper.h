#pragma once

// Where one request's image is, or would be: for a tracked graph in the shared cache, and for any
// other in this connection's memory. These only carry out what choose_source() has decided.

#include <optional>

#include "store/open/choose_source.h"
#include "store/open/graph_source.h"
#include "store/open/probed_graph.h"

namespace pg_paths::store {

class GraphKeeper {
 public:
  GraphKeeper() = default;
  GraphKeeper(const GraphKeeper&) = delete;
  GraphKeeper& operator=(const GraphKeeper&) = delete;
  virtual ~GraphKeeper() = default;

  // Fills in what it knows. An image counts as usable until open() has found otherwise.
  virtual void describe(SourceFacts& facts) = 0;

  // Reads no table in full, but for a layer that is due and that no worker can build. Null if there
  // is no usable image.
  virtual std::optional<Opened> open() = 0;

  // Null if the graph turns out not to be tracked, or if a trial fails.
  virtual std::optional<Opened> load(bool is_trial) = 0;

  // Adds the accounts that probes work towards, and what becomes of a graph that they load.
  virtual void prepare_probes(ProbeTerms& terms) = 0;

  // For the image. The second waits too. False if no worker is at it.
  virtual bool ask_worker() { return false; }
  virtual bool await_worker() { return false; }
};

}  // namespace pg_paths::store
