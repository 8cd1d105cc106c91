#include "store/image/load.h"

#include <algorithm>
#include <utility>

#include "graph/locality.h"
#include "pg/guard.h"
#include "pg/settings.h"
#include "store/image/end_finder.h"
#include "store/image/size_limit.h"
#include "store/image/vertex_rows.h"
#include "store/read/row_readers.h"

namespace pg_paths::store {
namespace {

using graph::VertexId;

class GraphLoader {
 public:
  GraphLoader(const ReadPlan& read_plan, std::span<const StepPlan> plans, Directory& directory,
              Context& context, const LoadProgress& progress)
      : task_{read_plan, plans, resources_, estimate_rows(read_plan)},
        counter_(progress),
        context_(context),
        directory_(directory),
        vertex_rows_(task_, context_.memory()),
        sources_(context_.memory()),
        targets_(context_.memory()) {
    for (const KeySpace& space : task_.schema().spaces) {
      end_finders_.emplace_back(space, end_finders_.size(), directory_, context_);
    }
    for (const StepPlan& plan : plans) layers_.emplace_back(plan, context_);
  }

  // Starts from the vertices and edges of a graph that has the same directory.
  void take_over(ImageGraph& known) {
    for (std::uint32_t number = 0; number < directory_.vertex_count(); ++number) {
      context_.poll();
      if (!directory_.vertex_table(VertexId{number})) continue;
      known_vertex_rows_.set(number);
      for (std::size_t plan = 0; plan < layers_.size(); ++plan) {
        if (known.view(plan).contains(VertexId{number})) continue;
        layers_[plan].builder.closed_vertices().set(number);
      }
    }
    for (std::uint32_t number = 0; number < directory_.edge_count(); ++number) {
      context_.poll();
      const graph::EdgeId edge{number};
      const graph::EdgeEnds ends = known.overlay().ends(edge);
      sources_.push_back(ends.source);
      targets_.push_back(ends.target);
      for (std::size_t plan = 0; plan < layers_.size(); ++plan) {
        layers_[plan].builder.set(edge, known.view(plan).added_costs(edge));
      }
    }
  }

  void read_vertices(std::size_t table, bool with_addresses) {
    VertexReader reader(task_, table);
    read_all_rows(reader.source(), reader.columns(), resources_, [&](const TableRow& row) {
      counter_.count();
      std::optional<VertexRecord> record = reader.record(row);
      if (!record) return;
      if (!known_vertex_rows_.is_unused()) {
        const std::size_t space = task_.schema().vertex_tables[table].space;
        const std::optional<VertexId> known = directory_.find_vertex(space, record->key);
        if (known && known_vertex_rows_.test(index(*known))) return vertex_rows_.save(*known, row);
      }
      if (!with_addresses) forget_place(record->address);
      const VertexId vertex = directory_.add_vertex_row(*record);
      vertex_rows_.save(vertex, row);
      for (std::size_t plan = 0; plan < layers_.size(); ++plan) {
        if (!reader.passes(row, plan)) layers_[plan].builder.closed_vertices().set(index(vertex));
      }
    });
  }

