#include "support/test_graph.h"

#include <sstream>
#include <stdexcept>
#include <utility>

#include "search/core/turns.h"
#include "search/find_matches.h"
#include "search/find_paths.h"

namespace pg_paths::test {
namespace {

using graph::Side;
using graph::VertexId;

graph::Topology build_topology(const GraphSpec& spec, Context& context) {
  Array<VertexId> sources(context.memory());
  Array<VertexId> targets(context.memory());
  for (const EdgeSpec& edge : spec.edges) {
    sources.push_back(static_cast<VertexId>(edge.source));
    targets.push_back(static_cast<VertexId>(edge.target));
  }
  return graph::Topology(
      graph::Topology::build(spec.vertex_count, std::move(sources), targets, context));
}

graph::ViewParts build_parts(const GraphSpec& spec, const graph::Topology& topology,
                             Context& context) {
  graph::LayerBuilder builder(
      spec.weighted ? graph::CostsPerEdge::kTwo : graph::CostsPerEdge::kNone, context);
  for (std::uint32_t i = 0; i < spec.edges.size(); ++i) {
    builder.set(graph::EdgeId{i}, {spec.edges[i].cost, spec.edges[i].reverse_cost});
  }
  for (const int vertex : spec.closed_vertices) builder.closed_vertices().set(vertex);
  if (!spec.closed_vertices.empty()) builder.closed_vertices().cover(spec.vertex_count);
  const graph::Layer layer = std::move(builder).finish(topology);
  const std::array walks{graph::Walk::kForward, graph::Walk::kReverse, graph::Walk::kBoth};
  return {walks.at(static_cast<std::size_t>(spec.direction)), spec.weighted, layer, layer};
}

// `next` adds a path to the answer, or returns false.
template <typename Next>
Answer collect(std::size_t limit, Next next) {
  Answer answer;
  try {
    while (answer.paths.size() < limit && next(answer.paths)) {
    }
  } catch (const Error& error) {
    answer.no_finite_answer = error.state() == sqlstate::kDataException;
    answer.refused = error.state() == sqlstate::kFeatureNotSupported;
    if (!answer.no_finite_answer && !answer.refused) throw;
  }
  answer.cut_short = answer.paths.size() == limit;
  return answer;
}

}  // namespace

Sketch::Sketch(std::string_view edges) {
  std::istringstream list{std::string(edges)};
  for (std::string item; std::getline(list, item, ',');) {
    std::string ends;
    std::string cost = "1";
    std::istringstream(item) >> ends >> cost;
    const std::size_t link = ends.find_first_of(">-");
    if (ends.at(link) == '-') spec.direction = Direction::kAny;
    add(ends.substr(0, link), ends.substr(link + 1), std::stod(cost));
  }
}

int Sketch::vertex(const std::string& name) {
  const auto [found, added] = numbers_.emplace(name, spec.vertex_count);
  if (added) {
    names_.push_back(name);
    ++spec.vertex_count;
  }
  return found->second;
}

void Sketch::add(const std::string& source, const std::string& target, double cost) {
  spec.edges.push_back({vertex(source), vertex(target), cost});
}

std::string Sketch::route(const FoundPath& path) const {
  std::string text = names_[path.source];
  for (const Move& move : path.moves) text.append(",").append(names_[move.to]);
  return text;
}

struct TestGraphs::Stored {
  Stored(const GraphSpec& spec, Context& context)
      : topology(build_topology(spec, context)),
        overlay(topology, context.memory()),
        view(overlay, build_parts(spec, topology, context), context.memory()) {
    view.check_costs(true, context);
  }

  graph::Topology topology;
  graph::Overlay overlay;
  graph::View view;
};

class TestGraphs::Lazy final : public graph::Graph {
 public:
  Lazy(TestGraphs& owner, graph::Graph& whole) : owner_(owner), whole_(whole) {}

  std::uint32_t vertex_count() const override {
    return static_cast<std::uint32_t>(owner_.vertices_.size());
  }
  bool contains(VertexId vertex) override { return whole_.contains(original(vertex)); }
  std::uint32_t degree_hint(Side, VertexId) const override { return 1; }
  graph::CostRange cost_range() const override { return whole_.cost_range(); }
  bool is_lazy() const override { return true; }

  void prefetch(Side side, std::span<const VertexId> vertices) override {
    const std::size_t before = owner_.lists_read;
    for (const VertexId vertex : vertices) read(side, vertex);
    if (owner_.lists_read > before) ++owner_.round_trips;
  }

  graph::Arcs arcs(Side side, VertexId vertex) override {
    prefetch(side, {&vertex, 1});
    const List& list = lists_.at({side, vertex});
    graph::Arcs arcs;
    arcs.arcs = list.arcs.data();
    arcs.costs = list.costs.data();
    arcs.size = static_cast<std::uint32_t>(list.arcs.size());
    arcs.side = side;
    return arcs;
  }

 private:
  struct List {
    std::vector<graph::Arc> arcs;
    std::vector<double> costs;
  };

  VertexId original(VertexId vertex) const {
    return static_cast<VertexId>(owner_.vertex_of(vertex));
  }

  void read(Side side, VertexId vertex) {
    const auto [entry, added] = lists_.try_emplace({side, vertex});
    if (!added) return;
    ++owner_.lists_read;
    const graph::Arcs arcs = whole_.arcs(side, original(vertex));
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      const VertexId neighbour = owner_.id_of(static_cast<int>(arcs.neighbour(i)));
      entry->second.arcs.push_back({neighbour, arcs.arcs[i].away});
      entry->second.costs.push_back(arcs.cost(i));
    }
  }

