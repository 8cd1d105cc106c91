#include "support/turn_spec.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pg_paths::test {
namespace {

using Timing = TurnSpec::Timing;

bool connects(Timing timing, const TurnSpec::Leg& earlier, const TurnSpec::Leg& later) {
  if (!earlier.arrival || !later.departure) return false;
  const int wait = *later.departure - *earlier.arrival;
  if (timing == Timing::kAfter) return wait > 0;
  if (timing == Timing::kChangeTime) return wait >= (earlier.trip == later.trip ? 0 : 2);
  return wait >= 0 && (timing != Timing::kShortWait || wait < 3);
}

}  // namespace

double TurnSpec::cost(int earlier, int via, int later) const {
  if (closed_via == via ||
      (timing != Timing::kNone && !connects(timing, legs[earlier], legs[later]))) {
    return std::numeric_limits<double>::infinity();
  }
  const auto found = listed.find({earlier, later});
  return found != listed.end() ? found->second : 0;
}

bool TurnSpec::has_weights() const {
  return std::any_of(listed.begin(), listed.end(),
                     [](const auto& turn) { return std::isfinite(turn.second); });
}

std::ostream& operator<<(std::ostream& out, const TurnSpec& turns) {
  out << "timing " << static_cast<int>(turns.timing) << ':';
  for (const TurnSpec::Leg& leg : turns.legs) {
    out << ' ' << leg.departure.value_or(-1) << '-' << leg.arrival.value_or(-1) << " on "
        << leg.trip << ',';
  }
  for (const auto& [edges, cost] : turns.listed) {
    out << " e" << edges.first << " then e" << edges.second << ' ' << cost << ',';
  }
  return out << " not via " << turns.closed_via.value_or(-1);
}

}  // namespace pg_paths::test