  void read_edges(std::size_t table, bool with_addresses, const Remainder* remainder = nullptr) {
    EdgeReader reader(task_, table, true);
    const EdgeTable& edges = task_.schema().edge_tables[table];
    EndFinder& source_finder = end_finders_[edges.source.space];
    EndFinder& target_finder = end_finders_[edges.target.space];
    EndBatch batch(source_finder, target_finder, sources_, targets_);
    with_addresses |= task_.read_plan.needs_edge_rows();
    const ReceiveTableRow receive = [&](const TableRow& row) {
      counter_.count();
      EdgeRecord record = reader.record(row);
      if (remainder != nullptr) {
        // Both ends are vertices, even if the probes left the edge out.
        const VertexId source = source_finder.find(record.source);
        const VertexId target = target_finder.find(record.target);
        if (remainder->known_by[0].test(index(source)) ||
            remainder->known_by[1].test(index(target)))
          return;
      }
      if (!with_addresses) forget_place(record.address);
      batch.add(record.source, record.target);
      const graph::EdgeId edge = directory_.add_edge(record);
      graph::EdgeEnds ends{};
      if (reader.needs_ends()) {
        batch.flush();
        ends = {sources_[index(edge)], targets_[index(edge)]};
      }
      for (std::size_t plan = 0; plan < layers_.size(); ++plan) {
        GrowingLayer& layer = layers_[plan];
        const auto is_open = [&](VertexId end) {
          return directory_.is_real(end) && !layer.builder.closed_vertices().test(index(end));
        };
        layer.builder.set(edge,
                          vertex_rows_.costs(reader, row, plan, ends, is_open, layer.met_null));
      }
    };
    if (remainder != nullptr && remainder->shortcuts[table] != nullptr) {
      remainder->shortcuts[table]->run(receive);
    } else {
      read_all_rows(reader.source(), reader.columns(), resources_, receive);
    }
    batch.flush();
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

  static void forget_place(graph::RowAddress& address) {
    address = {{address.page.table, 0, 0}, 0};
  }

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

  pg::Resources resources_;
  ReadTask task_;
  RowCounter counter_;
  Context& context_;
  Directory& directory_;
  graph::Bitmap known_vertex_rows_{context_.memory()};
  VertexRows vertex_rows_;
  std::vector<EndFinder> end_finders_;  // by space
  Array<VertexId> sources_;
  Array<VertexId> targets_;
  std::vector<GrowingLayer> layers_;
};

}  // namespace

std::size_t LoadedGraph::bytes() const {
  std::size_t total = image.pack().total_bytes();
  for (const LoadedLayer& each : layers) total += each.layer.sections().total_bytes();
  return total;
}

std::shared_ptr<ImageGraph> LoadedGraph::open(const ReadPlan& read_plan) && {
  std::vector<ImageGraph::Layers> both;
  both.reserve(layers.size());
  for (const LoadedLayer& each : layers) both.push_back({each.layer, each.layer});
  auto graph = std::make_shared<ImageGraph>(read_plan, std::move(image), both);
  graph->check_costs(read_plan);
  return graph;
}

LoadedGraph load_graph(const ReadPlan& read_plan, std::span<const StepPlan> plans, bool to_last,
                       const LoadProgress& progress) {
  const double rows = estimate_rows(read_plan);
  check_graph_fits(read_plan, plans, rows);
  try {
    Context context = pg::make_context();
    Directory directory(*read_plan.schema(), {}, context);
    GraphLoader loader(read_plan, plans, directory, context, progress);
    for (std::size_t table = 0; table < read_plan.schema()->vertex_tables.size(); ++table) {
      loader.read_vertices(table, to_last);
    }
    for (std::size_t table = 0; table < read_plan.schema()->edge_tables.size(); ++table) {
      loader.read_edges(table, to_last);
    }
    return std::move(loader).finish(to_last);
  } catch (const MemoryLimitError&) {
    refuse_large_graph(read_plan, rows);
  }
}

LoadedGraph load_remainder(const ReadPlan& read_plan, const Remainder& remainder) {
  ImageGraph& known = remainder.known;
  GraphLoader loader(read_plan, read_plan.plans(), known.directory(), known.context(), {});
  loader.take_over(known);
  for (std::size_t table = 0; table < read_plan.schema()->vertex_tables.size(); ++table) {
    loader.read_vertices(table, false);
  }
  for (std::size_t table = 0; table < read_plan.schema()->edge_tables.size(); ++table) {
    loader.read_edges(table, false, &remainder);
  }
  return std::move(loader).finish(false);
}

LoadedLayer load_layer(const ReadPlan& read_plan, const StepPlan& plan, const Image& image,
                       const LoadProgress& progress) {
  Context context = pg::make_context();
  const Directory directory(*read_plan.schema(), image.directory, context);
  graph::LayerBuilder builder(plan.costs_per_edge(), context);
  builder.closed_vertices().set_all(image.presence.closed_vertices());
  StepScan scan(read_plan, plan, directory, context, progress);
  scan.read_vertices(builder.closed_vertices());
  for (std::size_t table = 0; table < plan.tables.size(); ++table) {
    if (plan.reads_rows(table)) scan.read_edges(table, builder);
  }
  std::vector<std::optional<graph::EdgeCosts>> by_table(plan.tables.size());
  for (std::size_t table = 0; table < by_table.size(); ++table) {
    if (!plan.covers(table) || plan.reads_rows(table)) continue;
    const auto cost = [](bool is_open) { return is_open ? std::optional(1.0) : std::nullopt; };
    by_table[table] = {cost(plan.tables[table].forward.has_value()),
                       cost(plan.tables[table].reverse.has_value())};
  }
  if (std::ranges::any_of(by_table, [](const auto& costs) { return costs.has_value(); })) {
    for (std::uint32_t edge = 0; edge < directory.edge_count(); ++edge) {
      context.poll();
      const auto& costs = by_table[directory.edge_table(graph::EdgeId{edge})];
      if (costs) builder.set(graph::EdgeId{edge}, *costs);
    }
  }
  return {std::move(builder).finish(image.topology), scan.met_null()};
}

}  // namespace pg_paths::store
