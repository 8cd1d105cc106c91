#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "graphs/edge_list.h"

namespace pg_paths::bench {

// A day's service on random lines of 21 stops, each run 25 times in either direction. There is a
// stop for each 100 connections. Times are seconds since midnight.
class Timetable {
 public:
  static constexpr int kChangeSeconds = 300;

  explicit Timetable(std::size_t connection_count);

  std::size_t stop_count() const { return stop_count_; }

  // Rows of (id, source, target, trip, dep, arr) as input for COPY.
  std::string copy_text() const;

  // By the connection scan of Dibbelt, Pajor, Strasser and Wagner (2013).
  std::optional<double> earliest_arrival(Vertex source, Vertex target, int start) const;

  static std::string clock_text(int seconds);

 private:
  struct Leg {
    Vertex source;
    Vertex target;
    std::size_t trip;
    int departure;
    int arrival;
  };

  std::size_t stop_count_;
  std::size_t trip_count_ = 0;
  std::vector<Leg> legs_;  // trip by trip
  std::vector<Leg> by_departure_;
};

}  // namespace pg_paths::bench
