#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "search/index/path_index.h"
#include "support/test_graph.h"

namespace pg_paths::test {

// A graph that may change, with an index of it as it once was.
class IndexedGraph {
 public:
  explicit IndexedGraph(const GraphSpec& spec);
  ~IndexedGraph();

  // Edges and vertices keep their numbers, and may be added at the end.
  void change_to(const GraphSpec& spec);

  // Until the next change, searches see only this part of the graph, and the index is not told how.
  void filter_to(const GraphSpec& spec);

  // Makes a new metric from the old one and the changes.
  void refresh();

  Answer ask(Question question, Context& context, std::size_t limit = TestGraphs::kNoLimit);
  Answer ask(const Question& question);
  Answer ask_without_index(const Question& question);

  // For graphs that are too large for the oracle. Empty if the index answers and changes nothing.
  std::string find_difference(const Question& question, Context& context);
  std::string find_difference(const Question& question);

  bool used_index() const;
  bool is_filtered() const { return is_filtered_; }
  std::uint64_t visited() const { return searched_->statistics.vertices_visited; }
  const search::Updates& updates() const { return *updates_; }
  const search::Ordering& ordering() const { return ordering_; }

 private:
  class Current;

  void adopt(const search::StepTable& table);

  Context context_;
  GraphSpec unfiltered_;
  GraphSpec visible_;
  bool is_filtered_ = false;
  std::unique_ptr<Current> current_;
  std::unique_ptr<TestGraphs> searched_;
  std::vector<graph::VertexId> touched_;
  search::Ordering ordering_;
  std::optional<search::Metric> metric_;
  std::optional<search::Updates> updates_;
};

Question between(std::vector<int> sources, std::vector<int> targets);
std::vector<int> spaced_vertices(int count, int stride = 1);

// A grid whose streets cost from `least` to `least + spread`, in units of `unit`. Some are one-way.
GraphSpec town(int side, int least, int spread, double unit);

}  // namespace pg_paths::test
