#include "graphs/timetable.h"

#include <algorithm>
#include <limits>

namespace pg_paths::bench {
namespace {

constexpr std::size_t kStopsOnALine = 21;
constexpr int kRunsEachWay = 25;
constexpr int kFirstRun = 5 * 3600;
constexpr int kHeadway = 40 * 60;

std::vector<Vertex> draw_line(Random& random, std::size_t stop_count) {
  std::vector<Vertex> stops;
  while (stops.size() < kStopsOnALine) {
    const auto stop = static_cast<Vertex>(random.below(stop_count));
    if (std::find(stops.begin(), stops.end(), stop) == stops.end()) stops.push_back(stop);
  }
  return stops;
}

}  // namespace

Timetable::Timetable(std::size_t connection_count)
    : stop_count_(std::max(connection_count / 100, 2 * kStopsOnALine)) {
  Random random(connection_count);
  while (legs_.size() < connection_count) {
    std::vector<Vertex> stops = draw_line(random, stop_count_);
    std::vector<int> rides(stops.size() - 1);
    for (int& ride : rides) ride = 60 * random.between(1, 5);
    for (int way = 0; way < 2; ++way) {
      const int offset = 60 * random.between(0, kHeadway / 60 - 1);
      for (int run = 0; run < kRunsEachWay; ++run, ++trip_count_) {
        int time = kFirstRun + offset + run * kHeadway;
        for (std::size_t i = 0; i < rides.size(); time += rides[i++]) {
          legs_.push_back({stops[i], stops[i + 1], trip_count_, time, time + rides[i]});
        }
      }
      std::reverse(stops.begin(), stops.end());
      std::reverse(rides.begin(), rides.end());
    }
  }
  by_departure_ = legs_;
  std::sort(by_departure_.begin(), by_departure_.end(),
            [](const Leg& a, const Leg& b) { return a.departure < b.departure; });
}

std::string Timetable::clock_text(int seconds) {
  return std::to_string(seconds / 3600) + ':' + std::to_string(seconds / 60 % 60) + ':' +
         std::to_string(seconds % 60);
}

std::string Timetable::copy_text() const {
  std::string text;
  std::size_t id = 0;
  for (const Leg& leg : legs_) {
    for (const std::size_t number :
         {++id, std::size_t{leg.source}, std::size_t{leg.target}, leg.trip}) {
      text += std::to_string(number) + '\t';
    }
    text += clock_text(leg.departure) + '\t' + clock_text(leg.arrival) + '\n';
  }
  return text;
}

std::optional<double> Timetable::earliest_arrival(Vertex source, Vertex target, int start) const {
  constexpr int kNever = std::numeric_limits<int>::max();
  std::vector<int> ready(stop_count_, kNever);  // to board another trip
  std::vector<bool> boarded(trip_count_);
  ready[source] = start;
  int best = kNever;
  for (const Leg& leg : by_departure_) {
    if (!boarded[leg.trip] && leg.departure < ready[leg.source]) continue;
    boarded[leg.trip] = true;
    ready[leg.target] = std::min(ready[leg.target], leg.arrival + kChangeSeconds);
    if (leg.target == target) best = std::min(best, leg.arrival);
  }
  return best != kNever ? std::optional<double>(best) : std::nullopt;
}

}  // namespace pg_paths::bench
