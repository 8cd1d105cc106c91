#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace pg_paths::bench {

using Vertex = std::uint32_t;  // a position in EdgeList::keys

struct Edge {
  Vertex source;
  Vertex target;
  std::int32_t cost;
};

// A graph as the benchmark holds it. An edge's id in its table is its position here, plus one.
struct EdgeList {
  std::string name;
  std::vector<std::int64_t> keys;
  std::vector<Edge> edges;
};

// Gives the same numbers with every standard library, which the standard distributions do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }

  std::int32_t between(std::int32_t least, std::int32_t most) {
    return least + static_cast<std::int32_t>(below(static_cast<std::size_t>(most - least) + 1));
  }

  // Between half and twice the value, and as often below it as above.
  std::int32_t around(std::int32_t value) {
    return below(2) == 0 ? between(value / 2, value) : between(value, 2 * value);
  }

 private:
  std::mt19937_64 engine_;
};

// Edges that come without a weight get one from 1 to this.
inline constexpr std::int32_t kMaxSocialCost = 100;

}  // namespace pg_paths::bench
