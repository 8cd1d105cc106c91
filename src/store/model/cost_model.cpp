#include "store/model/cost_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "base/assertion.h"

namespace pg_paths::store {
namespace {

// A file loses half its worth in the first such time that nobody uses it. A new one starts at half,
// so that two of a size never take turns.
constexpr double kSecondsToHalve = 10;

double worth(double work, double idle_seconds) {
  return work / (1 + idle_seconds / kSecondsToHalve);
}

}  // namespace

double work_of_plan(double planner_cost) {
  // The default cpu_tuple_cost, and a row's share of a page.
  constexpr double kCostOfARow = 1.6 * 0.01;
  return planner_cost / kCostOfARow;
}

Builder choose_builder(const Demand& demand, const GraphSize& size) {
  const bool is_due = demand.credit >= (demand.is_used_often ? 0 : size.price());
  if (!is_due) return Builder::kNobody;
  const bool is_worth_a_worker = !size.is_small() && size.price() > 0;
  return demand.worker_may_build && is_worth_a_worker ? Builder::kWorker : Builder::kCaller;
}

void ProbeForecast::note_outcome(bool has_outgrown) noexcept {
  constexpr int kMostSearchesAhead = 64;
  if (large_searches_ > 0) {
    // Two small ones end it.
    large_searches_ = std::max(large_searches_ - (has_outgrown ? 1 : streak_ / 2), 0);
    if (!has_outgrown && large_searches_ == 0) streak_ = 0;
    return;
  }
  // Each search that outgrows the full budget foretells far more than the last did.
  streak_ = has_outgrown ? std::clamp(16 * streak_, 2, kMostSearchesAhead) : 0;
  large_searches_ = streak_ > 2 ? streak_ : 0;
}

std::optional<std::vector<std::size_t>> choose_victims(std::span<const CacheEntry> entries,
                                                       std::size_t bytes, double work) {
  std::vector<double> density;
  density.reserve(entries.size());
  for (const CacheEntry& entry : entries) {
    density.push_back(worth(entry.work, entry.idle_seconds) / static_cast<double>(entry.bytes + 1));
  }
  // An image outlasts all that is built on it.
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (const std::optional<std::size_t> image = entries[i].image) {
      PG_PATHS_ASSERT(!entries[*image].image);
      density[*image] = std::max(density[*image], density[i]);
    }
  }
  std::vector<std::size_t> order(entries.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) {
    return std::tuple(density[i], !entries[i].image.has_value(), i);
  });

  std::size_t count = 0;
  double lost = 0;
  for (std::size_t freed = 0; freed < bytes; ++count) {
    if (count == order.size()) return std::nullopt;
    const CacheEntry& victim = entries[order[count]];
    freed += victim.bytes;
    lost += worth(victim.work, victim.idle_seconds);
  }
  if (lost > worth(work, kSecondsToHalve)) return std::nullopt;
  order.resize(count);
  return order;
}

}  // namespace pg_paths::store
