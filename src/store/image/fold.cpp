#include "store/image/fold.h"

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/settings.h"

namespace pg_paths::store {
namespace {

using graph::EdgeId;
using graph::RowAddress;
using graph::VertexId;

template <typename Id>
struct Placed {
  RowAddress address;
  Id id;
};

template <typename Id>
void sort_by_address(Array<Placed<Id>>& rows, Context& context) {
  const auto is_before = [&context](const Placed<Id>& a, const Placed<Id>& b) {
    context.poll();
    return a.address < b.address;
  };
  if (!std::is_sorted(rows.begin(), rows.end(), is_before)) {
    std::sort(rows.begin(), rows.end(), is_before);
  }
}

template <typename Visit>
void for_each_added_edge(const graph::Overlay& overlay, Context& context, Visit visit) {
  for (std::uint32_t edge = overlay.base().edge_count(); edge < overlay.edge_count(); ++edge) {
    context.poll();
    if (!overlay.is_removed(EdgeId{edge})) visit(EdgeId{edge});
  }
}

// Visits each edge of the image that is still there, with the position of its outgoing arc.
template <typename Visit>
void for_each_stored_edge(const graph::Overlay& overlay, Context& context, Visit visit) {
  const graph::Topology& topology = overlay.base();
  for (std::uint32_t vertex = 0; vertex < topology.vertex_count(); ++vertex) {
    const graph::Topology::Run run = topology.outgoing(VertexId{vertex});
    context.poll();
    for (std::uint32_t arc = run.begin; arc < run.end; ++arc) {
      context.poll();
      const EdgeId edge = edge_of(topology.arcs()[arc].away);
      if (!overlay.is_removed(edge)) visit(edge, VertexId{vertex}, arc);
    }
  }
}

Datum key_datum(const Directory& directory, VertexId vertex) {
  return directory.key_type(directory.space(vertex)).to_datum(directory.key(vertex));
}

}  // namespace

Fold::Fold(const ImageGraph& graph)
    : context_(pg::make_context()),
      new_vertices_(context_.memory()),
      new_edges_(context_.memory()) {
  Directory directory(graph.schema(), {}, context_);
  const Array<VertexId> new_ids = copy_vertices(graph, directory);
  graph::LayerBuilder presence(graph::CostsPerEdge::kNone, context_);
  for (std::uint32_t vertex = 0; vertex < new_ids.size(); ++vertex) {
    context_.poll();
    if (!directory.is_real(VertexId{vertex}))
      presence.closed_vertices().set(index(new_ids[vertex]));
  }
  Array<VertexId> sources(context_.memory());
  Array<VertexId> targets(context_.memory());
  copy_edges(graph, directory, sources, targets);
  image_.topology = graph::Topology(graph::Topology::build(
      directory.vertex_count(), std::move(sources), Array<VertexId>(std::move(targets)), context_));
  image_.presence = std::move(presence).finish(image_.topology);
  image_.directory = std::move(directory).finish(new_ids, context_);
}

// A directory takes the vertices that have rows first. Returns how it must renumber them.
Array<VertexId> Fold::copy_vertices(const ImageGraph& graph, Directory& directory) {
  const Directory& old = graph.directory();
  const pg::ScratchMemory scratch;
  Array<Placed<VertexId>> rows(context_.memory());
  new_vertices_.grow_to(old.vertex_count());
  for (std::uint32_t i = 0; i < old.vertex_count(); ++i) {
    context_.poll();
    new_vertices_[i] = graph::kNoVertex;
    if (old.vertex_table(VertexId{i})) rows.push_back({old.address(VertexId{i}), VertexId{i}});
  }
  sort_by_address(rows, context_);
  for (const auto& [address, vertex] : rows) {
    context_.poll();
    new_vertices_[index(vertex)] = directory.add_vertex_row({address, key_datum(old, vertex)});
    scratch.reset();
  }
  for (std::uint32_t i = 0; i < old.vertex_count(); ++i) {
    const VertexId vertex{i};
    context_.poll();
    if (new_vertices_[i] != graph::kNoVertex || !graph.overlay().has_edges(vertex)) continue;
    const bool is_null = old.is_null(vertex);
    const NullableDatum key{is_null ? 0 : key_datum(old, vertex), is_null};
    new_vertices_[i] = directory.intern_vertex(old.space(vertex), key, true);
    scratch.reset();
  }

  // The image and its overlay may each have a vertex for NULL, and those two become one.
  Array<VertexId> new_ids(context_.memory(), directory.vertex_count());
  graph::Bitmap numbered(context_.memory());
  std::uint32_t count = 0;
  for (VertexId& vertex : new_vertices_) {
    context_.poll();
    if (vertex == graph::kNoVertex) continue;
    if (!numbered.test(index(vertex))) new_ids[index(vertex)] = VertexId{count++};
    numbered.set(index(vertex));
    vertex = new_ids[index(vertex)];
  }
  return new_ids;
}

void Fold::copy_edges(const ImageGraph& graph, Directory& directory, Array<VertexId>& sources,
                      Array<VertexId>& targets) {
  const Directory& old = graph.directory();
  const graph::Overlay& overlay = graph.overlay();
  Array<Placed<EdgeId>> added(context_.memory());
  for_each_added_edge(overlay, context_, [&](EdgeId edge) {
    added.push_back({old.address(edge), edge});
  });
  sort_by_address(added, context_);
  graph::Bitmap is_copied(context_.memory());
  const auto set_ends = [&](EdgeId edge, graph::EdgeEnds ends) {
    sources[index(edge)] = new_vertices_[index(ends.source)];
    targets[index(edge)] = new_vertices_[index(ends.target)];
  };
  Array<EdgeId> new_added(context_.memory(), added.size());
  const auto copy_added = [&](std::uint32_t i) {
    if (is_copied.test(i)) return;
    is_copied.set(i);
    new_added[i] = directory.copy_edge(old, added[i].id, added[i].address);
  };

  new_edges_.grow_to(overlay.base().edge_count());
  std::optional<graph::PageAddress> page;
  std::uint32_t next = 0;
  const auto copy_added_before = [&](std::uint32_t offset) {
    while (next < added.size() && added[next].address.page == page &&
           added[next].address.offset < offset) {
      copy_added(next++);
    }
  };
  old.stored_edge_rows().for_each([&](std::uint32_t edge, const RowAddress& address) {
    context_.poll();
    if (address.page != page) {
      copy_added_before(std::numeric_limits<std::uint32_t>::max());
      page = address.page;
      const auto is_earlier = [&](const Placed<EdgeId>& row) { return row.address.page < page; };
      next = static_cast<std::uint32_t>(
          std::partition_point(added.begin(), added.end(), is_earlier) - added.begin());
    }
    copy_added_before(address.offset);
    if (!overlay.is_removed(EdgeId{edge})) {
      new_edges_[edge] = directory.copy_edge(old, EdgeId{edge}, address);
    }
  });
  for (std::uint32_t i = 0; i < added.size(); ++i) {
    context_.poll();
    copy_added(i);
  }

  sources.grow_to(directory.edge_count());
  targets.grow_to(directory.edge_count());
  for (std::uint32_t i = 0; i < added.size(); ++i) {
    context_.poll();
    set_ends(new_added[i], overlay.ends(added[i].id));
  }
  for_each_stored_edge(overlay, context_, [&](EdgeId edge, VertexId source, std::uint32_t arc) {
    set_ends(new_edges_[index(edge)], {source, overlay.base().arcs()[arc].neighbour});
  });
}

graph::Layer Fold::carry(ImageGraph& graph, const StepPlan& plan, const graph::Layer& layer) const {
  Context context = pg::make_context();
  const Directory& old = graph.directory();
  const Directory directory(graph.schema(), image_.directory, context);
  const graph::Overlay& overlay = graph.overlay();
  graph::View& view = graph.view(0);
  graph::LayerBuilder builder(plan.costs_per_edge(), context);

  builder.closed_vertices().set_all(image_.presence.closed_vertices());
  const pg::ScratchMemory scratch;
  for (std::uint32_t i = 0; plan.has_vertex_filters() && i < old.vertex_count(); ++i) {
    const VertexId vertex{i};
    context.poll();
    if (view.contains(vertex) || !old.vertex_table(vertex)) continue;
    builder.closed_vertices().set(
        index(i < overlay.base().vertex_count()
                  ? new_vertices_[i]
                  : directory.find_vertex(old.space(vertex), key_datum(old, vertex)).value()));
    scratch.reset();
  }

  for_each_stored_edge(overlay, context, [&](EdgeId edge, VertexId /*source*/, std::uint32_t arc) {
    const auto cost = [&](graph::Side side) -> std::optional<double> {
      const graph::Step step = make_step(edge, side == graph::Side::kBackward);
      if (graph::test_bit(layer.closed_steps(), index(step))) return std::nullopt;
      return layer.cost(side, arc);
    };
    builder.set(new_edges_[index(edge)],
                {cost(graph::Side::kForward), cost(graph::Side::kBackward)});
  });
  graph::RowIndex::Cursor cursor;
  for_each_added_edge(overlay, context, [&](EdgeId edge) {
    builder.set(directory.stored_edge_at(old.address(edge), cursor).value(),
                view.added_costs(edge));
  });
  return std::move(builder).finish(image_.topology);
}

}  // namespace pg_paths::store
