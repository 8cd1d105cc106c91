#include "store/image/patcher.h"

#include <algorithm>
#include <array>
#include <utility>

#include "pg/guard.h"
#include "pg/memory_context.h"

namespace pg_paths::store {
namespace {

using graph::EdgeId;
using graph::RowAddress;
using graph::VertexId;

// Reading a row by its address costs about as much as loading this many.
constexpr std::size_t kRowsLoadedPerChange = 8;
constexpr std::size_t kAlwaysBearable = 1000;

// One relation may serve several of the graph's tables.
std::vector<RowAddress> addresses_of(const std::vector<RowChange>& changes,
                                     const std::vector<std::vector<Oid>>& relations_by_table) {
  std::vector<RowAddress> addresses;
  for (std::uint32_t table = 0; table < relations_by_table.size(); ++table) {
    for (const Oid relation : relations_by_table[table]) {
      auto change = std::lower_bound(changes.begin(), changes.end(), RowChange{relation, 0, 0});
      for (; change != changes.end() && change->relation == relation; ++change) {
        addresses.push_back({{table, relation, change->block}, change->offset});
      }
    }
  }
  return addresses;
}

template <typename T>
void sort_unique(std::vector<T>& values) {
  std::uint16_t steps = 0;
  std::sort(values.begin(), values.end(), [&steps](const T& a, const T& b) {
    if (++steps == 0) pg::check_interrupts();
    return a < b;
  });
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// Fetches the rows that the snapshot sees at these addresses, which are sorted by table.
template <typename FindReader, typename Add>
void for_each_row(std::span<const RowAddress> addresses, pg::Resources& resources,
                  FindReader find_reader, Add add) {
  const pg::ScratchMemory scratch;
  std::optional<StoredRows> rows;
  for (std::size_t i = 0; i < addresses.size(); ++i) {
    const std::uint32_t table = addresses[i].page.table;
    if (i == 0 || table != addresses[i - 1].page.table) {
      rows.emplace(find_reader(table).source(), find_reader(table).columns(), resources);
    }
    if (const TableRow* row = rows->fetch(addresses[i])) add(*row);
    scratch.reset();
    pg::check_interrupts();
  }
}

// Empties an address, and returns what was there.
template <typename Id, typename FindStored>
std::optional<Id> vacate(std::map<RowAddress, std::optional<Id>>& known, const RowAddress& address,
                         FindStored find_stored) {
  pg::check_interrupts();
  const auto [entry, is_new] = known.try_emplace(address);
  return is_new ? find_stored() : std::exchange(entry->second, std::nullopt);
}

bool is_spelled_as(const Directory& directory, VertexId vertex,
                   const std::optional<VertexRecord>& record) {
  if (!record) return false;
  const Key known = directory.key(vertex);
  const Key read = directory.key_type(directory.space(vertex)).from_datum(record->key);
  return known.word == read.word && known.bytes == read.bytes;
}

}  // namespace

bool Patcher::is_too_much(const graph::Topology& topology, std::size_t changes) {
  const std::size_t rows = std::size_t{topology.edge_count()} + topology.vertex_count();
  return changes > std::max(kAlwaysBearable, rows / kRowsLoadedPerChange);
}

bool Patcher::apply(const ReadPlan& read_plan, const TrackedTables& tables,
                    std::vector<RowChange> changes) {
  sort_unique(changes);
  const graph::Topology& topology = graph_.overlay().base();
  applied_ += changes.size();
  if (is_too_much(topology, applied_)) return false;

  pg::Resources resources;
  RowFeeder feeder(graph_, read_plan, resources, static_cast<double>(changes.size()));
  Addresses edges = addresses_of(changes, tables.by_edge_table);
  const std::vector<VertexId> changed_vertices =
      replace_vertex_rows(feeder, resources, addresses_of(changes, tables.by_vertex_table));
  if (met_new_spelling_) return false;
  const auto depends = [&](const StepPlan& plan) {
    return plan.depends_on_vertices(*read_plan.schema());
  };
  if (std::any_of(read_plan.plans().begin(), read_plan.plans().end(), depends)) {
    for (const VertexId vertex : changed_vertices) {
      const std::vector<EdgeId> incident = graph_.overlay().incident_edges(vertex);
      applied_ += incident.size();
      if (is_too_much(topology, applied_)) return false;
      for (const EdgeId edge : incident) edges.push_back(graph_.directory().address(edge));
    }
    sort_unique(edges);
  }
  replace_edge_rows(feeder, resources, edges);
  if (!changed_vertices.empty()) graph_.refresh_all_vertices();
  return true;
}

// All old rows go first, so that an updated key does not pass for a duplicate.
std::vector<VertexId> Patcher::replace_vertex_rows(RowFeeder& feeder, pg::Resources& resources,
                                                   const Addresses& addresses) {
  std::vector<VertexId> changed;
  graph::RowIndex::Cursor cursor;
  for (const RowAddress& address : addresses) {
    const std::optional<VertexId> old = vacate(
        vertices_, address, [&] { return graph_.directory().stored_vertex_at(address, cursor); });
    if (!old) continue;
    graph_.remove_vertex_row(*old);
    changed.push_back(*old);
  }
  const auto reader = [&](std::size_t table) -> auto& {
    return feeder.vertex_reader(table);
  };
  for_each_row(addresses, resources, reader, [&](const TableRow& row) {
    const std::optional<VertexId> vertex = feeder.add_vertex(row);
    vertices_[row.address] = vertex;
    if (!vertex) return;
    changed.push_back(*vertex);
    met_new_spelling_ |=
        !is_spelled_as(graph_.directory(), *vertex, reader(row.address.page.table).record(row));
  });
  sort_unique(changed);
  return changed;
}

std::optional<EdgeId> Patcher::take_edge_at(const RowAddress& address,
                                            graph::RowIndex::Cursor& cursor) {
  pg::check_interrupts();
  if (const auto added = edges_.extract(address)) return added.mapped();
  const std::optional<EdgeId> stored = graph_.directory().stored_edge_at(address, cursor);
  return stored && !graph_.overlay().is_removed(*stored) ? stored : std::nullopt;
}

void Patcher::replace_edge_rows(RowFeeder& feeder, pg::Resources& resources,
                                const Addresses& addresses) {
  std::vector<VertexId> ends;
  const auto note_ends = [&](EdgeId edge) {
    const graph::EdgeEnds both = graph_.overlay().ends(edge);
    ends.insert(ends.end(), {both.source, both.target});
  };
  graph::RowIndex::Cursor cursor;
  for (const RowAddress& address : addresses) {
    const std::optional<EdgeId> old = take_edge_at(address, cursor);
    if (!old) continue;
    graph_.remove_edge_row(*old);
    note_ends(*old);
  }
  const auto reader = [&](std::size_t table) -> auto& {
    return feeder.edge_reader(table);
  };
  for_each_row(addresses, resources, reader, [&](const TableRow& row) {
    const EdgeId edge = feeder.add_edge(row);
    edges_[row.address] = edge;
    note_ends(edge);
  });
  sort_unique(ends);
  for (const VertexId vertex : ends) graph_.refresh_vertex(vertex);
}

}  // namespace pg_paths::store
