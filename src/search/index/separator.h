#pragma once

// Finds few vertices whose removal splits a graph into parts of like size.
//
// The vertices are lined up along an axis, and a maximum flow of one unit a vertex gives the least
// cut between the two ends of the line (Inertial Flow: Schild and Sommer, 2015). There are no
// coordinates, so an axis is a difference of breadth-first distances from far-apart vertices.

#include <array>
#include <cstdint>
#include <span>

#include "search/index/skeleton.h"

namespace pg_paths::search {

class SeparatorSearch {
 public:
  // For graphs of up to that many vertices.
  SeparatorSearch(std::uint32_t most_vertices, Context& context);

  // `cell` is connected and numbered breadth-first. The result is empty only if every cut that was
  // tried has more than `most` vertices, and is valid until the next call.
  std::span<const std::uint32_t> run(const Skeleton& cell, std::uint32_t most);

 private:
  // The flow enters a vertex at gate 2 * vertex, and leaves at the next.
  using Gate = std::uint32_t;

  struct Visit {
    std::uint32_t round;
    Gate parent;
    Gate root;
  };

  std::uint32_t measure_distances(std::uint32_t root, Array<std::int32_t>& distances);
  std::uint32_t farthest_from_both(const Array<std::int32_t>& a, const Array<std::int32_t>& b);
  void line_up(std::int32_t along_first, std::int32_t along_second);
  void cut_across_line();
  std::uint32_t augment(std::uint32_t end_size);
  void send_flow(Gate last);
  void consider_cut(std::uint32_t size);

  Context& context_;
  const Skeleton* cell_ = nullptr;
  std::uint32_t size_ = 0;
  std::uint32_t most_ = 0;
  std::array<Array<std::int32_t>, 4> distances_;  // from the two ends of two axes
  Array<std::uint32_t> counts_;
  Array<std::uint32_t> line_;
  Array<std::uint32_t> places_;   // in the line, by vertex
  Array<std::uint32_t> feeders_;  // by vertex: where its unit of flow comes from
  Array<Visit> visits_;           // by gate
  Array<Gate> queue_;
  std::uint32_t queued_ = 0;
  std::uint32_t round_ = 0;
  Vector<std::uint32_t> best_;
  double best_ratio_ = 0;  // of its size to that of the smaller part
};

}  // namespace pg_paths::search
