#include "store/image/patcher.h"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "pg/guard.h"
#include "pg/memory_context.h"
#include "store/image/columns_read.h"
#include "store/model/upkeep_costs.h"

namespace pg_paths::store {
namespace {

using graph::EdgeId;
using graph::RowAddress;
using graph::VertexId;

constexpr std::size_t kManyUpdates = 8;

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

template <typename T, typename Key = std::identity>
void sort_cancellably(std::vector<T>& values, Key key = {}) {
  if (std::ranges::is_sorted(values, {}, key)) return;
  std::uint16_t steps = 0;
  std::sort(values.begin(), values.end(), [&](const T& a, const T& b) {
    if (++steps == 0) pg::check_interrupts();
    return std::invoke(key, a) < std::invoke(key, b);
  });
}

template <typename T>
void sort_unique(std::vector<T>& values) {
  sort_cancellably(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// An address that was written again may hold another row than the update's. `changes` are sorted.
void keep_sole_writes(std::vector<RowMove>& updates, const std::vector<RowChange>& changes) {
  std::vector<RowChange> repeated;
  for (std::size_t i = 1; i < changes.size(); ++i) {
    if (changes[i] == changes[i - 1]) repeated.push_back(changes[i]);
  }
  std::erase_if(updates, [&](const RowMove& update) {
    pg::check_interrupts();
    return std::ranges::binary_search(repeated, update.from) ||
           std::ranges::binary_search(repeated, update.to);
  });
}

// `updates` are sorted by their old addresses.
const RowMove* update_from(std::span<const RowMove> updates, const RowAddress& address) {
  const RowChange place{address.page.relation, address.page.block, address.offset};
  const auto found = std::ranges::lower_bound(updates, place, {}, &RowMove::from);
  return found != updates.end() && found->from == place ? &*found : nullptr;
}

// Fetches the rows that the snapshot sees at these addresses, which are sorted by table.
template <typename FindReader, typename Add>
void for_each_row(std::span<const RowAddress> addresses, pg::Resources& resources,
                  FindReader find_reader, Add add) {
  const pg::ScratchMemory scratch;
  constexpr std::size_t kLookAhead = 12;
  std::optional<StoredRows> rows;
  for (std::size_t i = 0; i < addresses.size(); ++i) {
    const std::uint32_t table = addresses[i].page.table;
    if (i == 0 || table != addresses[i - 1].page.table) {
      rows.emplace(find_reader(table).source(), find_reader(table).columns(), resources);
    }
    if (i + kLookAhead < addresses.size()) rows->expect(addresses[i + kLookAhead]);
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

bool Patcher::apply(const ReadPlan& read_plan, const TrackedTables& tables,
                    std::vector<RowChange> changes, std::vector<RowMove> updates) {
  sort_cancellably(changes);
  keep_sole_writes(updates, changes);
  sort_unique(changes);
  sort_cancellably(updates, &RowMove::from);
  if (ends_.empty() && updates.size() >= kManyUpdates) ends_ = columns_of_ends(read_plan, tables);
  const graph::Topology& topology = graph_.overlay().base();
  const ImageSize size{topology.vertex_count(), topology.edge_count()};
  applied_ += changes.size();
  if (!is_cheaper_to_patch(size, applied_)) return false;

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
      if (!is_cheaper_to_patch(size, applied_)) return false;
      for (const EdgeId edge : incident) edges.push_back(graph_.directory().address(edge));
    }
    sort_unique(edges);
  }
  replace_edge_rows(feeder, resources, edges, updates);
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

std::optional<EdgeId> Patcher::edge_at(const RowAddress& address,
                                       graph::RowIndex::Cursor& cursor) const {
  pg::check_interrupts();
  std::optional<EdgeId> edge = edges_.find(address);
  if (!edge) edge = graph_.directory().stored_edge_at(address, cursor);
  return edge && !graph_.overlay().is_removed(*edge) ? edge : std::nullopt;
}

bool Patcher::keeps_ends(const RowMove& update) const {
  const auto ends = ends_.find(update.from.relation);
  return ends != ends_.end() && (ends->second & update.columns) == 0;
}

// A snapshot that sees an update's new row does not see the old one. So the new rows, which mostly
// lie together, are read first, and spare a look at the old ones all over the table and the graph.
void Patcher::replace_edge_rows(RowFeeder& feeder, pg::Resources& resources,
                                const Addresses& addresses, std::span<const RowMove> updates) {
  Addresses were_empty;
  std::vector<std::pair<RowAddress, EdgeId>> old_edges;
  graph::RowIndex::Cursor cursor;
  for (const RowAddress& address : addresses) {
    if (const std::optional<EdgeId> old = edge_at(address, cursor)) {
      old_edges.emplace_back(address, *old);
    } else {
      were_empty.push_back(address);
    }
  }
  std::vector<VertexId> ends;
  const auto reader = [&](std::size_t table) -> auto& {
    return feeder.edge_reader(table);
  };
  const auto add = [&](const TableRow& row) {
    const EdgeId edge = feeder.add_edge(row);
    edges_.set(row.address, edge);
    const graph::EdgeEnds both = graph_.overlay().ends(edge);
    ends.insert(ends.end(), {both.source, both.target});
  };
  const EdgeId first_new{graph_.overlay().edge_count()};
  for_each_row(were_empty, resources, reader, add);

  Addresses unexplained;
  for (const auto& [address, old] : old_edges) {
    pg::check_interrupts();
    const RowMove* update = update_from(updates, address);
    std::optional<EdgeId> successor;
    if (update != nullptr) {
      successor = edges_.find(
          {{address.page.table, update->to.relation, update->to.block}, update->to.offset});
    }
    const bool is_replaced = successor && *successor >= first_new;
    if (!is_replaced) unexplained.push_back(address);
    const bool has_known_ends = is_replaced && keeps_ends(*update);
    const graph::EdgeEnds both = graph_.overlay().ends(has_known_ends ? *successor : old);
    graph_.remove_edge_row(old, both);
    if (!has_known_ends) ends.insert(ends.end(), {both.source, both.target});
  }
  for_each_row(unexplained, resources, reader, add);
  sort_unique(ends);
  for (const VertexId vertex : ends) graph_.refresh_vertex(vertex);
}

}  // namespace pg_paths::store
