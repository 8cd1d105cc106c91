// The functions that search for paths: arguments in, rows out.

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/search_arguments.h"
#include "base/error.h"
#include "pg/array_writer.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "pg/row_writer.h"
#include "pg/sql_text.h"
#include "search/methods/listing/merged_pairs.h"
#include "store/model/element_names.h"
#include "store/open/path_search.h"
#include "store/open/vertex_values.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace pg_paths::api {
namespace {

// Two ids are one pair to the caller, so `k` and "cheapest" count over all the tenants that have
// them.
bool selects_among_tenants(SearchFunction function) {
  return function == SearchFunction::kKCheapestPaths ||
         function == SearchFunction::kAllCheapestPaths;
}

class SearchStream : public pg::RowStream {
 public:
  SearchStream(FunctionCallInfo fcinfo, TupleDesc row_type, SearchFunction function,
               SearchArguments arguments, store::VertexValues vertices)
      : rows_(row_type),
        vertices_(std::move(vertices)),
        measure_(arguments.request.measure),
        search_(arguments.graph, fcinfo) {
    const auto find = [&](Datum ends) {
      if (arguments.ends_are_arrays) return vertices_.find_all(search_.graph(), ends);
      std::vector<graph::VertexId> found = vertices_.find(search_.graph(), ends);
      has_namesakes_ |= found.size() > 1;
      return found;
    };
    std::vector<graph::VertexId> sources;
    std::vector<graph::VertexId> targets;
    if (arguments.sources) arguments.request.sources = sources = find(*arguments.sources);
    if (arguments.targets) arguments.request.targets = targets = find(*arguments.targets);
    if (arguments.budget) arguments.request.budget = &search_.graph().graph(*arguments.budget);
    if (arguments.turns)
      arguments.request.turns = &search_.open_turns(arguments.turns, arguments.graph, fcinfo);
    if (has_namesakes_ && selects_among_tenants(function)) {
      const auto find_paths = [this](const search::Request& pair) { return search_.find(pair); };
      merged_ = search_.timed(
          [&] { return search::merge_pairs(arguments.request, find_paths, search_.context()); });
    } else {
      search_.start(arguments.request);
    }
  }

 protected:
  const search::Path* next_path() { return merged_ ? search_.next_of(*merged_) : search_.next(); }
  const search::Path* next_cost() { return search_.next_cost(); }

  // An id alone may have a path in each tenant, but steps can only tell of one.
  const search::Path* only_path() {
    const search::Path* path = next_path();
    if (path == nullptr || !has_namesakes_) return path;
    hops_.assign(path->hops.begin(), path->hops.end());
    only_ = *path;
    only_.hops = hops_;
    const search::Path* other = next_path();
    if (other == nullptr) return &only_;
    const auto ends_of = [this](const search::Path& found) {
      std::string source;
      std::string target;
      store::append_vertex_name(search_.graph(), found.source, source);
      store::append_vertex_name(search_.graph(), found.target, target);
      return pg::quote_text(source) + " to " + pg::quote_text(target);
    };
    std::array routes{ends_of(only_), ends_of(*other)};
    std::sort(routes.begin(), routes.end());
    throw Error(SqlState{"21000"}, "more than one tenant has a route between these ids",
                "Pass the whole keys as text, or choose a tenant with edge_filter or "
                "vertex_filter. cheapest_paths() returns a path for each.",
                "There is one from " + routes[0] + ", and one from " + routes[1] + ".");
  }

  search::Measure measure() const { return measure_; }
  Oid vertex_type() const { return vertices_.type(); }
  Datum vertex(graph::VertexId id) { return vertices_.value(search_.graph(), id); }

  // Valid until the next call.
  std::optional<std::string_view> edge(graph::Step step) {
    text_.clear();
    if (!store::append_edge_name(search_.graph(), edge_of(step), text_)) return std::nullopt;
    return text_;
  }

  template <std::size_t kSize>
  Datum row(const std::array<Datum, kSize>& values, const std::array<bool, kSize>& nulls) {
    return rows_.row(values, nulls);
  }

 private:
  pg::RowWriter rows_;
  store::VertexValues vertices_;
  search::Measure measure_;
  store::PathSearch search_;
  std::unique_ptr<search::PathIterator> merged_;
  std::string text_;
  bool has_namesakes_ = false;
  search::Path only_{};
  std::vector<search::Hop> hops_;  // of only_
};

// step, vertex, edge, cost, total_cost
class StepStream final : public SearchStream {
 public:
  using SearchStream::SearchStream;

