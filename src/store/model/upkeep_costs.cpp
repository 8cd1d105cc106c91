#include "store/model/upkeep_costs.h"

#include <algorithm>

namespace pg_paths::store {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;

// Measured on road maps; see the benchmark's index_under_updates.
constexpr double kRowsPerMicrosecond = 5;
constexpr double kLoadsPerIndex = 2;
constexpr double kWorkOfAChange = 8;
constexpr double kWorkOfStartingAWorker = 50'000;

// So few are always read again, and never worth a worker.
constexpr double kFewChanges = 1000;

// Catching up may cost a new connection this share of a renewal, but no more than `kMostCatchUp`.
constexpr double kUrgentCatchUp = 0.16;
constexpr double kMostCatchUp = 2'000'000;

// Below this share of a load, it is never worth a renewal.
constexpr double kLeastCatchUp = 0.016;

// An image lasts so many times as long as it takes to make. Its indexes count more, since their
// refreshes take a share of the worker's time as well.
constexpr double kLivesOfAnImage = 10;
constexpr double kLivesOfAnIndex = 100;
constexpr microseconds kLongestLife = std::chrono::minutes(1);

// A seventh of the time for each index, and a tenth for renewals.
constexpr int kRestsPerRefresh = 6;
constexpr int kRestsPerRenewal = 9;
constexpr milliseconds kLongestRest = std::chrono::minutes(1);

double work_of_patch(std::uint64_t changes) {
  return kWorkOfAChange * static_cast<double>(changes);
}

bool is_worth_a_worker(const ImageSize& size, std::uint64_t changes) {
  return size.rows() >= kWorkOfStartingAWorker && static_cast<double>(changes) >= kFewChanges;
}

}  // namespace

double price_of_index(const ImageSize& size) {
  return kLoadsPerIndex * size.rows();
}

double price_of_renewal(const ImageSize& size, std::uint64_t indexes) {
  return size.rows() + static_cast<double>(indexes) * price_of_index(size);
}

bool is_cheaper_to_patch(const ImageSize& size, std::uint64_t changes) {
  return static_cast<double>(changes) <= kFewChanges || work_of_patch(changes) <= size.rows();
}

// Half a load leaves the worker time to finish before patching stops being cheaper.
bool is_renewal_urgent(const ImageSize& size, std::uint64_t indexes, std::uint64_t changes) {
  return is_worth_a_worker(size, changes) &&
         work_of_patch(changes) >= std::min({kUrgentCatchUp * price_of_renewal(size, indexes),
                                             size.rows() / 2, kMostCatchUp});
}

bool is_old_enough_to_renew(const ImageSize& size, std::uint64_t indexes, microseconds age) {
  const double life = kLivesOfAnImage * size.rows() +
                      kLivesOfAnIndex * static_cast<double>(indexes) * price_of_index(size);
  return size.rows() >= kWorkOfStartingAWorker &&
         (age >= kLongestLife || static_cast<double>(age.count()) * kRowsPerMicrosecond >= life);
}

bool is_renewal_due(const ImageSize& size, std::uint64_t indexes, std::uint64_t changes,
                    microseconds age) {
  return is_renewal_urgent(size, indexes, changes) ||
         (is_worth_a_worker(size, changes) &&
          work_of_patch(changes) >= kLeastCatchUp * size.rows() &&
          is_old_enough_to_renew(size, indexes, age));
}

// The number of differences is for connections that make only a few searches.
bool is_refresh_due(const ImageSize& size, std::uint64_t differences, double extra_work) {
  constexpr std::uint64_t kFewDifferences = 64;
  constexpr std::uint64_t kVerticesPerDifference = 4096;
  return differences > kFewDifferences + size.vertices / kVerticesPerDifference ||
         (differences > 0 && is_refresh_urgent(size, extra_work));
}

bool is_refresh_urgent(const ImageSize& size, double extra_work) {
  return extra_work > price_of_index(size) + 4 * kWorkOfStartingAWorker;
}

// About one search across the map, since it is the worker that pays. Each index takes room in the
// cache, so each is dearer than the last.
double price_of_automatic_index(const ImageSize& size, std::uint64_t existing) {
  const double first =
      kWorkOfAVisit * static_cast<double>(size.vertices) / 2 + kWorkOfStartingAWorker / 10;
  return first * static_cast<double>(existing + 1);
}

milliseconds rest_after_refresh(milliseconds busy) {
  return std::min(kRestsPerRefresh * busy, kLongestRest);
}

// Under such writes, a rest would leave the load to the searches.
milliseconds rest_after_renewal(milliseconds busy, bool was_urgent) {
  return was_urgent ? milliseconds(0) : std::min(kRestsPerRenewal * busy, kLongestRest);
}

}  // namespace pg_paths::store
