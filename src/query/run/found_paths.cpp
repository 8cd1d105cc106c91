#include "query/run/found_paths.h"

#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <memory>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "query/run/execution.h"
#include "query/run/references.h"
#include "search/core/end_set.h"
#include "search/find_matches.h"
#include "store/open/path_search.h"

namespace pg_paths::query {
namespace {

using search::Pattern;
using store::PathSearch;

// Shows the matches of a pattern as paths, and keeps the bindings of the last.
class MatchedPaths final : public search::PathIterator {
 public:
  explicit MatchedPaths(std::unique_ptr<search::MatchIterator> matches)
      : matches_(std::move(matches)) {}

  const search::Path* next() override {
    match_ = matches_->next();
    return match_ != nullptr ? &match_->path : nullptr;
  }

  std::span<const search::Binding> bindings() const { return match_->bindings; }

 private:
  std::unique_ptr<search::MatchIterator> matches_;
  const search::Match* match_ = nullptr;
};

// A condition on a vertex, in the form that a pattern takes: a graph without edges.
class NamedVertices final : public graph::Graph {
 public:
  NamedVertices(const search::Space& space, std::span<const graph::VertexId> vertices)
      : vertices_(space, graph::Side::kForward, vertices) {}

  bool contains(graph::VertexId vertex) override { return vertices_.contains(vertex); }
  std::uint32_t vertex_count() const override { return graph::kMaxCount; }
  graph::Arcs arcs(graph::Side /*side*/, graph::VertexId /*vertex*/) override { return {}; }
  std::uint32_t degree_hint(graph::Side /*side*/, graph::VertexId /*vertex*/) const override {
    return 0;
  }
  graph::CostRange cost_range() const override { return graph::CostRange::kUnit; }

 private:
  search::EndSet vertices_;
};

Pattern open_pattern(const std::vector<PatternNode>& nodes,
                     const std::function<graph::Graph*(const PatternNode&)>& open) {
  Pattern pattern;
  for (const PatternNode& node : nodes) {
    graph::Graph* graph = open(node);
    if (node.kind == Pattern::Kind::kSequence) {
      pattern.sequence(node.parts);
    } else if (node.kind == Pattern::Kind::kRepeat) {
      pattern.repeat(node.parts.front(), node.min, node.max);
    } else if (node.kind == Pattern::Kind::kStep && graph != nullptr) {
      pattern.step(*graph);
    } else {
      pattern.vertex(graph);
    }
  }
  return pattern;
}

store::GraphRequest with_arguments(const SearchPlan& plan, const pg::Elements& values) {
  if (values.values.size() != plan.argument_count) {
    throw Error(sqlstate::kInvalidParameterValue, "wrong number of arguments for a search");
  }
  store::GraphRequest request = plan.graphs;
  for (const auto [position, rules, parameter] : plan.arguments) {
    if (values.nulls[position]) continue;
    request.rules[rules].parameters[parameter].value = pg::text_view(values.values[position]);
  }
  return request;
}

class FoundPaths final : public pg::RowStream {
 public:
  FoundPaths(Execution& execution, int number, FunctionCallInfo fcinfo,
             const pg::Elements& arguments)
      : execution_(execution),
        serial_(execution.serial()),
        plan_(execution.plan().searches[number]),
        announcer_(-1 - number),
        row_type_(pg::result_row_type(fcinfo)),
        search_(with_arguments(plan_, arguments), execution.call()) {
    const auto find = [&](int position, std::vector<graph::VertexId>& found) -> search::Ends {
      const std::optional<Datum> ends = pg::argument(fcinfo, position);
      if (!ends) return std::nullopt;
      return found = find_ends(execution, plan_, search_.graph(), *ends);
    };
    std::vector<graph::VertexId> sources;
    std::vector<graph::VertexId> targets;
    search::Request request = plan_.request;
    request.sources = find(1, sources);
    request.targets = find(2, targets);
    if (plan_.pattern.empty()) {
      search_.start(request);
    } else {
      start_pattern(request, arguments);
    }
  }

  bool next(NullableDatum& result) override {
    // A stream that some function opened during the query may outlive it.
    if (Execution::current().serial() != serial_) return false;
    if (ahead_.empty()) read_ahead();
    if (ahead_.empty()) return false;
    result = {make_row(ahead_.front()), false};
    ahead_.pop_front();
    ++returned_;
    return true;
  }

 private:
  // Only the references that the statement reads.
  struct Found {
    std::size_t hops;
    double cost;
    std::string source{};
    std::string target{};
    std::vector<std::string> vertices{};
    std::vector<std::string> edges{};
    std::vector<std::string> bound{};
    std::vector<Datum> bound_ends{};
  };

  void start_pattern(const search::Request& request, const pg::Elements& arguments) {
    // The graph of a step has no condition on its vertices.
    const auto step =
        std::find_if(plan_.pattern.begin(), plan_.pattern.end(),
                     [](const auto& node) { return node.kind == Pattern::Kind::kStep; });
    const search::Space space{search_.graph().graph(step->rules.value_or(0)), search_.context(),
                              search_.statistics()};
    const auto open = [&](const PatternNode& node) -> graph::Graph* {
      if (!node.named_by) return node.rules ? &search_.graph().graph(*node.rules) : nullptr;
      const std::size_t position = *node.named_by;
      const std::string text(arguments.nulls[position] ? "{}"
                                                       : pg::text_view(arguments.values[position]));
      return &named_.emplace_back(space, find_ends(execution_, plan_, search_.graph(),
                                                   pg::input_value(text, TEXTARRAYOID)));
    };
    auto paths = std::make_unique<MatchedPaths>(search::find_matches(
        space.graph, open_pattern(plan_.pattern, open), request, space.context, space.statistics));
    matched_ = paths.get();
    search_.start(std::move(paths));
  }

