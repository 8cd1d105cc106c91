#include "pg/tree_walk.h"

extern "C" {
#include "catalog/pg_proc.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::pg {

Node* mutate_children(Node* node, Node* (*mutate)(Node*, void*), void* argument) {
#if PG_VERSION_NUM >= 160000
  return expression_tree_mutator(node, mutate, argument);
#else
  return expression_tree_mutator(
      node, reinterpret_cast<Node* (*)()>(reinterpret_cast<void (*)()>(mutate)), argument);
#endif
}

bool depends_on_session(const Const& literal) {
  if (literal.constisnull) return false;
  Oid type = getBaseType(literal.consttype);
  if (const Oid element = get_element_type(type); OidIsValid(element)) type = getBaseType(element);
  // Renaming an enum's value counts as a catalog change.
  if (type_is_enum(type)) return false;
  Oid input = InvalidOid;
  Oid parameter = InvalidOid;
  getTypeInputInfo(type, &input, &parameter);
  return func_volatile(input) != PROVOLATILE_IMMUTABLE;
}

}  // namespace pg_paths::pg
