#pragma once

#include <string>
#include <vector>

#include "workload.h"

namespace pg_paths::bench {

// Pairs that lie a few hops apart, so that a search needs next to nothing of the graph.
class NearPairs {
 public:
  // `edges` are the workload's, or those of them that a filter leaves.
  NearPairs(const Workload& workload, const std::vector<Edge>& edges, std::size_t count);

  std::size_t size() const { return pairs_.size(); }

  // The cheapest path's cost. `key` is the SQL that makes a key of the graph from the text @.
  Query query(const std::string& graph, const std::string& more_arguments = "",
              const std::string& key = "@::bigint") const;

  // Boost Graph's answers to the first `count` questions, which repeat after size().
  Series expected(std::size_t count) const;

 private:
  const Workload& workload_;
  std::vector<Pair> pairs_;
  Series costs_;
};

}  // namespace pg_paths::bench
