// Random patterns on random graphs, against a matcher that tries every way.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/connection.h"

namespace pg_paths {
namespace {

using std::to_string;

constexpr int kVertices = 5;
constexpr std::array kModes{"WALK", "TRAIL", "SIMPLE", "ACYCLIC"};
enum Mode { kWalk, kTrail, kSimple, kAcyclic };

struct Edge {
  int source;
  int target;
  bool is_red;
  std::optional<int> weight;
};

// Vertex v has the property k = v % 3, and is in the table "even" or "odd".
using Graph = std::vector<Edge>;

// A vertex test, a step, or a repeated sequence.
struct Part {
  std::string text;
  std::string variable;
  std::function<bool(int)> admits;
  std::function<std::optional<int>(const Edge&, bool)> cost;
  std::vector<Part> body;
  int min = 1;
  int max = 1;
};

struct Match {
  std::string text;
  int hops;
  int cost;
};
using MatchesByPair = std::map<std::string, std::vector<Match>>;

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  int below(int bound) { return static_cast<int>(random_() % bound); }

  Graph graph() {
    const int least_weight = below(3) == 0 ? -2 : 0;
    Graph edges(3 + below(5));
    for (Edge& edge : edges) {
      edge = {below(kVertices), below(kVertices), below(2) == 0, least_weight + below(4)};
      if (below(10) == 0) edge.weight.reset();
    }
    return edges;
  }

  std::vector<Part> pattern(Mode mode) {
    may_be_endless_ = mode != kWalk;
    variables_.clear();
    return sequence(1 + below(3), 0);
  }

  // Each with whether it is a list.
  const std::vector<std::pair<std::string, bool>>& variables() const { return variables_; }

 private:
  std::vector<Part> sequence(int segments, int depth) {
    std::vector<Part> parts{vertex(depth)};
    for (int i = 0; i < segments; ++i) {
      parts.push_back(segment(depth));
      parts.push_back(vertex(depth));
    }
    return parts;
  }

  std::string new_variable(int depth) {
    variables_.emplace_back("x" + to_string(variables_.size()), depth > 0);
    return variables_.back().first;
  }

  Part vertex(int depth) {
    Part part;
    part.admits = [](int) { return true; };
    if (below(3) == 0) {
      part.text = "()";
      return part;
    }
    const std::string name = part.variable = new_variable(depth);
    const int value = below(3);
    std::string filler;
    switch (below(depth > 0 ? 12 : 8)) {
      case 0:
        filler = " {id: " + to_string(value) + "}";
        part.admits = [=](int v) { return v == value; };
        break;
      case 1:
        filler = " WHERE " + name + ".k <> " + to_string(value);
        part.admits = [=](int v) { return v % 3 != value; };
        break;
      case 2:
        filler = value == 0 ? ":Even" : ":!Odd";
        part.admits = [](int v) { return v % 2 == 0; };
        break;
      default:
        break;
    }
    part.text = "(" + name + filler + ")";
    return part;
  }

  Part step(int depth) {
    Part part;
    const std::string name = part.variable = new_variable(depth);
    const int way = below(3);
    const int label = below(5);
    const bool is_filtered = below(5) == 0;
    const int factor = below(3);
    part.text =
        (way == 1 ? "<-[" : "-[") + name + std::array{":Red", ":Blue", ":Red|Blue", "", ""}[label] +
        (is_filtered ? " WHERE " + name + ".w < 2" : "") +
        std::array<std::string, 3>{"", " COST " + name + ".w", " COST " + name + ".w * 2"}[factor] +
        (way == 0 ? "]->" : "]-");
    part.cost = [=](const Edge& edge, bool reversed) -> std::optional<int> {
      if (way == (reversed ? 0 : 1) || label == (edge.is_red ? 1 : 0)) return std::nullopt;
      // Both ways round, a loop is the same step.
      if (way == 2 && reversed && edge.source == edge.target) return std::nullopt;
      if (is_filtered && edge.weight.value_or(2) >= 2) return std::nullopt;
      if (factor == 0) return 1;
      return edge.weight ? std::optional(*edge.weight * factor) : std::nullopt;
    };
    return part;
  }

  Part segment(int depth) {
    const int form = below(depth < 2 ? 6 : 3);
    if (form < 2) return step(depth);
    Part repeat;
    if (form == 5) {
      repeat.body = sequence(1 + below(2), depth + 1);
      for (const Part& part : repeat.body) repeat.text += part.text;
      repeat.text = "(" + repeat.text + ")";
    } else {
      repeat.body = {step(depth + 1)};
      repeat.text = repeat.body[0].text;
    }
    repeat.min = below(2);
    if (may_be_endless_ && below(3) == 0) {
      repeat.max = 99;
      repeat.text += repeat.min == 0 ? "*" : "+";
    } else {
      repeat.min += below(4) / 3;
      repeat.max = repeat.min + below(depth > 0 || form == 5 ? 2 : 3);
      repeat.text += "{" + to_string(repeat.min) + "," + to_string(repeat.max) + "}";
    }
    return repeat;
  }

