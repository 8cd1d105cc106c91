#include "support/oracle.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace pg_paths::test {
namespace {

using search::Measure;
using search::Mode;
using search::Objective;
using search::Pairing;
using search::Selector;

constexpr double kEndless = std::numeric_limits<double>::infinity();

std::int64_t thousandths(double cost) {
  return std::llround(cost * 1000);
}

// Lower is better.
std::int64_t cost_value(Measure measure, double cost) {
  if (std::isnan(cost)) return std::numeric_limits<std::int64_t>::min();
  return thousandths(measure == Measure::kMin ? -cost : cost);
}

// fmax and fmin pass over the NaN of the path of no edges.
double combine(Measure measure, double cost, double step) {
  if (measure == Measure::kSum) return cost + step;
  return measure == Measure::kMax ? std::fmax(cost, step) : std::fmin(cost, step);
}

constexpr int kNoEdge = -1;

double turn_cost(const Question& question, int earlier, int via, int later) {
  return question.turns && earlier != kNoEdge ? question.turns->cost(earlier, via, later) : 0;
}

// In thousandths. Null beyond the budget.
std::optional<std::int64_t> spend(const Question& question, std::int64_t spent, int edge) {
  if (!question.charges) return 0;
  const double charge = question.charges->at(edge);
  if (charge == kShut) return std::nullopt;
  spent += thousandths(charge);
  return spent <= thousandths(question.request.max_budget) ? std::optional(spent) : std::nullopt;
}

bool has(const std::vector<int>& values, int value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

bool asks_for_pair(const Question& question, int source, int target) {
  const Pairing unwanted = source == target ? Pairing::kDistinctEnds : Pairing::kSameEnds;
  return question.request.pairing != unwanted &&
         (!question.sources || has(*question.sources, source)) &&
         (!question.targets || has(*question.targets, target));
}

bool keeps_bounds(const search::Request& request, std::size_t hops, std::int64_t cost) {
  return hops >= request.min_hops && (!request.max_hops || hops <= *request.max_hops) &&
         (!request.max_cost || cost <= thousandths(*request.max_cost)) && request.max_budget >= 0;
}

bool orders_by_cost(const search::Request& request) {
  return request.selector != Selector::kAny && request.objective == Objective::kCost;
}

void tally_paths(const GraphSpec& graph, const Question& question, FoundPath& path, Tally& tally) {
  if (is_asked_for(question, path)) ++tally[{path.source, path.target}][value_of(question, path)];
  if (question.request.max_hops == path.moves.size()) return;
  for_each_extension(graph, question, path, [&] { tally_paths(graph, question, path, tally); });
}

// Floyd and Warshall's least costs of walks that have at least one hop.
std::vector<std::vector<double>> closure(const GraphSpec& graph) {
  const int n = graph.vertex_count;
  std::vector<std::vector<double>> least(n, std::vector<double>(n, kEndless));
  for (int from = 0; from < n; ++from) {
    for (const Move& move : moves_from(graph, from)) {
      least[from][move.to] =
          std::min(least[from][move.to], static_cast<double>(thousandths(move.cost)));
    }
  }
  for (int via = 0; via < n; ++via) {
    for (int from = 0; from < n; ++from) {
      for (int to = 0; to < n; ++to) {
        least[from][to] = std::min(least[from][to], least[from][via] + least[via][to]);
      }
    }
  }
  return least;
}

bool has_negative_cycle_on_a_route(const GraphSpec& graph, const Question& question) {
  const auto least = closure(graph);
  for (int via = 0; via < graph.vertex_count; ++via) {
    for (int source = 0; source < graph.vertex_count; ++source) {
      for (int target = 0; target < graph.vertex_count; ++target) {
        if (asks_for_pair(question, source, target) && least[via][via] < 0 &&
            least[source][via] != kEndless && least[via][target] != kEndless) {
          return true;
        }
      }
    }
  }
  return false;
}

// All that decides how a walk may go on, and what it will be worth.
struct WalkEnd {
  int vertex;
  int edge;            // the last, where there are turns
  std::int64_t spent;  // in thousandths
  std::int64_t value;  // of its cost; 0 where costs do not matter
  friend auto operator<=>(const WalkEnd&, const WalkEnd&) = default;
};

bool costs_matter(const search::Request& request) {
  return orders_by_cost(request) || request.max_cost;
}

std::vector<WalkEnd> walk_on(const GraphSpec& graph, const Question& question, const WalkEnd& end) {
  const Measure measure = question.request.measure;
  std::vector<WalkEnd> ends;
  for (const Move& move : moves_from(graph, end.vertex)) {
    const double turn = turn_cost(question, end.edge, end.vertex, move.edge);
    const std::optional<std::int64_t> spent = spend(question, end.spent, move.edge);
    if (turn == kShut || !spent) continue;
    const std::int64_t step = cost_value(measure, move.cost + turn);
    const std::int64_t value =
        measure == Measure::kSum ? end.value + step : std::max(end.value, step);
    ends.push_back({move.to, question.turns ? move.edge : kNoEdge, *spent,
                    costs_matter(question.request) ? value : 0});
  }
  return ends;
}

// Tells whether a walk has come to a cycle that it can go round any number of times, without
// changing its value or breaking a bound.
std::function<bool(const WalkEnd&)> free_cycle_test(const GraphSpec& graph,
                                                    const Question& question) {
  const search::Request& request = question.request;
  if (request.max_hops || (request.selector != Selector::kAny && !orders_by_cost(request))) {
    return [](const WalkEnd&) { return false; };
  }
  if (question.is_plain() && costs_matter(request)) {  // steps may cancel out
    return
        [least = closure(graph)](const WalkEnd& end) { return least[end.vertex][end.vertex] == 0; };
  }
  return [&](const WalkEnd& start) {
    std::set<WalkEnd> seen;
    for (std::vector<WalkEnd> open{start}; !open.empty();) {
      const std::vector<WalkEnd> ends = walk_on(graph, question, open.back());
      open.pop_back();
      for (const WalkEnd& end : ends) {
        const bool is_free = end.value == start.value && end.spent == start.spent;
        if (is_free && seen.insert(end).second) open.push_back(end);
      }
    }
    return seen.contains(start);
  };
}

// Walks are too many to list, so they are counted by their ends, one hop at a time.
void tally_walks(const GraphSpec& graph, const Question& question, int source, std::size_t horizon,
                 Tally& tally) {
  const search::Request& request = question.request;
  const auto is_on_free_cycle = free_cycle_test(graph, question);
  const std::int64_t start = cost_value(request.measure, empty_path(question, source).cost);
  std::map<WalkEnd, double> walks{{{source, kNoEdge, 0, start}, 1}};
  for (std::size_t hops = 0; hops <= horizon; ++hops) {
    decltype(walks) longer;
    for (const auto& [end, number] : walks) {
      const double count = number == kEndless || is_on_free_cycle(end) ? kEndless : number;
      if (asks_for_pair(question, source, end.vertex) && keeps_bounds(request, hops, end.value)) {
        const auto value = orders_by_cost(request) ? end.value : static_cast<std::int64_t>(hops);
        tally[{source, end.vertex}][value] += count;
      }
      for (const WalkEnd& next : walk_on(graph, question, end)) longer[next] += count;
    }
    walks = std::move(longer);
  }
}

Tally tally_candidates(const GraphSpec& graph, const Question& question, const Answer& answer) {
  // Cutting out a cycle makes a walk no worse, so the shortest one that is missing from an answer
  // is at most a cycle longer than one that is in it, or than the lower bound.
  std::size_t longest = question.request.min_hops;
  for (const FoundPath& path : answer.paths) longest = std::max(longest, path.moves.size());
  const std::size_t cycle = graph.vertex_count + (question.turns ? 2 * graph.edges.size() : 0);
  std::size_t horizon = longest + 3 * cycle;
  if (question.request.max_hops) horizon = *question.request.max_hops;

  Tally tally;
  for (int source = 0; source < graph.vertex_count; ++source) {
    if (!graph.contains(source) || (question.sources && !has(*question.sources, source))) continue;
    if (question.request.mode == Mode::kWalk) {
      tally_walks(graph, question, source, horizon, tally);
    } else {
      FoundPath path = empty_path(question, source);
      tally_paths(graph, question, path, tally);
    }
  }
  return tally;
}

bool lists_endless_group(const search::Request& request, const Tally& tally) {
  if (request.selector == Selector::kCheapest) return false;
  if (request.selector == Selector::kAny && request.count) return false;
  for (const auto& [pair, counts] : tally) {
    std::uint64_t groups = 0;
    for (const auto& [value, count] : counts) {
      if (request.count == groups++) break;
      if (count == kEndless) return true;
    }
  }
  return false;
}

bool is_candidate(const GraphSpec& graph, const Question& question, const FoundPath& path) {
  FoundPath rebuilt = empty_path(question, path.source);
  for (const Move& move : path.moves) {
    std::optional<FoundPath> longer;
    for_each_extension(graph, question, rebuilt, [&] {
      if (rebuilt.moves.back() == move) longer = rebuilt;
    });
    if (!longer) return false;
    rebuilt = std::move(*longer);
  }
  // The sum in path order, but that terms which cancel out leave nothing.
  const bool same_cost = std::isnan(rebuilt.cost)
                             ? std::isnan(path.cost)
                             : path.cost == (thousandths(rebuilt.cost) == 0 ? 0 : rebuilt.cost);
  return graph.contains(path.source) && rebuilt.target == path.target && same_cost &&
         is_asked_for(question, path);
}

// The values of a pair's paths in the answer, up to a number of them.
std::vector<std::int64_t> selected_values(const search::Request& request,
                                          const std::map<std::int64_t, double>& counts,
                                          std::size_t most) {
  const bool by_groups = request.selector == Selector::kCheapestGroups;
  if (request.count && !by_groups) most = std::min<std::uint64_t>(most, *request.count);
  std::vector<std::int64_t> values;
  std::uint64_t groups = 0;
  for (const auto& [value, count] : counts) {
    if (by_groups && request.count == groups++) break;
    const double room = static_cast<double>(most - values.size());
    values.insert(values.end(), static_cast<std::size_t>(std::min(count, room)), value);
  }
  return values;
}

}  // namespace

bool GraphSpec::contains(int vertex) const {
  return !has(closed_vertices, vertex);
}

std::vector<Move> moves_from(const GraphSpec& graph, int vertex) {
  std::vector<Move> moves;
  if (!graph.contains(vertex)) return moves;
  for (int i = 0; i < static_cast<int>(graph.edges.size()); ++i) {
    const EdgeSpec& edge = graph.edges[i];
    const bool forward = graph.direction != Direction::kInbound && edge.source == vertex &&
                         edge.cost.value_or(kShut) != kShut && graph.contains(edge.target);
    const bool reverse = graph.direction != Direction::kOutbound && edge.target == vertex &&
                         edge.reverse_cost.value_or(kShut) != kShut && graph.contains(edge.source);
    if (forward) moves.push_back({i, false, edge.target, *edge.cost});
    if (reverse && !forward) moves.push_back({i, true, edge.source, *edge.reverse_cost});
  }
  return moves;
}

void for_each_extension(const GraphSpec& graph, const Question& question, FoundPath& path,
                        const std::function<void()>& visit) {
  const int end = path.target;
  const double cost = path.cost;
  const int last = path.moves.empty() ? kNoEdge : path.moves.back().edge;
  std::int64_t spent = 0;
  for (const Move& move : path.moves) spent += spend(question, 0, move.edge).value_or(0);
  for (Move move : moves_from(graph, end)) {
    move.cost += turn_cost(question, last, end, move.edge);
    if (move.cost == kShut || !spend(question, spent, move.edge)) continue;
    path.moves.push_back(move);
    path.target = move.to;
    path.cost = combine(question.request.measure, cost, move.cost);
    if (keeps_mode(question.request.mode, path)) visit();
    path.moves.pop_back();
  }
  path.target = end;
  path.cost = cost;
}

FoundPath empty_path(const Question& question, int vertex) {
  const bool sums = question.request.measure == Measure::kSum;
  return {vertex, vertex, sums ? 0 : std::numeric_limits<double>::quiet_NaN(), {}, {}};
}

bool keeps_mode(Mode mode, const FoundPath& path) {
  if (mode == Mode::kWalk) return true;
  const std::vector<Move>& moves = path.moves;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const bool may_close = mode == Mode::kSimple && i + 1 == moves.size();
    if (mode != Mode::kTrail && !may_close && moves[i].to == path.source) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (mode == Mode::kTrail ? moves[i].edge == moves[j].edge : moves[i].to == moves[j].to) {
        return false;
      }
    }
  }
  return true;
}

