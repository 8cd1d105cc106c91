#include "support/random_search.h"

#include <rapidcheck.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <sstream>

namespace pg_paths::test {
namespace {

using search::Mode;

int setting(const char* name, int fallback) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoi(value) : fallback;
}

// Negative costs are halves, which cancel without rounding.
std::optional<double> draw_cost(Weights weights) {
  if (one_in(16)) return std::nullopt;
  if (weights == Weights::kNone) return 1;
  if (one_in(24)) return kShut;
  if (weights == Weights::kWhole) return draw(0, 4);
  if (weights == Weights::kDecimal) return draw(0, 7) / 10.0;
  if (weights == Weights::kManyNegative) return draw(-4, 4) / 2.0;
  return one_in(6) ? -draw(1, 2) : draw(0, 8) / 2.0;
}

// Mostly differences of heights in tenths, so that many cycles cost exactly 0, but not in binary.
void give_slopes(GraphSpec& graph) {
  std::vector<int> heights(graph.vertex_count);
  for (int& height : heights) height = one_in(2) ? draw(0, 3) : draw(0, 99);
  for (EdgeSpec& edge : graph.edges) {
    const int rise = heights[edge.target] - heights[edge.source];
    const int friction = one_in(4) ? draw(1, 3) : 0;
    if (edge.cost) edge.cost = (friction + rise) / 10.0;
    if (edge.reverse_cost) edge.reverse_cost = (friction - rise) / 10.0;
  }
}

std::optional<std::vector<int>> draw_ends(int vertex_count) {
  if (one_in(5)) return std::nullopt;
  std::vector<int> ends(one_in(3) ? draw(0, 5) : 1);
  for (int& end : ends) end = draw(0, vertex_count - 1);
  return ends;
}

TurnSpec draw_turns(const GraphSpec& graph, bool may_weigh) {
  const int edge_count = static_cast<int>(graph.edges.size());
  TurnSpec turns;
  if (one_in(2)) {
    turns.timing = static_cast<TurnSpec::Timing>(draw(1, 4));
    turns.legs.resize(edge_count);
    for (TurnSpec::Leg& leg : turns.legs) {
      const int departure = draw(0, 5);
      if (!one_in(20)) leg.departure = departure;
      if (!one_in(20)) leg.arrival = departure + draw(-3, 1);
      leg.trip = draw(0, 1);
    }
    if (!one_in(4)) return turns;
  }
  const bool weighs = may_weigh && one_in(2);
  for (int i = draw(0, edge_count * edge_count / 2); i > 0; --i) {
    const std::pair edges{draw(0, edge_count - 1), draw(0, edge_count - 1)};
    turns.listed[edges] = weighs && !one_in(3) ? draw(0, 6) / 2.0 : kShut;
  }
  if (one_in(8)) turns.closed_via = draw(0, graph.vertex_count - 1);
  return turns;
}

}  // namespace

std::string check_property(int cases, const std::function<std::string()>& property) {
  rc::detail::TestParams parameters;
  parameters.seed = setting("PG_PATHS_SEED", 1);
  parameters.maxSuccess = setting("PG_PATHS_CASES", cases);
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] {
        const std::string fault = property();
        if (!fault.empty()) RC_FAIL(fault);
      },
      rc::detail::TestMetadata(), parameters);
  if (result.is<rc::detail::SuccessResult>()) return {};
  rc::detail::FailureResult failure;
  if (result.match(failure)) return failure.description;
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  return message.str();
}

