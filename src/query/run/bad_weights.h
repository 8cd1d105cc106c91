#pragma once

// A graph refuses a NULL, negative or NaN weight wherever it meets one, which in a small graph is
// everywhere. For a query it is an error only on the way from a source to a target. So after a
// refusal, the query looks where the bad weights are, and searches without them if it may.

#include "base/error.h"
#include "query/model/plan.h"
#include "search/core/space.h"

namespace pg_paths::query {

bool may_be_about_a_weight(const Error& error);

// Closes the steps with bad weights in the first rules, and adds last rules in which they cost 1
// and all others 0.
void set_bad_weights_apart(const SearchPlan& plan, store::GraphRequest& graphs);

// In the graph of those last rules.
bool is_bad_weight_on_the_way(graph::Graph& marked, const search::Request& request,
                              Context& context);

}  // namespace pg_paths::query