bool is_asked_for(const Question& question, const FoundPath& path) {
  return asks_for_pair(question, path.source, path.target) &&
         keeps_bounds(question.request, path.moves.size(),
                      cost_value(question.request.measure, path.cost));
}

std::int64_t value_of(const Question& question, const FoundPath& path) {
  return orders_by_cost(question.request) ? cost_value(question.request.measure, path.cost)
                                          : static_cast<std::int64_t>(path.moves.size());
}

std::string find_selection_fault(const Question& question, const Tally& tally,
                                 const Answer& answer) {
  std::map<std::pair<int, int>, std::vector<std::int64_t>> found;
  for (const FoundPath& path : answer.paths) {
    found[{path.source, path.target}].push_back(value_of(question, path));
  }
  for (const auto& [pair, values] : found) {
    if (!tally.contains(pair)) return "a pair has no candidates";
  }
  const search::Request& request = question.request;
  for (const auto& [pair, counts] : tally) {
    const std::string name = std::to_string(pair.first) + " to " + std::to_string(pair.second);
    const std::vector<std::int64_t>& values = found[pair];
    const std::vector<std::int64_t> expected =
        selected_values(request, counts, values.size() + (answer.cut_short ? 0 : 1));
    if (values.size() < expected.size()) return "too few paths from " + name;
    if (values.size() > expected.size()) return "too many paths from " + name;
    if (request.selector != Selector::kAny && !request.costs_only && values != expected) {
      return "not the least paths, in order, from " + name;
    }
    if (orders_by_cost(request) && values != expected) return "not the least costs from " + name;
  }
  return {};
}

std::string find_fault(const GraphSpec& graph, const Question& question, const Answer& answer) {
  const search::Request& request = question.request;
  if (!request.costs_only) {
    std::set<std::pair<int, std::vector<Move>>> seen;
    for (const FoundPath& path : answer.paths) {
      if (!is_candidate(graph, question, path)) return "a path is no candidate";
      if (!seen.emplace(path.source, path.moves).second) return "a path comes twice";
    }
  }

  const bool negative = request.mode == Mode::kWalk && !request.max_hops && request.count != 0 &&
                        (orders_by_cost(request) || request.max_cost) &&
                        request.measure == Measure::kSum && request.max_budget >= 0 &&
                        has_negative_cycle_on_a_route(graph, question);
  if (negative && question.remembers())
    return answer.refused || answer.cut_short ? "" : "not refused";
  if (answer.refused) return "refused";
  const Tally tally = negative ? Tally() : tally_candidates(graph, question, answer);
  if (negative || lists_endless_group(request, tally)) {
    return answer.no_finite_answer || answer.cut_short ? "" : "there is no finite answer";
  }
  if (answer.no_finite_answer) return "there is a finite answer";
  return find_selection_fault(question, tally, answer);
}

}  // namespace pg_paths::test
