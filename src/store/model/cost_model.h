#pragma once

// What searching costs without the cache, and when the cache is worth building. It needs no server.
//
// The unit is one row of a plain scan, so a load costs as many as its tables have. Searches that
// lack an image or a layer credit their work to it, and it is built once that adds up to its price.
// That never costs more than twice what foresight would (Karlin et al., "Competitive snoopy
// caching", 1988). A build that fails leaves a debt, which is the only back-off.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace pg_paths::store {

// Of fetching one row by its TID or from an index, and of running one query.
inline constexpr double kWorkOfAFetch = 10;
inline constexpr double kWorkOfAQuery = 150;

// A search that has done this much can afford to have the planner look for a cheaper scan.
inline constexpr double kWorkWorthPlanning = 40 * kWorkOfAQuery;

// How many rows of a plain scan cost as much, in the planner's eyes.
double work_of_plan(double planner_cost);

// Within one search, which is likely to go on for as long again as it has gone.
inline bool is_time_to_scan(double work, double price) {
  return 2 * work >= price;
}

// What a build that did not finish leaves in its account, so that such tries stay a small share of
// all work.
inline double debt_of_failure(double rows) {
  return 16 * rows;
}

// The size of a graph's tables, and what follows from it.
struct GraphSize {
  double rows = 0;
  std::optional<double> forced_price{};  // for tests; no graph is small then

  // Of a scan of all rows, or of so many.
  double price() const { return price_of(rows); }
  double price_of(double work) const { return forced_price.value_or(work); }

  // It is always read whole and in line, so that a mistake in an expression shows at once.
  bool is_small() const { return !forced_price && rows <= 5000; }

  // With integer keys and one weight. Other graphs are found out when they are loaded.
  bool fits_in(std::size_t bytes) const { return 48 * rows <= static_cast<double>(bytes); }
};

// What is known of an image or a layer that a search lacks.
struct Demand {
  double credit = 0;           // below zero after a failure, and while it is being built
  bool is_used_often = false;  // so it is worth having, however little each search saves
  bool worker_may_build = false;
};

enum class Builder : std::uint8_t { kNobody, kWorker, kCaller };

Builder choose_builder(const Demand& demand, const GraphSize& size);

// Whether the next search of a graph will outgrow index probes, going by the last few. On a road
// map nearly all do, and most of the probes before each load would be wasted.
class ProbeForecast {
 public:
  bool expects_large_search() const { return large_searches_ > 0; }
  void note_outcome(bool has_outgrown) noexcept;

 private:
  int streak_ = 0;          // how many the last search with the full budget foretold
  int large_searches_ = 0;  // of those, still to come
};

// A file of the shared cache, as eviction sees it.
struct CacheEntry {
  std::size_t bytes;
  double work;  // of building it again
  double idle_seconds;
  // The position of the image that it is useless without.
  std::optional<std::size_t> image{};
};

// The positions of the entries to evict so that `bytes` are freed, those first that are worth least
// for their size. Null if there are too few, or they are worth more than a new file that took
// `work`; that is infinite for one that a user has asked for.
std::optional<std::vector<std::size_t>> choose_victims(std::span<const CacheEntry> entries,
                                                       std::size_t bytes, double work);

}  // namespace pg_paths::store
