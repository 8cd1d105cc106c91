#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>

#include "store/read/pushdown.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

// The vertices that have most edges, going by the statistics of the end columns. A search from both
// ends that knows them can often stop before it has to read one.
class Hubs {
 public:
  // `pushdowns` are by edge table.
  Hubs(const SourcePlans& sources, std::span<const Pushdown> pushdowns);

  // About how many edges have the vertex at this end. `hash` is that of its key; at least 1.
  std::uint32_t degree(End end, std::size_t space, std::uint64_t hash) const {
    const auto found = degrees_.find(place(end, space, hash));
    return found != degrees_.end() ? found->second : usual_degree_;
  }

  std::uint32_t usual_degree() const { return usual_degree_; }

 private:
  static std::uint64_t place(End end, std::size_t space, std::uint64_t hash) {
    return (hash + (std::uint64_t{space} << 48)) * 2 + static_cast<std::uint64_t>(end);
  }

  void add(const Schema& schema, const SourcePlan& source, End end);

  std::unordered_map<std::uint64_t, std::uint32_t> degrees_;
  std::uint32_t usual_degree_ = 1;
};

}  // namespace pg_paths::store
