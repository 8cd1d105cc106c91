#include "store/definition/common_key_type.h"

#include <algorithm>
#include <span>
#include <utility>

#include "pg/guard.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "nodes/value.h"
#include "parser/parse_coerce.h"
#include "parser/parse_oper.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::store {
namespace {

bool is_integer(Oid type) {
  return type == INT2OID || type == INT4OID || type == INT8OID;
}

// The functions from here to choose_key_type() run as server code.

Oid comparison_type(Oid left, Oid right) {
  if (left == right) return left;
  List* equals = lappend(lappend(NIL, makeString(pstrdup("pg_catalog"))), makeString(pstrdup("=")));
  Operator comparison = oper(nullptr, equals, left, right, true, -1);
  if (comparison == nullptr) return TEXTOID;
  const Oid id = oprid(comparison);
  ReleaseSysCache(comparison);
  op_input_types(id, &left, &right);
  if (get_typtype(left) == TYPTYPE_PSEUDO || left == TEXTOID || right == TEXTOID) return TEXTOID;
  // An operator across two types compares in the wider one.
  if (can_coerce_type(1, &left, &right, COERCION_IMPLICIT)) return right;
  return can_coerce_type(1, &right, &left, COERCION_IMPLICIT) ? left : TEXTOID;
}

bool holds_strings(const Column& column) {
  return TypeCategory(column.type) == TYPCATEGORY_STRING;
}

Oid common_type(std::span<const Column> columns, std::size_t key_count) {
  // As for a foreign key, a vertex table's kind of string decides how the ends compare.
  if (key_count > 0 && std::all_of(columns.begin(), columns.end(), holds_strings)) {
    const Oid key = common_type(columns.first(key_count), 0);
    // A cast to a name would cut the end short.
    if (key != NAMEOID) return key;
  }
  Oid type = getBaseType(columns.front().type);
  for (const Column& column : columns) type = comparison_type(type, getBaseType(column.type));
  if (is_integer(type)) return INT8OID;
  if (type == TEXTOID || type == VARCHAROID) return TEXTOID;
  return OidIsValid(lookup_type_cache(type, TYPECACHE_HASH_PROC)->hash_proc) ? type : TEXTOID;
}

// Deterministic collations all agree on equality, so any other decides.
Oid common_collation(const std::vector<Column>& columns) {
  Oid first = InvalidOid;
  for (const Column& column : columns) {
    if (!OidIsValid(column.collation)) continue;
    if (column.collation != DEFAULT_COLLATION_OID &&
        !get_collation_isdeterministic(column.collation)) {
      return column.collation;
    }
    if (!OidIsValid(first)) first = column.collation;
  }
  return OidIsValid(first) ? first : DEFAULT_COLLATION_OID;
}

}  // namespace

void choose_key_type(const std::vector<Column>& columns, KeySpace& space) {
  if (!columns.front().parts.empty()) {
    space.type = RECORDOID;
    space.collation = InvalidOid;
    for (std::size_t part = 0; part < columns.front().parts.size(); ++part) {
      std::vector<Column> compared;
      compared.reserve(columns.size());
      for (const Column& column : columns) compared.push_back(column.parts[part]);
      KeySpace alone{InvalidOid, InvalidOid, space.vertex_tables};
      choose_key_type(compared, alone);
      space.parts.push_back(std::move(alone));
    }
    return;
  }
  space.type = INT8OID;
  space.collation = InvalidOid;
  const auto holds_integers = [](const Column& column) { return is_integer(column.type); };
  if (std::all_of(columns.begin(), columns.end(), holds_integers)) return;
  pg::call([&] {
    space.type = common_type(columns, space.vertex_tables.size());
    if (type_is_collatable(space.type)) space.collation = common_collation(columns);
  });
}

}  // namespace pg_paths::store
