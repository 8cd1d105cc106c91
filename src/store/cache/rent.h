#pragma once

// Rent, then buy. Working without a layer or a loaded graph costs a little each time, and making
// one costs a scan. So one is made once the work done without it adds up to that scan, which never
// costs more than twice what foresight would (Karlin et al., "Competitive snoopy caching", 1988).
//
// Work is counted in rows of a plain scan. The accounts are hints: they are shared without locks,
// may be forgotten, and bear on no answer.

#include <cstdint>
#include <string_view>

namespace pg_paths::store {

// What it costs to reach one row by its address, and to run one query.
inline constexpr double kRentOfARow = 10;
inline constexpr double kRentOfAQuery = 150;

// A graph of no more rows is always scanned, so that a mistake in an expression shows at once.
bool is_small_graph(double rows);

// Of reading so many rows.
double price_of_scan(double rows);

// Within one search, which is likely to go on for as long again as it has gone.
inline bool is_time_to_scan(double rent, double price) {
  return 2 * rent >= price;
}

// How many rows of a plain scan cost as much, in the planner's eyes.
double rows_worth(double planner_cost);

class RentAccount {
 public:
  // `period` tells apart the times in which what is bought would last.
  explicit RentAccount(std::string_view subject, std::uint64_t period = 0);

  double paid() const;
  void pay(double rent) const noexcept;

  // What this connection asks for again and again is worth buying, however little each use costs.
  void note_use() const;
  bool is_habit() const;

  void close() const;

 private:
  std::uint64_t id_;
};

}  // namespace pg_paths::store