  std::mt19937 random_;
  bool may_be_endless_ = false;
  std::vector<std::pair<std::string, bool>> variables_;
};

class Matcher {
 public:
  Matcher(const Graph& graph, Mode mode, const std::vector<std::pair<std::string, bool>>& variables)
      : graph_(graph), mode_(mode), variables_(variables) {}

  // Null if there are too many to compare.
  std::optional<MatchesByPair> match(const std::vector<Part>& pattern) {
    MatchesByPair found;
    for (int source = 0; source < kVertices; ++source) {
      vertices_ = {source};
      follow(pattern, 0, [&] {
        const std::string pair = to_string(source) + ">" + to_string(vertices_.back());
        found[pair].push_back({describe(), static_cast<int>(edges_.size()), cost_});
      });
    }
    return work_ < kMostWork ? std::optional(found) : std::nullopt;
  }

 private:
  using Then = std::function<void()>;
  static constexpr int kMostWork = 5000;

  static std::string as_json(const std::vector<int>& numbers) {
    std::string text;
    for (const int number : numbers) text += (text.empty() ? "" : ", ") + to_string(number);
    return "[" + text + "]";
  }

  std::string describe() {
    std::string text = "[" + as_json(vertices_) + ", " + as_json(edges_);
    for (const auto& variable : variables_) text += ", " + as_json(bound_[variable.first]);
    return text + "]";
  }

  void follow(const std::vector<Part>& parts, std::size_t next, const Then& then) {
    if (++work_ >= kMostWork) return;
    if (next == parts.size()) return then();
    const Part& part = parts[next];
    const Then rest = [&] { follow(parts, next + 1, then); };
    if (part.cost) return take_step(part, rest);
    if (!part.admits) return repeat(part, 0, rest);
    if (part.admits(vertices_.back())) bind(part, vertices_.back(), rest);
  }

  void bind(const Part& part, int id, const Then& then) {
    bound_[part.variable].push_back(id);
    then();
    bound_[part.variable].pop_back();
  }

  void repeat(const Part& part, int rounds, const Then& then) {
    if (rounds >= part.min) then();
    if (rounds == part.max) return;
    const std::size_t hops = edges_.size();
    follow(part.body, 0, [&] {
      if (rounds < part.min || edges_.size() > hops) repeat(part, rounds + 1, then);
    });
  }

  bool mode_allows(int edge, int to) const {
    const auto seen = std::count(vertices_.begin(), vertices_.end(), to);
    if (mode_ == kTrail) return std::count(edges_.begin(), edges_.end(), edge) == 0;
    if (mode_ != kSimple) return mode_ == kWalk || seen == 0;
    const bool is_closed = !edges_.empty() && vertices_.back() == vertices_.front();
    return !is_closed && (seen == 0 || to == vertices_.front());
  }

  void take_step(const Part& part, const Then& then) {
    for (int id = 0; std::cmp_less(id, graph_.size()); ++id) {
      for (const bool reversed : {false, true}) {
        const Edge& edge = graph_[id];
        const int to = reversed ? edge.source : edge.target;
        if ((reversed ? edge.target : edge.source) != vertices_.back()) continue;
        const std::optional<int> cost = part.cost(edge, reversed);
        if (!cost || !mode_allows(id, to)) continue;
        vertices_.push_back(to);
        edges_.push_back(id);
        cost_ += *cost;
        bind(part, id, then);
        cost_ -= *cost;
        edges_.pop_back();
        vertices_.pop_back();
      }
    }
  }

  const Graph& graph_;
  Mode mode_;
  const std::vector<std::pair<std::string, bool>>& variables_;
  std::vector<int> vertices_;
  std::vector<int> edges_;
  int cost_ = 0;
  std::map<std::string, std::vector<int>> bound_;
  int work_ = 0;
};

struct Selector {
  const char* text;
  int Match::*measure;  // null if any paths will do
  std::size_t count;
  bool in_groups;
};

constexpr std::size_t kAll = 1'000'000;
constexpr auto kSelectors = std::to_array<Selector>({
    {"", nullptr, kAll, false},
    {"ANY 2", nullptr, 2, false},
    {"ANY SHORTEST", &Match::hops, 1, false},
    {"ALL SHORTEST", &Match::hops, 1, true},
    {"SHORTEST 3", &Match::hops, 3, false},
    {"SHORTEST 2 GROUPS", &Match::hops, 2, true},
    {"CHEAPEST", &Match::cost, 1, false},
    {"ALL CHEAPEST", &Match::cost, 1, true},
    {"CHEAPEST 3", &Match::cost, 3, false},
});

// The measures of the paths that the selector picks, in order. Which tied ones it picks is open.
std::vector<int> selected_measures(const std::vector<Match>& matches, const Selector& selector) {
  std::vector<int> measures;
  measures.reserve(matches.size());
  for (const Match& match : matches) {
    measures.push_back(selector.measure != nullptr ? match.*selector.measure : 0);
  }
  std::sort(measures.begin(), measures.end());
  std::vector<int> picked;
  std::set<int> groups;
  for (const int measure : measures) {
    groups.insert(measure);
    if ((selector.in_groups ? groups.size() : picked.size() + 1) > selector.count) break;
    picked.push_back(measure);
  }
  return picked;
}

std::multiset<std::string> described(const std::vector<Match>& matches) {
  std::multiset<std::string> texts;
  for (const Match& match : matches) texts.insert(match.text + "=" + to_string(match.cost));
  return texts;
}

class GqlPatterns : public testing::Test {
 protected:
  void SetUp() override {
    server_.execute(R"(
        CREATE SCHEMA gql_patterns;
        SET search_path = gql_patterns, public;
        CREATE TABLE even AS SELECT 'v' || i AS _id, i AS id, i % 3 AS k FROM generate_series(0, 4, 2) i;
        CREATE TABLE odd AS SELECT 'v' || i AS _id, i AS id, i % 3 AS k FROM generate_series(1, 4, 2) i;
        CREATE TABLE red (id int PRIMARY KEY, _from text, _to text, w int);
        CREATE TABLE blue (id int, _from text, _to text, w int);
        SELECT create_graph('gql_patterns', '{red,blue}', '{even,odd}'))");
  }