  TestGraphs& owner_;
  graph::Graph& whole_;
  std::map<std::pair<Side, VertexId>, List> lists_;
};

class TestGraphs::SpecifiedTurns final : public search::Turns {
 public:
  SpecifiedTurns(TestGraphs& owner, TurnSpec spec) : owner_(owner), spec_(std::move(spec)) {
    using Timing = TurnSpec::Timing;
    if (spec_.timing == Timing::kNone || !owner.tells_order) return;
    order_.exact_below = owner.order_is_exact ? kShut : 0;
    order_.is_descending = owner.order_descends;
    order_.departures = times(&TurnSpec::Leg::departure);
    graph::Graph* const arrivals = times(&TurnSpec::Leg::arrival);
    order_.earliest = {arrivals, 0, spec_.timing == Timing::kAfter};
    if (spec_.timing == Timing::kShortWait) {
      order_.latest = {arrivals, 3 * unit(), true};
    } else if (spec_.has_only_timing()) {
      order_.certain = order_.earliest;
      if (spec_.timing == Timing::kChangeTime) order_.certain.offset = 2 * unit();
    }
  }

  double cost(graph::Step earlier, VertexId via, graph::Step later) override {
    ++owner_.turns_judged;
    return spec_.cost(static_cast<int>(edge_of(earlier)), owner_.vertex_of(via),
                      static_cast<int>(edge_of(later)));
  }
  bool has_weights() const override { return spec_.has_weights(); }
  search::TurnOrder order() const override { return order_; }

 private:
  // Tenths do not add up exactly.
  double unit() const { return owner_.order_is_exact ? 1 : 0.1; }

  graph::Graph* times(std::optional<int> TurnSpec::Leg::*time) {
    return &owner_.add_values([&](int edge) {
      const std::optional<int>& value = spec_.legs[edge].*time;
      return value ? *value * (owner_.order_descends ? -unit() : unit()) : kShut;
    });
  }

  TestGraphs& owner_;
  TurnSpec spec_;
  search::TurnOrder order_;
};

TestGraphs::TestGraphs(bool lazy) : lazy_(lazy) {}

TestGraphs::TestGraphs(const GraphSpec& spec, bool lazy) : lazy_(lazy) {
  add(spec);
}

TestGraphs::~TestGraphs() = default;

graph::Graph& TestGraphs::add_values(const std::function<double(int)>& value_of_edge) {
  GraphSpec spec{first_.vertex_count, first_.edges, Direction::kAny, true, {}};
  for (int i = 0; i < static_cast<int>(spec.edges.size()); ++i) {
    spec.edges[i].cost = spec.edges[i].reverse_cost = value_of_edge(i);
  }
  return add(spec);
}

graph::Graph& TestGraphs::add(const GraphSpec& spec) {
  if (graphs_.empty()) first_ = spec;
  graph::Graph* graph = &stored_.emplace_back(std::make_unique<Stored>(spec, context_))->view;
  if (lazy_) graph = lazy_graphs_.emplace_back(std::make_unique<Lazy>(*this, *graph)).get();
  return *graphs_.emplace_back(graph);
}

VertexId TestGraphs::id_of(int vertex) {
  if (!lazy_) return static_cast<VertexId>(vertex);
  const auto [found, added] = ids_.emplace(vertex, static_cast<VertexId>(vertices_.size()));
  if (added) vertices_.push_back(vertex);
  return found->second;
}

int TestGraphs::vertex_of(VertexId id) const {
  return lazy_ ? vertices_.at(index(id)) : static_cast<int>(id);
}

FoundPath TestGraphs::translate(const search::Path& path) const {
  FoundPath found{vertex_of(path.source), vertex_of(path.target), path.cost, {}, {}};
  for (const search::Hop& hop : path.hops) {
    found.moves.push_back(
        {static_cast<int>(edge_of(hop.step)), is_reversed(hop.step), vertex_of(hop.to), hop.cost});
  }
  return found;
}

search::Request TestGraphs::request_for(const Question& question) {
  const auto ends = [&](const std::optional<std::vector<int>>& vertices) -> search::Ends {
    if (!vertices) return std::nullopt;
    std::vector<VertexId>& ids = ends_.emplace_back();
    for (const int vertex : *vertices) ids.push_back(id_of(vertex));
    return ids;
  };
  search::Request request = question.request;
  request.sources = ends(question.sources);
  request.targets = ends(question.targets);
  if (question.charges)
    request.budget = &add_values([&](int edge) { return question.charges->at(edge); });
  if (question.turns) {
    request.turns =
        turns_.emplace_back(std::make_unique<SpecifiedTurns>(*this, *question.turns)).get();
  }
  return request;
}

Answer TestGraphs::ask(const Question& question, Context& context, std::size_t limit) {
  const auto paths = search::find_paths(*graphs_.at(0), request_for(question), context, statistics);
  return collect(limit, [&](std::vector<FoundPath>& found) {
    const search::Path* path = paths->next();
    if (path != nullptr) found.push_back(translate(*path));
    return path != nullptr;
  });
}

Answer TestGraphs::match(const search::Pattern& pattern, const Question& question, Context& context,
                         std::size_t limit) {
  const auto matches =
      search::find_matches(*graphs_.at(0), pattern, request_for(question), context, statistics);
  return collect(limit, [&](std::vector<FoundPath>& found) {
    const search::Match* match = matches->next();
    if (match == nullptr) return false;
    FoundPath& path = found.emplace_back(translate(match->path));
    for (const search::Binding binding : match->bindings) {
      path.bindings.emplace_back(static_cast<int>(binding.element), binding.position);
    }
    return true;
  });
}

}  // namespace pg_paths::test