  // Rows are read for many paths at once, but a search that a LIMIT stops early must not have run
  // much further: the first paths come singly, and then a quarter of the number returned so far.
  void read_ahead() {
    constexpr std::size_t kPathsSingly = 100;
    constexpr std::size_t kMaxReferences = 8192;
    const bool reads_rows = !execution_.plan().tables.fields().empty();
    const std::size_t wanted = reads_rows && returned_ >= kPathsSingly ? returned_ / 4 : 1;
    while (!is_done_ && ahead_.size() < wanted &&
           std::max(ahead_.size(), references_.size()) < kMaxReferences) {
      const search::Path* path = search_.next();
      is_done_ = path == nullptr;
      if (!is_done_) ahead_.push_back(describe(*path));
    }
    execution_.documents().announce(announcer_, std::exchange(references_, {}));
  }

  std::string vertex(const search::Path& path, std::size_t position) {
    const graph::VertexId id = position == 0 ? path.source : path.hops[position - 1].to;
    return references_.emplace_back(vertex_reference(*plan_.graph, search_.graph(), id));
  }

  std::string edge(const search::Path& path, std::size_t position) {
    const graph::EdgeId id = graph::edge_of(path.hops[position].step);
    return references_.emplace_back(edge_reference(*plan_.graph, search_.graph(), id));
  }

  Found describe(const search::Path& path) {
    Found found{path.hops.size(), path.cost};
    if (plan_.source.is_read) found.source = vertex(path, 0);
    if (plan_.target.is_read) {
      found.target =
          references_.emplace_back(vertex_reference(*plan_.graph, search_.graph(), path.target));
    }
    for (std::size_t i = 0; i <= found.hops; ++i) {
      search_.context().poll();
      if (plan_.vertices.is_read) found.vertices.push_back(vertex(path, i));
      if (plan_.edges.is_read && i < found.hops) found.edges.push_back(edge(path, i));
    }
    const auto is_read = [](const auto& variable) { return variable.references.is_read; };
    if (std::none_of(plan_.variables.begin(), plan_.variables.end(), is_read)) return found;
    for (const SearchPlan::Variable& variable : plan_.variables) {
      if (is_read(variable)) bind(variable, path, found.bound);
      found.bound_ends.push_back(Int32GetDatum(static_cast<int32>(found.bound.size())));
    }
    return found;
  }

  void bind(const SearchPlan::Variable& variable, const search::Path& path,
            std::vector<std::string>& bound) {
    if (matched_ == nullptr) {
      for (std::size_t i = 0; i < path.hops.size(); ++i) bound.push_back(edge(path, i));
      return;
    }
    for (const search::Binding binding : matched_->bindings()) {
      if (binding.element != variable.element) continue;
      bound.push_back(variable.is_edge ? edge(path, binding.position)
                                       : vertex(path, binding.position));
    }
  }

  // What the statement does not read is NULL.
  Datum make_row(Found& found) const {
    const auto array = [](const std::vector<std::string>& references) {
      std::vector<Datum> texts(references.size());
      std::transform(references.begin(), references.end(), texts.begin(), pg::make_text);
      return pg::make_array(texts, TEXTOID);
    };
    const bool binds = !found.bound_ends.empty();
    std::array values{plan_.source.is_read ? pg::make_text(found.source) : 0,
                      plan_.target.is_read ? pg::make_text(found.target) : 0,
                      Int64GetDatum(static_cast<int64>(found.hops)),
                      Float8GetDatum(found.cost),
                      plan_.vertices.is_read ? array(found.vertices) : 0,
                      plan_.edges.is_read ? array(found.edges) : 0,
                      binds ? array(found.bound) : 0,
                      binds ? pg::make_array(found.bound_ends, INT4OID) : 0};
    std::array nulls{!plan_.source.is_read,   !plan_.target.is_read, false,  false,
                     !plan_.vertices.is_read, !plan_.edges.is_read,  !binds, !binds};
    return pg::make_row(row_type_, values.data(), nulls.data());
  }

  Execution& execution_;
  std::uint64_t serial_;
  const SearchPlan& plan_;
  int announcer_;
  TupleDesc row_type_;
  PathSearch search_;
  std::deque<NamedVertices> named_;  // on the memory budget of the search
  const MatchedPaths* matched_ = nullptr;
  std::deque<Found> ahead_;
  std::vector<std::string> references_;
  std::size_t returned_ = 0;
  bool is_done_ = false;
};

}  // namespace

std::unique_ptr<pg::RowStream> open_found_paths(FunctionCallInfo fcinfo) {
  Execution& execution = Execution::current();
  const int number = DatumGetInt32(pg::required_argument(fcinfo, 0, "search"));
  if (number < 0 || std::cmp_greater_equal(number, execution.plan().searches.size())) {
    throw Error(sqlstate::kInvalidParameterValue, "invalid search " + std::to_string(number));
  }
  const std::optional<Datum> arguments = pg::argument(fcinfo, 3);
  return std::make_unique<FoundPaths>(execution, number, fcinfo,
                                      arguments ? pg::array_elements(*arguments) : pg::Elements{});
}

}  // namespace pg_paths::query
