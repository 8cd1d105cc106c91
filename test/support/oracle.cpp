#include "support/oracle.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace pg_paths::test {
namespace {

using search::Mode;
using search::Objective;
using search::Pairing;
using search::Selector;

constexpr double kEndless = std::numeric_limits<double>::infinity();

std::int64_t thousandths(double cost) {
  return std::llround(cost * 1000);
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
         (!request.max_cost || cost <= thousandths(*request.max_cost));
}

bool orders_by_cost(const search::Request& request) {
  return request.selector != Selector::kAny && request.objective == Objective::kCost;
}

void tally_paths(const GraphSpec& graph, const Question& question, FoundPath& path, Tally& tally) {
  if (is_asked_for(question, path)) ++tally[{path.source, path.target}][value_of(question, path)];
  for_each_extension(graph, question.request.mode, path,
                     [&] { tally_paths(graph, question, path, tally); });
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

// The vertices on a cycle that a walk can go round any number of times without changing its value
// or breaking a bound.
std::vector<bool> on_free_cycles(const GraphSpec& graph, const search::Request& request) {
  std::vector<bool> result(graph.vertex_count);
  if (request.max_hops || (request.selector != Selector::kAny && !orders_by_cost(request))) {
    return result;
  }
  const bool costs_matter = orders_by_cost(request) || request.max_cost;
  const auto least = closure(graph);
  for (int v = 0; v < graph.vertex_count; ++v) {
    result[v] = costs_matter ? least[v][v] == 0 : least[v][v] != kEndless;
  }
  return result;
}

// Walks are too many to list, so they are counted by end and cost, one hop at a time.
void tally_walks(const GraphSpec& graph, const Question& question, int source, std::size_t horizon,
                 Tally& tally) {
  const search::Request& request = question.request;
  const std::vector<bool> endless = on_free_cycles(graph, request);
  const bool costs_matter = orders_by_cost(request) || request.max_cost;
  std::map<std::pair<int, std::int64_t>, double> walks{{{source, 0}, 1}};
  for (std::size_t hops = 0; hops <= horizon; ++hops) {
    decltype(walks) longer;
    for (const auto& [state, number] : walks) {
      const auto [end, cost] = state;
      const double count = endless[end] ? kEndless : number;
      if (asks_for_pair(question, source, end) && keeps_bounds(request, hops, cost)) {
        const auto value = orders_by_cost(request) ? cost : static_cast<std::int64_t>(hops);
        tally[{source, end}][value] += count;
      }
      for (const Move& move : moves_from(graph, end)) {
        longer[{move.to, costs_matter ? cost + thousandths(move.cost) : 0}] += count;
      }
    }
    walks = std::move(longer);
  }
}

Tally tally_candidates(const GraphSpec& graph, const Question& question, const Answer& answer) {
  // Cutting out a cycle makes a walk no worse, so the shortest one that is missing from an answer
  // is at most a cycle longer than one that is in it, or than the lower bound.
  std::size_t longest = question.request.min_hops;
  for (const FoundPath& path : answer.paths) longest = std::max(longest, path.moves.size());
  std::size_t horizon = longest + std::size_t{3} * graph.vertex_count;
  if (question.request.max_hops) horizon = *question.request.max_hops;

  Tally tally;
  for (int source = 0; source < graph.vertex_count; ++source) {
    if (!graph.contains(source) || (question.sources && !has(*question.sources, source))) continue;
    if (question.request.mode == Mode::kWalk) {
      tally_walks(graph, question, source, horizon, tally);
    } else {
      FoundPath path{source, source, 0, {}, {}};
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
  int end = path.source;
  double cost = 0;
  for (const Move& move : path.moves) {
    const std::vector<Move> moves = moves_from(graph, end);
    if (std::find(moves.begin(), moves.end(), move) == moves.end()) return false;
    end = move.to;
    cost += move.cost;
  }
  return graph.contains(path.source) && end == path.target && cost == path.cost &&
         keeps_mode(question.request.mode, path) && is_asked_for(question, path);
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

void for_each_extension(const GraphSpec& graph, Mode mode, FoundPath& path,
                        const std::function<void()>& visit) {
  const int end = path.target;
  const double cost = path.cost;
  for (const Move& move : moves_from(graph, end)) {
    path.moves.push_back(move);
    path.target = move.to;
    path.cost = cost + move.cost;
    if (keeps_mode(mode, path)) visit();
    path.moves.pop_back();
  }
  path.target = end;
  path.cost = cost;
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
         keeps_bounds(question.request, path.moves.size(), thousandths(path.cost));
}

std::int64_t value_of(const Question& question, const FoundPath& path) {
  return orders_by_cost(question.request) ? thousandths(path.cost)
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
                        has_negative_cycle_on_a_route(graph, question);
  const Tally tally = negative ? Tally() : tally_candidates(graph, question, answer);
  if (negative || lists_endless_group(request, tally)) {
    return answer.no_finite_answer || answer.cut_short ? "" : "there is no finite answer";
  }
  if (answer.no_finite_answer) return "there is a finite answer";
  return find_selection_fault(question, tally, answer);
}

}  // namespace pg_paths::test