  bool next(NullableDatum& result) override {
    if (step_ == 0) path_ = only_path();
    if (path_ == nullptr || step_ > path_->hops.size()) return false;
    graph::VertexId at = path_->source;
    NullableDatum by{0, true};
    double cost = 0;
    if (step_ > 0) {
      const search::Hop& hop = path_->hops[step_ - 1];
      at = hop.to;
      if (const auto name = edge(hop.step)) by = {pg::make_text(*name), false};
      cost = hop.cost;
    }
    value_ = step_ == 0 ? empty_value(measure()) : extend_value(measure(), value_, cost);
    const bool has_no_cost = step_ == 0 && measure() != search::Measure::kSum;
    result.value = row<5>({Int32GetDatum(static_cast<int32>(step_++)), vertex(at), by.value,
                           Float8GetDatum(cost), Float8GetDatum(reported_cost(measure(), value_))},
                          {false, false, by.isnull, has_no_cost, has_no_cost});
    return true;
  }

 private:
  const search::Path* path_ = nullptr;
  std::size_t step_ = 0;
  double value_ = 0;  // of the path so far
};

// path_id, source, target, hops, cost, vertices, edges
class PathStream final : public SearchStream {
 public:
  using SearchStream::SearchStream;

  bool next(NullableDatum& result) override {
    const search::Path* path = next_path();
    if (path == nullptr) return false;
    const Datum source = vertex(path->source);
    Datum last = source;
    vertices_.add(source);
    for (const search::Hop& hop : path->hops) {
      pg::check_interrupts();
      last = vertex(hop.to);
      vertices_.add(last);
      const std::optional<std::string_view> name = edge(hop.step);
      name ? edges_.add_text(*name) : edges_.add_null();
    }
    result.value = row<7>({Int64GetDatum(++path_id_), source, last,
                           Int32GetDatum(static_cast<int32>(path->hops.size())),
                           Float8GetDatum(path->cost), vertices_.finish(), edges_.finish()},
                          {false, false, false, false, std::isnan(path->cost), false, false});
    return true;
  }

 private:
  pg::ArrayWriter vertices_{vertex_type()};
  pg::ArrayWriter edges_{TEXTOID};
  std::int64_t path_id_ = 0;
};

// source, target, cost
class CostStream final : public SearchStream {
 public:
  using SearchStream::SearchStream;

  bool next(NullableDatum& result) override {
    const search::Path* path = next_cost();
    if (path == nullptr) return false;
    result.value = row<3>({vertex(path->source), vertex(path->target), Float8GetDatum(path->cost)},
                          {false, false, std::isnan(path->cost)});
    return true;
  }
};

template <typename Stream, SearchFunction kFunction>
std::unique_ptr<pg::RowStream> open_search(FunctionCallInfo fcinfo) {
  SearchArguments arguments = read_search_arguments(fcinfo, kFunction);
  TupleDesc row_type = pg::result_row_type(fcinfo);
  // The second column is a vertex in all three kinds of row.
  store::VertexValues vertices(*arguments.graph.schema, TupleDescAttr(row_type, 1)->atttypid);
  if (!arguments.ends_are_arrays && (!arguments.sources || !arguments.targets)) return nullptr;
  return std::make_unique<Stream>(fcinfo, row_type, kFunction, std::move(arguments),
                                  std::move(vertices));
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_shortest_path) {
  return pg::stream_rows(fcinfo, open_search<StepStream, SearchFunction::kShortestPath>);
}

PG_PATHS_FUNCTION(pg_paths_k_paths) {
  return pg::stream_rows(fcinfo, open_search<PathStream, SearchFunction::kKPaths>);
}

PG_PATHS_FUNCTION(pg_paths_all_cheapest_paths) {
  return pg::stream_rows(fcinfo, open_search<PathStream, SearchFunction::kAllCheapestPaths>);
}

PG_PATHS_FUNCTION(pg_paths_k_cheapest_paths) {
  return pg::stream_rows(fcinfo, open_search<PathStream, SearchFunction::kKCheapestPaths>);
}

PG_PATHS_FUNCTION(pg_paths_cheapest_paths) {
  return pg::stream_rows(fcinfo, open_search<PathStream, SearchFunction::kCheapestPaths>);
}

PG_PATHS_FUNCTION(pg_paths_nearest_paths) {
  return pg::stream_rows(fcinfo, open_search<PathStream, SearchFunction::kNearestPaths>);
}

PG_PATHS_FUNCTION(pg_paths_path_costs) {
  return pg::stream_rows(fcinfo, open_search<CostStream, SearchFunction::kPathCosts>);
}

}  // namespace pg_paths::api
