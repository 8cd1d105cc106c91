#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "graph/view.h"
#include "search/pattern/pattern.h"
#include "support/oracle.h"

namespace pg_paths::test {

// A graph written as "a>b 3, b>c". Edges written "a-b" make it one to search in any direction.
class Sketch {
 public:
  explicit Sketch(std::string_view edges = {});

  // Adds the vertex if it is new.
  int vertex(const std::string& name);
  void add(const std::string& source, const std::string& target, double cost = 1);

  // As in "a,b,c".
  std::string route(const FoundPath& path) const;

  GraphSpec spec;

 private:
  std::vector<std::string> names_;
  std::map<std::string, int> numbers_;
};

// Graphs that share one numbering, and searches on them in the oracle's terms. Lazy graphs number
// their vertices as they meet them, and count what is read.
class TestGraphs {
 public:
  static constexpr std::size_t kNoLimit = std::numeric_limits<std::size_t>::max();

  explicit TestGraphs(bool lazy = false);
  TestGraphs(const GraphSpec& spec, bool lazy);
  ~TestGraphs();

  graph::Graph& add(const GraphSpec& spec);

  // Both search the first graph added: for paths, or as the pattern's vertices.
  Answer ask(const Question& question, Context& context, std::size_t limit = kNoLimit);
  Answer match(const search::Pattern& pattern, const Question& question, Context& context,
               std::size_t limit = kNoLimit);

  // The question in the terms of the first graph added. It is valid as long as this is.
  search::Request request_for(const Question& question);
  int vertex_of(graph::VertexId id) const;

  // Whether searches learn the order of a timetable, and in what numbers.
  bool tells_order = true;
  bool order_is_exact = true;
  bool order_descends = false;

  search::Statistics statistics;
  std::size_t turns_judged = 0;
  std::size_t lists_read = 0;
  std::size_t round_trips = 0;

 private:
  struct Stored;
  class Lazy;
  class SpecifiedTurns;

  graph::VertexId id_of(int vertex);
  FoundPath translate(const search::Path& path) const;
  graph::Graph& add_values(const std::function<double(int)>& value_of_edge);

  bool lazy_;
  Context context_;
  GraphSpec first_;
  std::vector<std::unique_ptr<SpecifiedTurns>> turns_;
  std::vector<std::unique_ptr<Stored>> stored_;
  std::vector<std::unique_ptr<Lazy>> lazy_graphs_;
  std::vector<graph::Graph*> graphs_;
  std::vector<int> vertices_;  // by lazy id
  std::map<int, graph::VertexId> ids_;
  std::deque<std::vector<graph::VertexId>> ends_;
};

}  // namespace pg_paths::test
