#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <tuple>
#include <vector>

#include "graph/key_index.h"
#include "graph/locality.h"
#include "graph/row_index.h"
#include "graph/view.h"

namespace pg_paths::graph {
namespace {

struct Edge {
  EdgeEnds ends;
  double cost;
};

using Listed = std::multiset<std::tuple<VertexId, Step, double>>;

Listed open_arcs(const Arcs& arcs) {
  Listed listed;
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    if (arcs.cost(i) != kClosed) listed.emplace(arcs.neighbour(i), arcs.step(i), arcs.cost(i));
  }
  return listed;
}

Listed expected_arcs(const std::map<EdgeId, Edge>& edges, Walk walk, Side side, VertexId vertex) {
  Listed listed;
  for (const auto& [id, edge] : edges) {
    for (const bool reversed : {false, true}) {
      const bool is_second_loop = reversed && edge.ends.source == edge.ends.target;
      if (walk == Walk::kBoth ? is_second_loop : reversed != (walk == Walk::kReverse)) continue;
      const bool leaves_source = reversed == (side == Side::kBackward);
      if ((leaves_source ? edge.ends.source : edge.ends.target) != vertex) continue;
      listed.emplace(leaves_source ? edge.ends.target : edge.ends.source, make_step(id, reversed),
                     edge.cost);
    }
  }
  return listed;
}

TEST(View, ListsTheEdgesThatAreLeftAfterEachChange) {
  constexpr std::uint32_t kStoredVertices = 5;
  std::mt19937 random(1);
  const auto draw = [&](std::uint32_t vertices) {
    const auto vertex = [&] { return VertexId{static_cast<std::uint32_t>(random() % vertices)}; };
    return Edge{{vertex(), vertex()}, static_cast<double>(random() % 9)};
  };
  for (const Walk walk : {Walk::kForward, Walk::kReverse, Walk::kBoth}) {
    Context context;
    std::map<EdgeId, Edge> edges;
    Array<VertexId> sources(context.memory());
    Array<VertexId> targets(context.memory());
    LayerBuilder builder(CostsPerEdge::kOne, context);
    for (std::uint32_t i = 0; i < 20; ++i) {
      const Edge edge = edges[EdgeId{i}] = draw(kStoredVertices);
      sources.push_back(edge.ends.source);
      targets.push_back(edge.ends.target);
      builder.set(EdgeId{i}, {edge.cost, edge.cost});
    }
    const Topology topology(Topology::build(kStoredVertices, std::move(sources), targets, context));
    const Layer layer = std::move(builder).finish(topology);
    Overlay overlay(topology, context.memory());
    View view(overlay, {walk, true, layer, layer}, context.memory());

    for (int change = 0; change < 100; ++change) {
      Edge edge = draw(kStoredVertices + 3);
      if (change % 2 == 0) {
        const auto removed = std::next(edges.begin(), static_cast<int>(random() % edges.size()));
        edge = removed->second;
        overlay.remove_edge(removed->first);
        edges.erase(removed);
      } else {
        const EdgeId added = overlay.add_edge(edge.ends);
        view.set_costs(added, {edge.cost, edge.cost});
        edges[added] = edge;
      }
      view.forget_lists(edge.ends.source);
      view.forget_lists(edge.ends.target);
      for (std::uint32_t vertex = 0; vertex < view.vertex_count(); ++vertex) {
        for (const Side side : {Side::kForward, Side::kBackward}) {
          ASSERT_EQ(open_arcs(view.arcs(side, VertexId{vertex})),
                    expected_arcs(edges, walk, side, VertexId{vertex}));
        }
      }
    }
  }
}

TEST(RowIndex, FindsRowsInAnyOrderOfReading) {
  std::mt19937 random(2);
  std::vector<RowAddress> addresses;
  for (std::uint32_t block = 0; block < 30; ++block) {
    for (std::uint16_t offset = 2; offset < 20; offset += 2) {
      addresses.push_back({{block % 2, 7, block}, offset});
    }
  }
  std::shuffle(addresses.begin() + 100, addresses.end(), random);
  Context context;
  RowIndexBuilder builder(context);
  for (const RowAddress& address : addresses) builder.add(address);
  Sections sections;
  std::move(builder).finish(sections);
  SectionReader reader(sections);
  const RowIndex rows(reader);

  std::vector<std::uint32_t> order(addresses.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.begin() + 50, random);
  RowIndex::Cursor cursor;
  for (const std::uint32_t row : order) {
    RowAddress absent = addresses[row];
    ++absent.offset;
    EXPECT_EQ(rows.find(absent, cursor), std::nullopt);
    EXPECT_EQ(rows.find(addresses[row], cursor), row);
    EXPECT_EQ(rows.address(row), addresses[row]);
  }
}

TEST(KeyIndex, TellsApartKeysWithOneHash) {
  const auto hash = [](std::uint32_t key) { return ~0U - key / 3 * 40000000; };
  Context context;
  KeyIndexBuilder builder(context);
  for (std::uint32_t key = 0; key < 300; ++key) builder.add(hash(key), key);
  for (std::uint32_t key = 0; key < 310; ++key) {
    const auto found = builder.index().find(hash(key), [&](std::uint32_t i) { return i == key; });
    EXPECT_EQ(found, key < 300 ? std::optional(key) : std::nullopt);
  }
}

TEST(Locality, BringsTheNeighboursOfAShuffledChainTogether) {
  constexpr std::uint32_t kVertices = 20000;
  std::vector<std::uint32_t> chain(kVertices);
  std::iota(chain.begin(), chain.end(), 0);
  std::shuffle(chain.begin(), chain.end(), std::mt19937(3));
  Context context;
  Array<VertexId> sources(context.memory());
  Array<VertexId> targets(context.memory());
  for (std::uint32_t i = 1; i < kVertices; ++i) {
    sources.push_back(VertexId{chain[i - 1]});
    targets.push_back(VertexId{chain[i]});
  }
  const Array<VertexId> new_ids = number_for_locality(kVertices, sources, targets, context);
  ASSERT_EQ(std::set<VertexId>(new_ids.begin(), new_ids.end()).size(), kVertices);
  // A breadth-first search of a chain has at most two vertices at each distance.
  for (std::uint32_t i = 1; i < kVertices; ++i) {
    const auto [low, high] = std::minmax({index(new_ids[chain[i - 1]]), index(new_ids[chain[i]])});
    ASSERT_LE(high - low, 2U);
  }
}

}  // namespace
}  // namespace pg_paths::graph
