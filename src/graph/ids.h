#pragma once

#include <cstdint>
#include <limits>

namespace pg_paths::graph {

// Vertices and edges are numbered densely from zero.
enum class VertexId : std::uint32_t {};
enum class EdgeId : std::uint32_t {};

// An edge together with the way it is walked: source to target, or reversed.
enum class Step : std::uint32_t {};

inline constexpr VertexId kNoVertex{std::numeric_limits<std::uint32_t>::max()};

// The most vertices, and the most edges, that a graph can have.
inline constexpr std::uint32_t kMaxCount = std::numeric_limits<std::int32_t>::max();

constexpr std::uint32_t index(VertexId vertex) {
  return static_cast<std::uint32_t>(vertex);
}
constexpr std::uint32_t index(EdgeId edge) {
  return static_cast<std::uint32_t>(edge);
}
constexpr std::uint32_t index(Step step) {
  return static_cast<std::uint32_t>(step);
}

constexpr Step make_step(EdgeId edge, bool reversed) {
  return Step{index(edge) * 2 + (reversed ? 1U : 0U)};
}
constexpr EdgeId edge_of(Step step) {
  return EdgeId{index(step) / 2};
}
constexpr bool is_reversed(Step step) {
  return (index(step) & 1U) != 0;
}
constexpr Step opposite(Step step) {
  return Step{index(step) ^ 1U};
}

}  // namespace pg_paths::graph
