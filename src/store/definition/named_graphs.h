#pragma once

// Named graphs and their path indexes, as last committed or as changed by this transaction. Each
// call reads a table; what it returns holds while pg::catalog_generation() stays the same.

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "store/model/schema.h"

namespace pg_paths::store {

struct IndexDefinition {
  std::optional<std::string> weight;
  Direction direction;
  std::optional<std::string> reverse_weight{};
  std::optional<double> default_weight = 1;
  bool one_way = false;
  // Where the weights' functions were looked for. Empty if 0.1.0 made the definition.
  std::vector<std::string> search_path{};

  friend bool operator==(const IndexDefinition& a, const IndexDefinition& b) {
    return a.weight == b.weight && a.direction == b.direction &&
           a.reverse_weight == b.reverse_weight && a.default_weight == b.default_weight &&
           a.one_way == b.one_way;
  }
};

class StoredRowReader;

// From the third column of a row on.
IndexDefinition read_index(StoredRowReader& row);

// In byte order.
std::vector<std::string> graph_names();

// Null if there is no such graph. The role may have been dropped.
std::optional<Oid> graph_owner(std::string_view graph);

// Throws unless the graph exists and the caller has its owner's privileges.
void check_graph_owner(std::string_view graph);

// Oldest first. Empty if there is no such graph.
std::vector<IndexDefinition> index_definitions(std::string_view graph);

// Those that have any.
std::set<std::string> indexed_graphs();

// Replaces them, under lock_definitions(). Their weights now stand for the columns of the graph's
// present tables.
void write_indexes(std::string_view graph, const std::vector<IndexDefinition>& indexes);

// False if there was nothing to do. Both check the owner, refuse a read-only transaction, and keep
// all other changes of definitions waiting until the transaction ends, so do slow work first.
bool add_index_definition(std::string_view graph, const IndexDefinition& index);
bool remove_index_definition(std::string_view graph, const IndexDefinition& index);

}  // namespace pg_paths::store
