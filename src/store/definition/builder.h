#pragma once

// Adds tables to a definition and takes them out, inferring what the user leaves unsaid.

#include <optional>
#include <string>

#include "store/definition/definition.h"
#include "store/definition/tables.h"

namespace pg_paths::store {

struct VertexOptions {
  std::optional<std::string> key;
  std::optional<std::string> label;
};

struct EdgeOptions {
  std::optional<std::string> source;
  std::optional<std::string> target;
  std::optional<Oid> source_table;
  std::optional<Oid> target_table;
  std::optional<std::string> key;
  std::optional<std::string> label;
  std::optional<std::string> label_column;
  std::optional<Direction> direction;
};

class DefinitionBuilder {
 public:
  // Forgets the tables that have been dropped.
  DefinitionBuilder(Definition definition, Tables& tables);

  // A table that has lost a column in use is replaced by adding it again.
  void add_vertex_table(Oid relation, const VertexOptions& options);
  void add_edge_table(Oid relation, const EdgeOptions& options);

  // In all of its roles.
  void remove_table(Oid relation);

  // Finds vertex tables for the ends that have none yet.
  Definition finish() &&;

 private:
  VertexDefinition* find_vertex_table(Oid relation);
  bool is_in_use(const VertexDefinition& vertices) const;
  bool try_to_key_by(VertexDefinition& vertices, AttrNumber key) const;
  const ForeignKey* choose_foreign_key(const Table& table, AttrNumber column,
                                       std::optional<Oid> vertex_table);
  void declare_link(const Table& table, EndDefinition& end, std::optional<Oid> vertex_table);
  void link_to_table(const Table& table, EndDefinition& end, Oid vertex_table);
  void link_again(const VertexDefinition& vertices, const std::string& old_label);
  bool link_to_documents(const Column& column, EndDefinition& end);
  void imply_link(const Table& table, EndDefinition& end);

  Definition definition_;
  Tables& tables_;
};

}  // namespace pg_paths::store
