// The functions that describe what a graph connects without listing paths: path_tree,
// connected_components and path_totals.

#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "api/search_arguments.h"
#include "api/search_options.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "pg/row_writer.h"
#include "search/methods/whole/components.h"
#include "search/methods/whole/forest.h"
#include "search/methods/whole/totals.h"
#include "store/model/element_names.h"
#include "store/model/key_order.h"
#include "store/open/path_search.h"
#include "store/open/vertex_values.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/numeric.h"
}

namespace pg_paths::api {
namespace {

using graph::kNoVertex;
using graph::VertexId;

class ReachStream : public pg::RowStream {
 protected:
  // The first column is a vertex in each kind of row.
  ReachStream(FunctionCallInfo fcinfo, const SearchArguments& arguments)
      : row_type_(pg::result_row_type(fcinfo)),
        rows_(row_type_),
        vertices_(*arguments.graph.schema, TupleDescAttr(row_type_, 0)->atttypid),
        search_(arguments.graph, fcinfo) {
    if (arguments.sources) sources_ = vertices_.find_all(search_.graph(), *arguments.sources);
  }

  store::PathSearch& path_search() { return search_; }
  search::Space space() { return search_.space(); }
  search::Ends sources() const { return sources_ ? search::Ends(*sources_) : std::nullopt; }
  Datum vertex(VertexId id) { return vertices_.value(search_.graph(), id); }

  template <std::size_t kSize>
  Datum row(const std::array<Datum, kSize>& values, const std::array<bool, kSize>& nulls = {}) {
    return rows_.row(values, nulls);
  }

 private:
  TupleDesc row_type_;
  pg::RowWriter rows_;
  store::VertexValues vertices_;
  store::PathSearch search_;
  std::optional<std::vector<VertexId>> sources_;
};

// vertex, root, cost, hops, parent, edge
class TreeStream final : public ReachStream {
 public:
  TreeStream(FunctionCallInfo fcinfo, const SearchArguments& arguments)
      : ReachStream(fcinfo, arguments), forest_(path_search().timed([&] {
          search::Request request = arguments.request;
          request.sources = sources();
          return std::make_unique<search::Forest>(space().graph, request, space().context,
                                                  space().statistics);
        })) {}

  bool next(NullableDatum& result) override {
    const search::ForestVertex* found =
        path_search().next_of(*forest_, ahead_, [](const search::ForestVertex& row) -> search::Hop {
          return {row.vertex, row.step, row.cost};
        });
    if (found == nullptr) return false;
    const bool is_root = found->parent == kNoVertex;
    edge_.clear();
    const bool has_edge =
        !is_root && store::append_edge_name(path_search().graph(), edge_of(found->step), edge_);
    result.value =
        row<6>({vertex(found->vertex), vertex(found->root), Float8GetDatum(found->cost),
                Int32GetDatum(static_cast<int32>(found->hops)), is_root ? 0 : vertex(found->parent),
                has_edge ? pg::make_text(edge_) : 0},
               {false, false, std::isnan(found->cost), false, is_root, !has_edge});
    return true;
  }

 private:
  std::unique_ptr<search::Forest> forest_;
  store::RowsAhead<search::ForestVertex> ahead_;
  std::string edge_;
};

// vertex, component
class ComponentStream final : public ReachStream {
 public:
  ComponentStream(FunctionCallInfo fcinfo, const SearchArguments& arguments)
      : ReachStream(fcinfo, arguments),
        members_(path_search().timed([&] {
          const bool strong =
              DatumGetBool(pg::argument(fcinfo, SearchOptions::kTargets).value_or(0));
          return strong ? find_strong_components(space()) : find_weak_components(space());
        })),
        least_(path_search().timed([&] { return find_least_keys(); })) {}

  bool next(NullableDatum& result) override {
    for (; next_ < members_.size() && members_[next_] == kNoVertex; ++next_) space().context.poll();
    if (next_ == members_.size()) return false;
    result.value = row<2>({vertex(VertexId{next_}), vertex(least_[index(members_[next_])])});
    ++next_;
    return true;
  }

 private:
  Array<VertexId> find_least_keys() {
    Context& context = path_search().context();
    Array<VertexId> least(context.memory(), members_.size());
    for (std::uint32_t i = 0; i < members_.size(); ++i) {
      context.poll();
      least[i] = VertexId{i};
    }
    store::KeyOrder order(path_search().graph());
    for (std::uint32_t i = 0; i < members_.size(); ++i) {
      context.poll();
      if (members_[i] == kNoVertex) continue;
      VertexId& known = least[index(members_[i])];
      if (order.is_less(VertexId{i}, known)) known = VertexId{i};
    }
    return least;
  }

  Array<VertexId> members_;
  Array<VertexId> least_;  // by the member that stands for a component
  std::uint32_t next_ = 0;
};

// source, target, paths, total
class TotalStream final : public ReachStream {
 public:
  TotalStream(FunctionCallInfo fcinfo, const SearchArguments& arguments)
      : ReachStream(fcinfo, arguments),
        totals_(space(), sources(), [this](std::span<const VertexId> cycle) { refuse(cycle); }) {}

  bool next(NullableDatum& result) override {
    const search::PairTotal* found = path_search().next_of(totals_);
    if (found == nullptr) return false;
    result.value = row<4>({vertex(found->source), vertex(found->target), numeric(*found->paths),
                           Float8GetDatum(found->total)});
    return true;
  }

 private:
  static Datum numeric(const search::PathCount& count) {
    const std::optional<std::int64_t> small = count.small();
    if (!small) return pg::input_value(count.digits(), NUMERICOID);
    return pg::call([value = *small] { return NumericGetDatum(int64_to_numeric(value)); });
  }

  [[noreturn]] void refuse(std::span<const VertexId> cycle) {
    constexpr std::size_t kMostShown = 20;
    const auto name = [&](VertexId vertex) {
      std::string text;
      store::append_vertex_name(path_search().graph(), vertex, text);
      return in_quotes(text);
    };
    std::string message = "a cycle is in reach of path_totals: ";
    for (const VertexId vertex : cycle.first(std::min(cycle.size(), kMostShown))) {
      message += name(vertex) + " -> ";
    }
    if (cycle.size() > kMostShown) {
      message += "(" + std::to_string(cycle.size() - kMostShown) + " more) -> ";
    }
    throw Error(sqlstate::kDataException, message + name(cycle.front()),
                "Remove one of its edges, or leave it out with edge_filter. "
                "connected_components(strong => true) shows where the cycles are.");
  }

  search::Totals totals_;
};

template <typename Stream, SearchFunction kFunction>
std::unique_ptr<pg::RowStream> open_stream(FunctionCallInfo fcinfo) {
  return std::make_unique<Stream>(fcinfo, read_search_arguments(fcinfo, kFunction));
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_path_tree) {
  return pg::stream_rows(fcinfo, open_stream<TreeStream, SearchFunction::kPathTree>);
}

PG_PATHS_FUNCTION(pg_paths_connected_components) {
  return pg::stream_rows(fcinfo,
                         open_stream<ComponentStream, SearchFunction::kConnectedComponents>);
}

PG_PATHS_FUNCTION(pg_paths_path_totals) {
  return pg::stream_rows(fcinfo, open_stream<TotalStream, SearchFunction::kPathTotals>);
}

}  // namespace pg_paths::api
