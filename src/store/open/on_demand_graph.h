#pragma once

#include <memory>
#include <vector>

#include "store/cache/account.h"
#include "store/open/graph_source.h"
#include "store/read/read_plan.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::store {

struct OnDemandTerms {
  Coverage coverage;              // what the base graph has computed of the plan
  std::vector<Account> accounts;  // these are credited with the work that is done
};

// `base`, which is an ImageGraph, with the rest of each plan evaluated on the rows that a search
// touches. It serves until `statement` ends. The rows must be plain, and `terms` has an entry for
// each plan.
Opened open_on_demand(std::shared_ptr<const ReadPlan> read_plan, Opened base,
                      std::vector<OnDemandTerms> terms, const GraphSize& size, EState* statement);

}  // namespace pg_paths::store
