#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <ostream>
#include <utility>
#include <vector>

namespace pg_paths::test {

// A rule for turns, by the numbers of the edges.
struct TurnSpec {
  // How a leg must follow the one before.
  enum class Timing : std::uint8_t {
    kNone,
    kNotBefore,   // it leaves no earlier than that one arrives
    kAfter,       // it leaves later than that
    kChangeTime,  // not before on the same trip, and otherwise at least 2 later
    kShortWait,   // not before, and less than 3 later
  };

  struct Leg {
    std::optional<int> departure;
    std::optional<int> arrival;
    int trip = 0;
  };

  Timing timing = Timing::kNone;
  std::vector<Leg> legs;                         // for each edge, if there is a timing
  std::map<std::pair<int, int>, double> listed;  // costs; infinity forbids
  std::optional<int> closed_via;                 // a vertex that no path may pass through

  // Infinity for a turn that is forbidden.
  double cost(int earlier, int via, int later) const;
  bool has_weights() const;
  bool has_only_timing() const { return listed.empty() && !closed_via; }
};

std::ostream& operator<<(std::ostream& out, const TurnSpec& turns);

}  // namespace pg_paths::test
