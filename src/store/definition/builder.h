#pragma once

// Adds tables to a definition and takes them out, inferring what the user leaves unsaid.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "store/definition/definition.h"
#include "store/definition/end_columns.h"
#include "store/definition/tables.h"

namespace pg_paths::store {

struct VertexOptions {
  std::optional<std::string> key;
  std::optional<std::string> label;
  std::vector<std::string> extra_labels;
};

struct EdgeOptions {
  std::optional<std::string> source;
  std::optional<std::string> target;
  std::optional<Oid> source_table;
  std::optional<Oid> target_table;
  std::optional<std::string> key;
  std::optional<std::string> label;
  std::optional<std::string> label_column;
  std::vector<std::string> extra_labels;
  ListedDirection listed;
};

struct AddedEdges {
  const Table* table;
  EndColumns ends;
};

class DefinitionBuilder {
 public:
  DefinitionBuilder(Definition definition, Tables& tables);

  // A table that has lost a column in use is replaced by adding it again.
  void add_vertex_table(Oid relation, const VertexOptions& options);
  EndColumns add_edge_table(Oid relation, const EdgeOptions& options);

  // In all of its roles.
  void remove_table(Oid relation);

  // The tables that were added, also those that the graph had already.
  const std::set<Oid>& added_tables() const { return added_; }

  const std::vector<AddedEdges>& added_edges() const { return added_edges_; }

  // Finds vertex tables for the ends that have none yet. Dropped tables are forgotten, unless that
  // would leave a graph without edges that seems to be whole.
  Definition finish();

 private:
  VertexDefinition* find_vertex_table(Oid relation);
  std::string choose_handle(const Table& table, const std::string& label) const;
  bool is_in_use(const VertexDefinition& vertices) const;
  bool try_to_key_by(VertexDefinition& vertices, const ColumnList& key) const;
  bool fit_to_key(EndDefinition& end, const ForeignKey& key, VertexDefinition& vertices) const;
  const ForeignKey* choose_foreign_key(const Table& table, const ColumnList& columns,
                                       std::optional<Oid> vertex_table);
  void declare_link(const Table& table, EndDefinition& end, std::optional<Oid> vertex_table);
  void link_to_table(const Table& table, EndDefinition& end, Oid vertex_table);
  void link_again(const VertexDefinition& vertices, const std::string& old_handle);
  bool link_to_documents(const Table& table, EndDefinition& end);
  void imply_link(const Table& table, EndDefinition& end);

  Definition definition_;
  std::vector<EdgeDefinition> absent_edges_;  // whose tables are dropped or awaited
  std::set<Oid> added_;
  std::vector<AddedEdges> added_edges_;
  Tables& tables_;
};

}  // namespace pg_paths::store