int draw(int least, int most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

bool one_in(int chances) {
  return draw(1, chances) == chances;
}

Weights draw_weights() {
  return static_cast<Weights>(draw(0, 5));
}

GraphSpec draw_graph(int most_vertices, int most_edges, Weights weights) {
  GraphSpec graph;
  graph.vertex_count = std::max(draw(1, most_vertices), draw(1, most_vertices));
  graph.edges.resize(std::max(draw(0, most_edges), draw(0, most_edges)));
  for (EdgeSpec& edge : graph.edges) {
    edge.source = draw(0, graph.vertex_count - 1);
    edge.target = draw(0, graph.vertex_count - 1);
  }
  return draw_variant(std::move(graph), weights);
}

GraphSpec draw_variant(GraphSpec graph, Weights weights) {
  graph.direction = static_cast<Direction>(draw(0, 2));
  graph.weighted = weights != Weights::kNone;
  const bool two_costs = one_in(3);
  for (EdgeSpec& edge : graph.edges) {
    edge.cost = draw_cost(weights);
    edge.reverse_cost = two_costs && edge.source != edge.target ? draw_cost(weights) : edge.cost;
  }
  if (weights == Weights::kSlopes) give_slopes(graph);
  graph.closed_vertices.clear();
  if (one_in(5)) graph.closed_vertices.push_back(draw(0, graph.vertex_count - 1));
  return graph;
}

Question draw_question(int vertex_count) {
  Question question{draw_ends(vertex_count), draw_ends(vertex_count), {}};
  search::Request& request = question.request;
  if (one_in(4)) request.pairing = static_cast<search::Pairing>(draw(1, 2));
  request.mode = static_cast<Mode>(draw(0, 3));
  if (one_in(2)) request.min_hops = one_in(2) ? 1 : draw(2, 5);
  if (one_in(2)) request.max_hops = request.min_hops + draw(0, 4);
  if (one_in(3)) request.max_cost = one_in(2) ? draw(-2, 8) : draw(0, 20) / 10.0;
  request.selector = static_cast<search::Selector>(draw(0, 2));
  if (one_in(request.selector == search::Selector::kAny ? 2 : 5)) {
    request.count = std::nullopt;
  } else if (one_in(2)) {
    request.count = draw(0, 6);
  }
  if (one_in(4)) request.objective = search::Objective::kHops;
  return question;
}

void draw_memory(const GraphSpec& graph, Question& question) {
  search::Request& request = question.request;
  const int parts = draw(1, 7);
  if ((parts & 1) != 0 && (parts == 1 || one_in(2))) {
    request.measure = static_cast<search::Measure>(draw(1, 2));
  }
  if (request.measure == search::Measure::kMin) request.max_cost = std::nullopt;
  if ((parts & 2) != 0)
    question.turns = draw_turns(graph, request.measure == search::Measure::kSum);
  if ((parts & 4) != 0) {
    const double unit = one_in(3) ? 10 : 1;
    std::vector<double>& charges = question.charges.emplace(graph.edges.size());
    for (double& charge : charges) charge = one_in(30) ? kShut : draw(0, 3) / unit;
    request.max_budget = one_in(40) ? -1 : draw(0, 8) / unit;
  }
}

void add_memory(SearchCase& drawn) {
  search::Request& request = drawn.question.request;
  draw_memory(drawn.graph, drawn.question);
  // The oracle counts endless walks by their states, which must be few, and whose sums must not
  // fall.
  const bool sums_fall =
      request.measure == search::Measure::kSum &&
      std::any_of(drawn.graph.edges.begin(), drawn.graph.edges.end(), [](const EdgeSpec& edge) {
        return edge.cost.value_or(0) < 0 || edge.reverse_cost.value_or(0) < 0;
      });
  const bool lists_ties = request.selector != search::Selector::kCheapest;
  if (request.mode == Mode::kWalk && !request.max_hops &&
      (drawn.graph.edges.size() > 5 || (sums_fall && lists_ties))) {
    request.max_hops = request.min_hops + 4;
  }
}

SearchCase draw_search_case() {
  const bool large = one_in(4);
  SearchCase drawn{draw_graph(large ? 12 : 5, large ? 20 : 7, draw_weights()), {}};
  drawn.question = draw_question(drawn.graph.vertex_count);
  search::Request& request = drawn.question.request;
  if (large && request.mode == Mode::kTrail) {
    drawn.graph.edges.resize(std::min<std::size_t>(drawn.graph.edges.size(), 8));
  }
  if (large && request.mode == Mode::kWalk && !request.max_hops) {
    request.max_hops = request.min_hops + 4;
  }
  request.costs_only = request.selector == search::Selector::kCheapest && request.count == 1 &&
                       request.objective == search::Objective::kCost && one_in(3);
  return drawn;
}

}  // namespace pg_paths::test
