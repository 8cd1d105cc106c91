#include "support/oracle_pattern.h"

#include <cmath>
#include <functional>
#include <tuple>

namespace pg_paths::test {
namespace {

using search::Pattern;
using Then = std::function<void()>;

// Backtracking: each element calls `then` once for each way in which it can extend the path.
struct Matcher {
  const Pattern& pattern;
  const std::map<const graph::Graph*, GraphSpec>& specs;
  const Question& question;
  FoundPath path;

  void match(Pattern::Element element, const Then& then) {
    const Pattern::Node& node = pattern.node(element);
    if (node.kind == Pattern::Kind::kSequence) return match_parts(node, 0, then);
    if (node.kind == Pattern::Kind::kRepeat) return match_rounds(node, 0, then);
    path.bindings.emplace_back(static_cast<int>(element), path.moves.size());
    if (node.kind == Pattern::Kind::kStep) {
      if (question.request.max_hops != path.moves.size()) {
        for_each_extension(specs.at(node.graph), question, path, then);
      }
    } else if (node.graph == nullptr || specs.at(node.graph).contains(path.target)) {
      then();
    }
    path.bindings.pop_back();
  }

  void match_parts(const Pattern::Node& node, std::size_t done, const Then& then) {
    if (done == node.parts.size()) return then();
    match(node.parts[done], [&] { match_parts(node, done + 1, then); });
  }

  void match_rounds(const Pattern::Node& node, std::uint32_t done, const Then& then) {
    if (done >= node.min) then();
    if (node.max == done) return;
    const std::size_t hops = path.moves.size();
    match(node.parts.front(), [&] {
      if (done < node.min || path.moves.size() > hops) match_rounds(node, done + 1, then);
    });
  }
};

auto identity(const FoundPath& path) {
  const std::optional<double> cost =
      std::isnan(path.cost) ? std::nullopt : std::optional(path.cost);
  return std::tuple(path.source, path.target, cost, path.moves, path.bindings);
}

}  // namespace

std::string find_match_fault(const GraphSpec& vertices, const Pattern& pattern,
                             const std::map<const graph::Graph*, GraphSpec>& specs,
                             const Question& question, const Answer& answer) {
  std::map<decltype(identity({})), int> unmatched;
  for (const FoundPath& path : answer.paths) ++unmatched[identity(path)];

  Tally tally;
  for (int source = 0; source < vertices.vertex_count; ++source) {
    if (!vertices.contains(source)) continue;
    Matcher matcher{pattern, specs, question, empty_path(question, source)};
    matcher.match(pattern.root(), [&] {
      const FoundPath& path = matcher.path;
      if (!vertices.contains(path.target) || !is_asked_for(question, path)) return;
      ++tally[{source, path.target}][value_of(question, path)];
      const auto found = unmatched.find(identity(path));
      if (found != unmatched.end() && --found->second == 0) unmatched.erase(found);
    });
  }
  if (!unmatched.empty()) return "a match is no candidate, or comes too often";
  if (answer.no_finite_answer) return "there is a finite answer";
  return find_selection_fault(question, tally, answer);
}

}  // namespace pg_paths::test
