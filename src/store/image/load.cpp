#include "store/image/load.h"

#include <utility>

#include "graph/locality.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/settings.h"
#include "store/image/end_finder.h"

extern "C" {
#include "access/xlog.h"
#include "optimizer/plancat.h"
#include "utils/rel.h"
}

namespace pg_paths::store {
namespace {

using graph::VertexId;

class RowCounter {
 public:
  explicit RowCounter(const LoadProgress& progress) : progress_(progress) {}

  void count() {
    if (++rows_ % kRowsBetweenReports == 0 && progress_) progress_(rows_);
  }

 private:
  static constexpr std::uint64_t kRowsBetweenReports = 16384;

  const LoadProgress& progress_;
  std::uint64_t rows_ = 0;
};

class GraphLoader {
 public:
  GraphLoader(const ReadPlan& read_plan, std::span<const StepPlan> plans,
              const LoadProgress& progress)
      : read_plan_(read_plan),
        schema_(*read_plan.schema()),
        plans_(plans),
        counter_(progress),
        directory_(schema_, {}, context_),
        sources_(context_.memory()),
        targets_(context_.memory()) {
    for (const KeySpace& space : schema_.spaces) {
      end_finders_.emplace_back(space, end_finders_.size(), directory_, context_);
    }
    for (const StepPlan& plan : plans) layers_.emplace_back(plan, context_);
  }

  void read_vertices(std::size_t table, bool with_addresses) {
    const VertexScan scan(read_plan_.schema(), table, plans_, {.address = with_addresses});
    scan.run([&](const pg::Row& row) {
      counter_.count();
      const std::optional<VertexRecord> record = scan.record(row);
      if (!record) return;
      const VertexId vertex = directory_.add_vertex_row(*record);
      for (std::size_t plan = 0; plan < plans_.size(); ++plan) {
        if (!scan.passes_filter(row, plan))
          layers_[plan].builder.closed_vertices().set(index(vertex));
      }
    });
  }

  void read_edges(std::size_t table, bool with_addresses) {
    const bool needs_rows = read_plan_.needs_edge_rows();
    const EdgeScan scan(
        read_plan_.schema(), table, plans_,
        {.address = with_addresses || (needs_rows && read_plan_.has_addresses(table)),
         .document = needs_rows && !read_plan_.has_addresses(table)});
    EndBatch ends(end_finders_[schema_.edge_tables[table].source.space],
                  end_finders_[schema_.edge_tables[table].target.space], sources_, targets_);
    scan.run([&](const pg::Row& row) {
      counter_.count();
      const EdgeRecord record = scan.record(row);
      ends.add(record.source, record.target);
      const graph::EdgeId edge = directory_.add_edge(record);
      for (std::size_t plan = 0; plan < plans_.size(); ++plan) {
        GrowingLayer& layer = layers_[plan];
        layer.builder.set(edge, scan.costs(row, plan, layer.met_null));
      }
    });
    ends.flush();
  }

  LoadedGraph finish(bool renumber) && {
    end_finders_.clear();
    graph::LayerBuilder presence(graph::CostsPerEdge::kNone, context_);
    for (std::uint32_t vertex = 0; vertex < directory_.vertex_count(); ++vertex) {
      context_.poll();
      if (!directory_.is_real(VertexId{vertex})) presence.closed_vertices().set(vertex);
    }
    const Array<VertexId> new_ids =
        renumber
            ? graph::number_for_locality(directory_.vertex_count(), sources_, targets_, context_)
            : Array<VertexId>(context_.memory());
    if (!new_ids.empty()) {
      renumber_ends(new_ids);
      renumber_members(presence.closed_vertices(), new_ids);
      for (GrowingLayer& layer : layers_)
        renumber_members(layer.builder.closed_vertices(), new_ids);
    }

    LoadedGraph loaded;
    Image& image = loaded.image;
    image.topology =
        graph::Topology(graph::Topology::build(directory_.vertex_count(), std::move(sources_),
                                               Array<VertexId>(std::move(targets_)), context_));
    image.presence = std::move(presence).finish(image.topology);
    image.directory = std::move(directory_).finish(new_ids, context_);
    for (GrowingLayer& layer : layers_) {
      layer.builder.closed_vertices().set_all(image.presence.closed_vertices());
      loaded.layers.push_back({std::move(layer.builder).finish(image.topology), layer.met_null});
    }
    return loaded;
  }

