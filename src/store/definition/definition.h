#pragma once

// A graph in terms that survive a rename: relation OIDs, attribute numbers and labels. Named graphs
// are stored in this form, and the others pass through it on their way to a Schema.

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "store/model/schema.h"

namespace pg_paths::store {

// Stands for a column that was missing when a dump was restored. No table has it.
inline constexpr AttrNumber kLostColumn = -100;

// The columns of a key or an end. Those of an end are in the order of the key that it refers to.
using ColumnList = std::vector<AttrNumber>;

// What vertex and edge tables have in common.
struct MemberDefinition {
  std::string label;
  std::vector<std::string> extra_labels;
  Oid relation = InvalidOid;
  bool is_awaited = false;  // the definition was replicated to a server that lacked the table
  ColumnList key;           // empty if it has none
};

struct VertexDefinition : MemberDefinition {
  // How ends refer to it, so that a new table can replace a dropped one. It is the label, unless
  // another table had that first.
  std::string handle;
  bool key_is_guessed = false;   // so the first edges that lead here may choose another
  bool came_with_edges = false;  // so the user may still add it with a label and key
  bool holds_documents = false;  // keyed by `_id`, in one space with all other such tables
};

// How an end came by its vertices. The letters are stored.
enum class Link : char {
  kNone = 'n',       // the graph has no vertex table
  kDeclared = 'd',   // by a foreign key or an argument
  kImplied = 'i',    // there was no other choice
  kDocuments = 'o',  // any table that holds documents
};

struct EndDefinition {
  ColumnList columns;
  Link link = Link::kNone;
  std::optional<std::string> vertex_handle;  // for kDeclared and kImplied
};

struct EdgeDefinition : MemberDefinition {
  EndDefinition source;
  EndDefinition target;
  std::optional<AttrNumber> label_column;
  ListedDirection listed;
};

struct Definition {
  std::optional<std::string> name;
  Oid owner = InvalidOid;
  std::vector<VertexDefinition> vertices;
  std::vector<EdgeDefinition> edges;

  std::set<Oid> relations() const {
    std::set<Oid> all;
    for (const VertexDefinition& table : vertices) all.insert(table.relation);
    for (const EdgeDefinition& table : edges) all.insert(table.relation);
    return all;
  }
};

}  // namespace pg_paths::store
