#pragma once

#include <algorithm>

namespace pg_paths::store {

// Whether the next search of a graph will outgrow index probes, going by the last few. On a road
// map nearly all do, and most of the probes before each load would be wasted.
class ProbeForecast {
 public:
  // The share of the usual probes that the next search may make before it loads the graph. That
  // still lets a small search stay small.
  double patience() const { return hasty_searches_ > 0 ? 1.0 / 16 : 1; }

  void note_outcome(bool has_outgrown) noexcept {
    constexpr int kHastySearches = 8;
    if (hasty_searches_ > 0) {
      hasty_searches_ = std::max(hasty_searches_ - (has_outgrown ? 1 : kHastySearches / 2), 0);
      return;
    }
    if (has_outgrown && last_has_outgrown_) hasty_searches_ = kHastySearches;
    last_has_outgrown_ = has_outgrown;
  }

 private:
  bool last_has_outgrown_ = false;  // of those with full patience
  int hasty_searches_ = 0;          // still to come
};

}  // namespace pg_paths::store
