// The parts of catalog.h that check the caller. What only reads rows is in storage.cpp.

#include "store/definition/named_graphs.h"

#include <algorithm>

#include "base/error.h"
#include "pg/guard.h"
#include "store/definition/storage.h"

extern "C" {
#include "miscadmin.h"
#include "utils/acl.h"
}

namespace pg_paths::store {

void check_graph_owner(std::string_view graph) {
  const std::optional<Oid> owner = graph_owner(graph);
  if (!owner) throw_unknown_graph(graph);
  if (!pg::call([&] { return has_privs_of_role(GetUserId(), *owner); })) {
    throw Error(sqlstate::kInsufficientPrivilege, "must be owner of graph " + in_quotes(graph),
                "The view path_graphs shows who owns it.");
  }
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
