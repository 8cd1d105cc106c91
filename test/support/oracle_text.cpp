#include <array>

#include "support/oracle.h"

namespace pg_paths::test {
namespace {

template <typename Enum, typename... Names>
const char* name_of(Enum value, Names... names) {
  return std::array{names...}.at(static_cast<std::size_t>(value));
}

std::ostream& operator<<(std::ostream& out, const std::vector<int>& values) {
  out << '{';
  for (const int value : values) out << ' ' << value;
  return out << " }";
}

template <typename T>
std::ostream& operator<<(std::ostream& out, const std::optional<T>& value) {
  return value ? out << *value : out << "null";
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const GraphSpec& graph) {
  out << graph.vertex_count << " vertices, closed " << graph.closed_vertices << ", "
      << name_of(graph.direction, "outbound", "inbound", "any")
      << (graph.weighted ? ":" : ", unweighted:");
  for (const EdgeSpec& edge : graph.edges) {
    out << ' ' << edge.source << '>' << edge.target << ' ' << edge.cost << '/' << edge.reverse_cost
        << ',';
  }
  return out << '\n';
}

std::ostream& operator<<(std::ostream& out, const Question& question) {
  const search::Request& request = question.request;
  if (question.turns) out << *question.turns << '\n';
  if (question.charges) {
    out << "budget " << request.max_budget << " of";
    for (const double charge : *question.charges) out << ' ' << charge;
    out << '\n';
  }
  return out << name_of(request.measure, "", "greatest step, ", "least step, ")
             << name_of(request.selector, "any ", "cheapest ", "groups ") << request.count
             << name_of(request.objective, " by cost ", " by hops ")
             << name_of(request.mode, "acyclic", "simple", "trail", "walk") << " from "
             << question.sources << " to " << question.targets
             << name_of(request.pairing, "", ", distinct ends", ", same ends") << ", hops "
             << request.min_hops << ".." << request.max_hops << ", max cost " << request.max_cost
             << (request.costs_only ? ", costs only\n" : "\n");
}

std::ostream& operator<<(std::ostream& out, const Answer& answer) {
  for (const FoundPath& path : answer.paths) {
    out << "  " << path.source << " to " << path.target << " at " << path.cost << ':';
    for (const Move& move : path.moves) out << " -e" << move.edge << "- " << move.to;
    out << '\n';
  }
  return out << (answer.cut_short ? "  cut short\n" : "")
             << (answer.no_finite_answer ? "  no finite answer\n" : "");
}

}  // namespace pg_paths::test
