#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "store/cache/account.h"
#include "store/image/load.h"
#include "store/read/probe_plan.h"

namespace pg_paths::store {

struct ProbeTerms {
  // As in SourceChoice. The price is infinite if the graph would not fit.
  double price;
  double patience;
  std::vector<Account> accounts;  // these are credited with the work that is done

  // Given the graph if it comes to be whole, and its size in bytes. May be empty.
  std::function<void(std::shared_ptr<ImageGraph>, std::size_t)> keep;
};

// Whether a probed graph would spare the search most of the rows: by probes, or by reading only the
// edges that an index finds open.
bool reads_little(ProbePlan& probes, const GraphSize& size);

// A graph that starts empty, and reads the edges that a search asks for. It serves until
// `statement` ends. A search that outgrows the probes has its call started over. If that has given
// rows, the rest of the graph is read in one go instead, and the search goes on where it was.
std::shared_ptr<OpenGraph> make_probed_graph(std::shared_ptr<ProbePlan> probes, ProbeTerms terms,
                                             EState* statement);

}  // namespace pg_paths::store
