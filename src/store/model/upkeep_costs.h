#pragma once

// What keeping the cache up to date costs, and when that pays. It needs no server.
//
// The unit is that of cost_model.h: one row of a plain scan, so a load costs as many as its tables
// have. A change is one TID that was written, so an update makes two.

#include <chrono>
#include <cstdint>

namespace pg_paths::store {

struct ImageSize {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;

  double rows() const { return static_cast<double>(vertices + edges); }
};

// Of a first path index, whose vertices have yet to be ordered. It sets deadlines.
inline constexpr double kRowsPerIndexedEdge = 10;

// Of one vertex that a search visits.
inline constexpr double kWorkOfAVisit = 1;

// It reads the rows, and builds no adjacency.
inline double price_of_layer(const ImageSize& size) {
  return size.rows() / 3;
}

// Of a path index whose order is known.
double price_of_index(const ImageSize& size);

// Of a new image, with the indexes that have to be made again for it.
double price_of_renewal(const ImageSize& size, std::uint64_t indexes);

// Whether reading the changed rows again beats a load.
bool is_cheaper_to_patch(const ImageSize& size, std::uint64_t changes);

// Whether the changes cost each new connection so much that a renewal cannot wait.
bool is_renewal_urgent(const ImageSize& size, std::uint64_t indexes, std::uint64_t changes);

// Whether renewals at this age would take a small share of the time.
bool is_old_enough_to_renew(const ImageSize& size, std::uint64_t indexes,
                            std::chrono::microseconds age);

// It is urgent, or the image is old enough and the changes matter. More indexes never make one due
// sooner.
bool is_renewal_due(const ImageSize& size, std::uint64_t indexes, std::uint64_t changes,
                    std::chrono::microseconds age);

// Whether an index should take in its differences from the graph. `extra_work` is what they have
// cost this connection's searches.
bool is_refresh_due(const ImageSize& size, std::uint64_t differences, double extra_work);

// Whether they have cost more than a refresh would, so that the worker may not rest.
bool is_refresh_urgent(const ImageSize& size, double extra_work);

// The work that searches do without an index of their own before they get one.
double price_of_automatic_index(const ImageSize& size, std::uint64_t existing);

// How long a job is put off that has just taken `busy`. The prices above are estimates, and
// these hold on any machine.
std::chrono::milliseconds rest_after_refresh(std::chrono::milliseconds busy);
std::chrono::milliseconds rest_after_renewal(std::chrono::milliseconds busy, bool was_urgent);

}  // namespace pg_paths::store