  void TearDown() override {
    server_.execute("SELECT drop_graph('gql_patterns'); DROP SCHEMA gql_patterns CASCADE");
  }

  void load(const Graph& graph) {
    graph_sql_ = "DELETE FROM red; DELETE FROM blue;";
    int id = 0;
    for (const Edge& edge : graph) {
      graph_sql_ += std::string(" INSERT INTO ") + (edge.is_red ? "red" : "blue") + " VALUES (" +
                    to_string(id++) + ", 'v" + to_string(edge.source) + "', 'v" +
                    to_string(edge.target) + "', " +
                    (edge.weight ? to_string(*edge.weight) : "NULL") + ");";
    }
    server_.execute(graph_sql_);
  }

  MatchesByPair ask(const std::string& query) {
    const client::Result rows = server_.execute(
        "SELECT * FROM gql_table('gql_patterns', $1) AS t(a text, b jsonb, c int, d int)", {query});
    MatchesByPair found;
    for (int row = 0; row < rows.rows(); ++row) {
      found[rows.text(row, 0)].push_back({rows.text(row, 1), static_cast<int>(rows.integer(row, 2)),
                                          static_cast<int>(rows.integer(row, 3))});
    }
    return found;
  }

  // False if the case was too large, or has no match.
  bool check_pattern(Generator& generator, const Graph& graph) {
    const auto mode = static_cast<Mode>(generator.below(kModes.size()));
    const Selector& selector = kSelectors[generator.below(kSelectors.size())];
    const std::vector<Part> pattern = generator.pattern(mode);
    const auto candidates = Matcher(graph, mode, generator.variables()).match(pattern);
    if (!candidates) return false;

    std::string query = std::string("MATCH p = ") + selector.text + " " + kModes[mode] + " ";
    for (const Part& part : pattern) query += part.text;
    query +=
        " RETURN nodes(p)[0].id + '>' + nodes(p)[-1].id, [[v IN nodes(p) | v.id], [e IN edges(p) | "
        "e.id]";
    for (const auto& [name, is_list] : generator.variables()) {
      query += is_list ? ", " + name + ".id" : ", [" + name + ".id]";
    }
    query += "], length(p), path_cost(p)";
    SCOPED_TRACE(graph_sql_ + "\n" + query);

    MatchesByPair found = ask(query);
    EXPECT_EQ(found.size(), candidates->size());
    for (const auto& [pair, matches] : *candidates) {
      const Selector everything{"", selector.measure, kAll, false};
      EXPECT_EQ(selected_measures(found[pair], everything), selected_measures(matches, selector))
          << pair;
      const std::multiset<std::string> allowed = described(matches);
      const std::multiset<std::string> actual = described(found[pair]);
      EXPECT_TRUE(std::includes(allowed.begin(), allowed.end(), actual.begin(), actual.end()))
          << testing::PrintToString(actual) << " is not among " << testing::PrintToString(allowed);
    }
    return !candidates->empty();
  }

 private:
  client::Connection server_;
  std::string graph_sql_;
};

TEST_F(GqlPatterns, AgreeWithBruteForce) {
  constexpr int kPatternsPerGraph = 10;
  const char* wanted = std::getenv("PG_PATHS_CASES");
  const int cases = wanted != nullptr ? std::stoi(wanted) : 300;
  int telling = 0;
  for (int seed = 0; seed * kPatternsPerGraph < cases && !HasFailure(); ++seed) {
    Generator generator(seed);
    const Graph graph = generator.graph();
    load(graph);
    for (int i = 0; i < kPatternsPerGraph && !HasFailure(); ++i) {
      telling += check_pattern(generator, graph) ? 1 : 0;
    }
  }
  EXPECT_GT(telling, cases / 3);
}

}  // namespace
}  // namespace pg_paths
