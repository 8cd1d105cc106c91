#include "support/indexed_graph.h"

#include <cmath>
#include <map>
#include <random>
#include <utility>

namespace pg_paths::test {
namespace {

using graph::VertexId;
using search::StepTable;

bool is_sound(const GraphSpec& spec, const FoundPath& path) {
  int at = path.source;
  double cost = 0;
  for (const Move& move : path.moves) {
    const EdgeSpec& edge = spec.edges.at(move.edge);
    const std::pair ends = move.reversed ? std::pair(move.to, at) : std::pair(at, move.to);
    if (ends != std::pair(edge.source, edge.target) || !spec.contains(move.to)) return false;
    if (move.cost != (move.reversed ? edge.reverse_cost : edge.cost)) return false;
    at = move.to;
    cost += move.cost;
  }
  return at == path.target && cost == path.cost && keeps_mode(search::Mode::kAcyclic, path);
}

}  // namespace

// One object for all the states of the graph.
class IndexedGraph::Current final : public graph::Graph {
 public:
  void become(const GraphSpec& spec) { graph_ = &graphs_.emplace().add(spec); }

  std::uint32_t vertex_count() const override { return graph_->vertex_count(); }
  bool contains(VertexId vertex) override { return graph_->contains(vertex); }
  graph::Arcs arcs(graph::Side side, VertexId vertex) override {
    return graph_->arcs(side, vertex);
  }
  std::uint32_t degree_hint(graph::Side, VertexId) const override { return 1; }
  graph::CostRange cost_range() const override { return graph_->cost_range(); }

 private:
  std::optional<TestGraphs> graphs_;
  graph::Graph* graph_ = nullptr;
};

IndexedGraph::IndexedGraph(const GraphSpec& spec)
    : unfiltered_(spec),
      visible_(spec),
      current_(std::make_unique<Current>()),
      searched_(std::make_unique<TestGraphs>(spec, false)),
      ordering_{search::VertexOrder(context_.memory())} {
  current_->become(spec);
  adopt(StepTable(StepTable::read(*current_, spec.vertex_count, graph::Bitmap(context_.memory()),
                                  StepTable::Scope::kAll, context_)));
}

IndexedGraph::~IndexedGraph() = default;

void IndexedGraph::adopt(const StepTable& table) {
  updates_.reset();
  ordering_.is_new = false;
  metric_.emplace(search::build_metric(table, ordering_, context_, {}));
  updates_.emplace(*metric_, *current_, context_, touched_);
}

void IndexedGraph::change_to(const GraphSpec& spec) {
  const std::size_t seen = touched_.size();
  for (std::size_t i = 0; i < std::max(spec.edges.size(), unfiltered_.edges.size()); ++i) {
    const EdgeSpec& edge = i < spec.edges.size() ? spec.edges[i] : unfiltered_.edges[i];
    if (i < std::min(spec.edges.size(), unfiltered_.edges.size()) &&
        edge.cost == unfiltered_.edges[i].cost &&
        edge.reverse_cost == unfiltered_.edges[i].reverse_cost) {
      continue;
    }
    touched_.insert(touched_.end(), {VertexId(edge.source), VertexId(edge.target)});
  }
  for (int vertex = 0; vertex < spec.vertex_count; ++vertex) {
    if (vertex >= unfiltered_.vertex_count ||
        spec.contains(vertex) != unfiltered_.contains(vertex)) {
      touched_.push_back(VertexId(vertex));
    }
  }
  current_->become(spec);
  updates_->compare(std::span(touched_).subspan(seen));
  unfiltered_ = spec;
  filter_to(spec);
  is_filtered_ = false;
}

void IndexedGraph::filter_to(const GraphSpec& spec) {
  visible_ = spec;
  searched_ = std::make_unique<TestGraphs>(spec, false);
  is_filtered_ = true;
}

void IndexedGraph::refresh() {
  const StepTable patch(StepTable::read(*current_, metric_->vertex_count(), updates_->compared(),
                                        StepTable::Scope::kUnsettled, context_));
  adopt(StepTable(StepTable::merge(metric_->table(), patch, context_)));
}

Answer IndexedGraph::ask(Question question, Context& context, std::size_t limit) {
  std::uint64_t extra_work = 0;
  const search::PathIndex index(*updates_, is_filtered_, extra_work);
  if (updates_->is_usable()) question.request.index = &index;
  searched_->statistics = {};
  return searched_->ask(question, context, limit);
}

Answer IndexedGraph::ask(const Question& question) {
  Context context;
  return ask(question, context);
}

Answer IndexedGraph::ask_without_index(const Question& question) {
  Context context;
  return searched_->ask(question, context);
}

bool IndexedGraph::used_index() const {
  return searched_->statistics.method == std::string_view("contraction hierarchy");
}

std::string IndexedGraph::find_difference(const Question& question, Context& context) {
  std::map<std::pair<int, int>, double> expected;
  for (const FoundPath& path : ask_without_index(question).paths) {
    expected[{path.source, path.target}] = path.cost;
  }
  for (const FoundPath& path : ask(question, context).paths) {
    const std::string ends = std::to_string(path.source) + " to " + std::to_string(path.target);
    const auto plain = expected.extract({path.source, path.target});
    if (plain.empty()) return "extra path from " + ends;
    if (std::abs(path.cost - plain.mapped()) > 1e-13 * path.cost) return "wrong cost from " + ends;
    if (!question.request.costs_only && !is_sound(visible_, path))
      return "unsound path from " + ends;
  }
  if (!used_index()) return "the index was not used";
  return expected.empty() ? "" : "a path is missing";
}

std::string IndexedGraph::find_difference(const Question& question) {
  Context context;
  return find_difference(question, context);
}

Question between(std::vector<int> sources, std::vector<int> targets) {
  return {std::move(sources), std::move(targets), {}};
}

std::vector<int> spaced_vertices(int count, int stride) {
  std::vector<int> listed(count);
  for (int i = 0; i < count; ++i) listed[i] = i * stride;
  return listed;
}

GraphSpec town(int side, int least, int spread, double unit) {
  std::mt19937 random(1);
  GraphSpec spec{.vertex_count = side * side, .edges = {}, .closed_vertices = {}};
  spec.direction = Direction::kAny;
  const auto street = [&](int from, int to) {
    const double cost = static_cast<double>(least + random() % (spread + 1)) * unit;
    spec.edges.push_back({from, to, cost, random() % 8 == 0 ? kShut : cost});
  };
  for (int vertex = 0; vertex < spec.vertex_count; ++vertex) {
    if (vertex % side + 1 < side) street(vertex, vertex + 1);
    if (vertex + side < spec.vertex_count) street(vertex, vertex + side);
  }
  return spec;
}

}  // namespace pg_paths::test
