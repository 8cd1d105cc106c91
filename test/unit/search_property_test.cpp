#include <gtest/gtest.h>

#include <sstream>

#include "support/oracle_pattern.h"
#include "support/random_search.h"
#include "support/test_graph.h"

namespace pg_paths::test {
namespace {

using search::Pattern;

// A wrong search then fails instead of running on.
constexpr std::size_t kMemoryLimit = std::size_t{256} << 20;

bool draw_lazy(const Question& question) {
  return (question.sources || question.targets) && one_in(3);
}

std::string check_paths(const SearchCase& drawn) {
  const search::Request& request = drawn.question.request;
  const bool lazy = draw_lazy(drawn.question);
  const bool may_be_endless = request.mode == search::Mode::kWalk && !request.max_hops;
  TestGraphs graphs(drawn.graph, lazy);
  graphs.tells_order = !one_in(6);
  graphs.order_is_exact = !one_in(3);
  graphs.order_descends = one_in(4);
  Context context(kMemoryLimit);
  const Answer answer = graphs.ask(drawn.question, context, may_be_endless ? 30 : 500);
  std::ostringstream report;
  report << find_fault(drawn.graph, drawn.question, answer);
  if (context.memory().used() != 0) report << "memory is still charged";
  if (report.tellp() > 0) {
    report << (lazy ? " (lazy)\n" : "\n") << drawn.graph << drawn.question << answer;
  }
  return report.str();
}

TEST(SearchProperty, PathsAgreeWithBruteForce) {
  const std::string fault = check_property(5000, [] { return check_paths(draw_search_case()); });
  EXPECT_TRUE(fault.empty()) << fault;
}

TEST(SearchProperty, PathsThatRememberAgreeWithBruteForce) {
  const std::string fault = check_property(5000, [] {
    SearchCase drawn = draw_search_case();
    add_memory(drawn);
    return check_paths(drawn);
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

// Small graphs with many edges, where labels compete and the best walk often breaks the mode.
TEST(SearchProperty, BestPathsThatRememberAgreeWithBruteForceInDenseGraphs) {
  const std::string fault = check_property(1500, [] {
    SearchCase drawn{draw_graph(7, 16, draw_weights()), {}};
    Question& question = drawn.question;
    question.sources = {draw(0, drawn.graph.vertex_count - 1)};
    if (!one_in(4)) question.targets = {draw(0, drawn.graph.vertex_count - 1)};
    question.request.mode = static_cast<search::Mode>(draw(0, 3));
    question.request.count = draw(1, 3);
    const bool may_repeat = question.request.mode >= search::Mode::kTrail;
    if (may_repeat || one_in(3)) question.request.max_hops = draw(2, 4);
    draw_memory(drawn.graph, question);
    return check_paths(drawn);
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

// Few vertices with long lists, which get sorted.
TEST(SearchProperty, TimetablesAgreeWithBruteForceAtHubs) {
  const std::string fault = check_property(40, [] {
    SearchCase drawn;
    drawn.graph.vertex_count = 4;
    TurnSpec& turns = drawn.question.turns.emplace();
    turns.timing = static_cast<TurnSpec::Timing>(draw(1, 4));
    for (int i = 0; i < 110; ++i) {
      const int source = i < 30 ? 0 : i < 100 ? 1 : 2;
      drawn.graph.edges.push_back(
          {source, draw(source + 1, std::min(2 * source + 1, 3)), draw(0, 30)});
      const int departure = draw(0, 20);
      turns.legs.push_back({one_in(30) ? std::nullopt : std::optional(departure),
                            departure + draw(0, 3), draw(0, 1)});
    }
    drawn.question.sources = {0};
    search::Request& request = drawn.question.request;
    request.selector = static_cast<search::Selector>(draw(0, 2));
    request.count =
        request.selector == search::Selector::kAny ? std::nullopt : std::optional(draw(1, 9));
    if (request.selector == search::Selector::kAny) request.max_cost = 15;
    return check_paths(drawn);
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

// Adds a random element to the pattern, and describes it.
Pattern::Element draw_element(Pattern& pattern, const std::vector<graph::Graph*>& graphs, int depth,
                              std::ostream& text) {
  const int kind = depth == 0 ? draw(0, 2) : draw(1, 7);
  if (kind <= 2) {
    const int number = draw(0, static_cast<int>(graphs.size()) - 1);
    text << (kind < 2 ? " step" : " vertex") << number;
    if (kind < 2) return pattern.step(*graphs[number]);
    return pattern.vertex(number == 0 ? nullptr : graphs[number]);
  }
  text << " (";
  if (kind <= 4) {
    std::vector<Pattern::Element> parts(draw(1, 3));
    for (Pattern::Element& part : parts) part = draw_element(pattern, graphs, depth - 1, text);
    text << " )";
    return pattern.sequence(parts);
  }
  const Pattern::Element body = draw_element(pattern, graphs, depth - 1, text);
  const int min = one_in(5) ? 2 : draw(0, 1);
  const int max = one_in(3) ? -1 : min + draw(0, 2);
  text << " ){" << min << ',' << max << '}';
  return pattern.repeat(body, min, max < 0 ? std::nullopt : std::optional<std::uint32_t>(max));
}

TEST(SearchProperty, MatchesAgreeWithBruteForce) {
  const std::string fault = check_property(3000, [] {
    const Weights weights = draw_weights();
    const GraphSpec vertices = draw_graph(4, 5, weights);
    Question question = draw_question(vertices.vertex_count);
    search::Request& request = question.request;
    if (request.mode == search::Mode::kWalk) {
      request.min_hops = std::min(request.min_hops, 2U);
      request.max_hops = draw(2, 4);
    }

    if (one_in(2)) draw_memory(vertices, question);

    TestGraphs made(draw_lazy(question));
    std::vector<graph::Graph*> graphs;
    std::map<const graph::Graph*, GraphSpec> specs;
    for (const GraphSpec& spec :
         {vertices, draw_variant(vertices, weights), draw_variant(vertices, weights)}) {
      specs[graphs.emplace_back(&made.add(spec))] = spec;
    }
    Pattern pattern;
    std::ostringstream text;
    draw_element(pattern, graphs, draw(2, 3), text);

    Context context(kMemoryLimit);
    const Answer answer = made.match(pattern, question, context, 300);
    std::ostringstream report;
    report << find_match_fault(vertices, pattern, specs, question, answer);
    if (context.memory().used() != 0) report << "memory is still charged";
    if (report.tellp() > 0) {
      report << '\n' << text.str() << '\n';
      for (const graph::Graph* graph : graphs) report << specs[graph];
      report << question << answer;
    }
    return report.str();
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

}  // namespace
}  // namespace pg_paths::test
