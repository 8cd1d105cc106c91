#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "search/core/request.h"
#include "support/turn_spec.h"

// Judges the answer to a path query by brute force. It shares no code with the searches, and counts
// in thousandths so that it has no rounding: costs must be multiples of 0.001.
namespace pg_paths::test {

inline constexpr double kShut = std::numeric_limits<double>::infinity();

enum class Direction : std::uint8_t { kOutbound, kInbound, kAny };

struct EdgeSpec {
  int source;
  int target;
  std::optional<double> cost = 1;  // null is filtered out; kShut is closed by its weight
  std::optional<double> reverse_cost = cost;
};

// Edges are numbered by position.
struct GraphSpec {
  int vertex_count = 0;
  std::vector<EdgeSpec> edges;
  Direction direction = Direction::kOutbound;
  bool weighted = true;  // otherwise each cost that is not null must be 1
  std::vector<int> closed_vertices;

  bool contains(int vertex) const;
};

struct Question {
  std::optional<std::vector<int>> sources;
  std::optional<std::vector<int>> targets;
  search::Request request;  // all but its ends, turns and budget
  std::optional<TurnSpec> turns{};
  std::optional<std::vector<double>> charges{};  // what each edge takes of the budget

  bool remembers() const { return turns || charges; }
  bool is_plain() const { return !remembers() && request.measure == search::Measure::kSum; }
};

struct Move {
  int edge;
  bool reversed;
  int to;
  double cost;  // in a path, with that of the turn before it
  friend auto operator<=>(const Move&, const Move&) = default;
};

struct FoundPath {
  int source;
  int target;
  double cost;  // NaN for the greatest or least of no steps
  std::vector<Move> moves;
  std::vector<std::pair<int, int>> bindings;  // of a pattern: element and position
};

struct Answer {
  std::vector<FoundPath> paths;
  bool cut_short = false;         // by a limit on the paths read
  bool no_finite_answer = false;  // that error came after the paths
  bool refused = false;           // likewise, as not supported
};

// Empty if the answer is right, and otherwise what is wrong with it.
std::string find_fault(const GraphSpec& graph, const Question& question, const Answer& answer);

// The parts of that, for other kinds of candidates.

// For each pair, the number of candidates of each value: hops, or thousandths of cost, which are
// negated where the highest is best.
using Tally = std::map<std::pair<int, int>, std::map<std::int64_t, double>>;

std::vector<Move> moves_from(const GraphSpec& graph, int vertex);

// Calls `visit` with the path extended by each move that keeps the mode, the turns and the budget,
// and then restores it.
void for_each_extension(const GraphSpec& graph, const Question& question, FoundPath& path,
                        const std::function<void()>& visit);

FoundPath empty_path(const Question& question, int vertex);

bool keeps_mode(search::Mode mode, const FoundPath& path);

// Whether the path has the ends and keeps the bounds that are asked for.
bool is_asked_for(const Question& question, const FoundPath& path);
std::int64_t value_of(const Question& question, const FoundPath& path);

// Given that the answer's paths are distinct candidates, whether they are the right ones.
std::string find_selection_fault(const Question& question, const Tally& tally,
                                 const Answer& answer);

std::ostream& operator<<(std::ostream& out, const GraphSpec& graph);
std::ostream& operator<<(std::ostream& out, const Question& question);
std::ostream& operator<<(std::ostream& out, const Answer& answer);

}  // namespace pg_paths::test