 private:
  struct GrowingLayer {
    GrowingLayer(const StepPlan& plan, Context& context)
        : builder(plan.costs_per_edge(), context) {}

    graph::LayerBuilder builder;
    bool met_null = false;
  };

  void renumber_ends(const Array<VertexId>& new_ids) {
    for (Array<VertexId>* ends : {&sources_, &targets_}) {
      for (VertexId& end : *ends) {
        context_.poll();
        end = new_ids[index(end)];
      }
    }
  }

  void renumber_members(graph::Bitmap& vertices, const Array<VertexId>& new_ids) {
    graph::Bitmap renumbered(context_.memory());
    for (std::uint32_t vertex = 0; vertex < new_ids.size(); ++vertex) {
      context_.poll();
      if (vertices.test(vertex)) renumbered.set(index(new_ids[vertex]));
    }
    vertices = std::move(renumbered);
  }

  const ReadPlan& read_plan_;
  const Schema& schema_;
  std::span<const StepPlan> plans_;
  RowCounter counter_;
  Context context_ = pg::make_context();
  Directory directory_;
  std::vector<EndFinder> end_finders_;  // by space
  Array<VertexId> sources_;
  Array<VertexId> targets_;
  std::vector<GrowingLayer> layers_;
};

double estimate_rows(Oid table) {
  double total = 0;
  for (const Oid member : pg::table_family(table)) {
    const pg::OpenRelation relation(member, AccessShareLock);
    BlockNumber pages = 0;
    double rows = 0;
    double all_visible = 0;
    if (!RELKIND_HAS_TABLE_AM(relation.get()->rd_rel->relkind)) continue;
    // On a standby an unlogged table has no file, and the scan has the better error for that.
    if (!RelationIsPermanent(relation.get()) && RecoveryInProgress()) continue;
    pg::call([&] { estimate_rel_size(relation.get(), nullptr, &pages, &rows, &all_visible); });
    total += rows;
  }
  return total;
}

}  // namespace

LoadedGraph load_graph(const ReadPlan& read_plan, std::span<const StepPlan> plans, bool to_last,
                       const LoadProgress& progress) {
  GraphLoader loader(read_plan, plans, progress);
  for (std::size_t table = 0; table < read_plan.schema()->vertex_tables.size(); ++table) {
    loader.read_vertices(table, to_last);
  }
  for (std::size_t table = 0; table < read_plan.schema()->edge_tables.size(); ++table) {
    loader.read_edges(table, to_last);
  }
  return std::move(loader).finish(to_last);
}

LoadedLayer load_layer(const ReadPlan& read_plan, const StepPlan& plan, const Image& image,
                       const LoadProgress& progress) {
  const Schema& schema = *read_plan.schema();
  Context context = pg::make_context();
  const Directory directory(schema, image.directory, context);
  graph::LayerBuilder builder(plan.costs_per_edge(), context);
  builder.closed_vertices().set_all(image.presence.closed_vertices());
  RowCounter counter(progress);
  constexpr ScanShape kShape{.identity = false};

  for (std::size_t table = 0; table < schema.vertex_tables.size(); ++table) {
    if (plan.vertex_filters[table] == nullptr) continue;
    const VertexScan scan(read_plan.schema(), table, {&plan, 1}, kShape);
    graph::RowIndex::Cursor cursor;
    scan.run([&](const pg::Row& row) {
      counter.count();
      const auto vertex = directory.stored_vertex_at(scan.address(row), cursor);
      if (vertex && !scan.passes_filter(row, 0)) builder.closed_vertices().set(index(*vertex));
    });
  }

  bool met_null = false;
  for (std::size_t table = 0; table < schema.edge_tables.size(); ++table) {
    if (!plan.needs_scan(table)) continue;
    const EdgeScan scan(read_plan.schema(), table, {&plan, 1}, kShape);
    graph::RowIndex::Cursor cursor;
    scan.run([&](const pg::Row& row) {
      counter.count();
      const auto edge = directory.stored_edge_at(scan.address(row), cursor);
      if (edge) builder.set(*edge, scan.costs(row, 0, met_null));
    });
  }
  return {std::move(builder).finish(image.topology), met_null};
}

double estimate_rows(const Schema& schema) {
  double total = 0;
  const auto add = [&total](const auto& tables) {
    for (const auto& table : tables) {
      if (OidIsValid(table.rows.relation)) total += estimate_rows(table.rows.relation);
    }
  };
  add(schema.vertex_tables);
  add(schema.edge_tables);
  return total;
}

}  // namespace pg_paths::store
