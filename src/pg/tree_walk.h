#pragma once

#include "pg/server.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "nodes/parsenodes.h"
}

namespace pg_paths::pg {
namespace detail {

template <typename Visit>
bool walk_node(Node* node, void* visit) {
#if PG_VERSION_NUM >= 160000
  const auto recurse = walk_node<Visit>;
#else
  const auto recurse = reinterpret_cast<bool (*)()>(reinterpret_cast<void (*)()>(walk_node<Visit>));
#endif
  if (node == nullptr) return false;
  (*static_cast<Visit*>(visit))(node);
  if (IsA(node, RangeTblEntry)) return false;
  if (IsA(node, Query)) {
    return query_tree_walker(castNode(Query, node), recurse, visit, QTW_EXAMINE_RTES_BEFORE);
  }
  return expression_tree_walker(node, recurse, visit);
}

template <typename Visit>
bool visit_child(Node* child, void* visit) {
  if (child != nullptr) (*static_cast<Visit*>(visit))(child);
  return false;
}

}  // namespace detail

// Visits only the nodes right below this one. Both this and `visit` are server code.
template <typename Visit>
void walk_children(Node* node, Visit visit, int query_flags) {
#if PG_VERSION_NUM >= 160000
  const auto step = detail::visit_child<Visit>;
#else
  const auto step =
      reinterpret_cast<bool (*)()>(reinterpret_cast<void (*)()>(detail::visit_child<Visit>));
#endif
  if (IsA(node, Query)) {
    query_tree_walker(castNode(Query, node), step, &visit, query_flags);
  } else {
    expression_tree_walker(node, step, &visit);
  }
}

// Visits every node of an expression, or of an analysed query with its range tables and
// sub-queries. Both this and `visit` are server code.
template <typename Tree, typename Visit>
void walk_tree(Tree* tree, Visit visit) {
  detail::walk_node<Visit>(reinterpret_cast<Node*>(tree), &visit);
}

// A copy of a node, whose children are what `mutate` makes of them. This is server code.
Node* mutate_children(Node* node, Node* (*mutate)(Node*, void*), void* argument);

// Whether the same text could give another value later, as 'today' does. This is server code.
bool depends_on_session(const Const& literal);

}  // namespace pg_paths::pg
