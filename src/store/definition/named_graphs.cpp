#include "store/definition/named_graphs.h"

#include <algorithm>

#include "base/error.h"
#include "pg/guard.h"
#include "store/definition/storage.h"
#include "store/definition/stored_row.h"
#include "store/definition/weight_column.h"

extern "C" {
#include "access/xact.h"
#include "miscadmin.h"
#include "utils/acl.h"
}

namespace pg_paths::store {
namespace {

void write_index(StoredRowWriter& row, const IndexDefinition& index, const Definition& graph) {
  row.optional_text(index.weight);
  row.text(direction_name(index.direction));
  row.objects(index.weight ? weight_columns(*index.weight, graph) : std::vector<StoredObject>());
  // NULL for all that is as 0.1.0 had it, whose table lacks these columns.
  const auto flag = [&row](bool is_set) { is_set ? row.flag(true) : row.null(); };
  row.optional_text(index.reverse_weight);
  index.reverse_weight ? row.objects(weight_columns(*index.reverse_weight, graph)) : row.null();
  index.default_weight.value_or(1) != 1
      ? row.value(Float8GetDatum(index.default_weight.value_or(1)))
      : row.null();
  flag(!index.default_weight);
  flag(index.one_way);
  row.texts(index.search_path);
}

}  // namespace

IndexDefinition read_index(StoredRowReader& row) {
  IndexDefinition index{row.optional_text(), parse_direction(row.text())};
  const std::vector<StoredObject> columns = row.objects();
  if (index.weight) index.weight = current_weight(*index.weight, columns);
  index.reverse_weight = row.optional_text();
  const std::vector<StoredObject> reverse_columns = row.objects();
  if (index.reverse_weight)
    index.reverse_weight = current_weight(*index.reverse_weight, reverse_columns);
  if (const std::optional<Datum> stored = row.optional_value())
    index.default_weight = DatumGetFloat8(*stored);
  if (row.flag()) index.default_weight.reset();
  index.one_way = row.flag();
  index.search_path = row.texts();
  return index;
}

std::vector<std::string> graph_names() {
  std::vector<std::string> names;
  const LatestState state;
  StoredTable(kGraphs).read(
      state, std::nullopt, [&](StoredValues row) { names.push_back(StoredRowReader(row).text()); });
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<Oid> graph_owner(std::string_view graph) {
  const std::optional<StoredObject> owner = read_owner(graph);
  return owner ? std::optional(owner->role()) : std::nullopt;
}

void check_graph_owner(std::string_view graph) {
  const std::optional<Oid> owner = graph_owner(graph);
  if (!owner) throw_unknown_graph(graph);
  if (!pg::call([&] { return has_privs_of_role(GetUserId(), *owner); })) {
    throw Error(sqlstate::kInsufficientPrivilege, "must be owner of graph " + in_quotes(graph),
                "The view path_graphs shows who owns it.");
  }
}

std::vector<IndexDefinition> index_definitions(std::string_view graph) {
  return read_list(kIndexes, LatestState(), graph, read_index);
}

std::set<std::string> indexed_graphs() {
  std::set<std::string> names;
  const LatestState state;
  StoredTable(kIndexes).read(state, std::nullopt,
                             [&](StoredValues row) { names.insert(StoredRowReader(row).text()); });
  return names;
}

void write_indexes(std::string_view graph, const std::vector<IndexDefinition>& indexes) {
  const Definition definition = read_definition(graph).value();
  // Or the publisher's rows and ours could meet.
  if (read_owner(graph).value().kind == StoredObject::Kind::kReplicatedRole) {
    write_definition(definition);
  }
  write_list(kIndexes, graph, indexes, [&](StoredRowWriter& row, const IndexDefinition& index) {
    write_index(row, index, definition);
  });
  pg::call(CommandCounterIncrement);
}

bool add_index_definition(std::string_view graph, const IndexDefinition& index) {
  lock_definitions("create_path_index()");
  check_graph_owner(graph);
  std::vector<IndexDefinition> indexes = index_definitions(graph);
  if (std::find(indexes.begin(), indexes.end(), index) != indexes.end()) return false;
  indexes.push_back(index);
  write_indexes(graph, indexes);
  return true;
}

bool remove_index_definition(std::string_view graph, const IndexDefinition& index) {
  lock_definitions("drop_path_index()");
  check_graph_owner(graph);
  std::vector<IndexDefinition> indexes = index_definitions(graph);
  if (std::erase(indexes, index) == 0) return false;
  write_indexes(graph, indexes);
  return true;
}

}  // namespace pg_paths::store
