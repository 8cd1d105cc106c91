#include "store/model/key_sql.h"

#include <cstddef>
#include <span>

#include "pg/guard.h"
#include "pg/sql_text.h"
#include "store/model/key_type.h"

extern "C" {
#include "catalog/pg_operator.h"
#include "nodes/value.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::store {

std::string key_sql(std::string_view alias, const Column& column, const KeySpace& space) {
  std::string sql = std::string(alias) + "." + pg::quote_name(column.name);
  const Oid type = pg::call([&] { return getBaseType(column.type); });
  if (is_integer_type(type) && is_integer_type(space.type)) return sql;
  if (column.type != space.type) sql += "::" + pg::qualified_type(space.type);
  if (OidIsValid(space.collation) && column.collation != space.collation) {
    const char* collation = pg::call([&] { return generate_collation_name(space.collation); });
    sql = "(" + sql + " COLLATE " + collation + ")";
  }
  return sql;
}

std::string loop_condition(const Schema& schema, const EdgeTable& table) {
  if (table.source.space != table.target.space) return "false";
  const std::span<const KeySpace> parts = schema.spaces[table.source.space].compared();
  std::string sql;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const List* equals = pg::call([&] { return equals_name(parts[i]); });
    sql += (i == 0 ? "" : " AND ") + key_sql("e", table.source.column.stored()[i], parts[i]) +
           " OPERATOR(" + pg::quote_name(strVal(linitial(equals))) + "." + strVal(llast(equals)) +
           ") " + key_sql("e", table.target.column.stored()[i], parts[i]);
  }
  return sql;
}

List* equals_name(const KeySpace& space) {
  const Oid equals = lookup_type_cache(space.type, TYPECACHE_EQ_OPR)->eq_opr;
  char* schema = get_namespace_name(
      GetSysCacheOid1(OPEROID, Anum_pg_operator_oprnamespace, ObjectIdGetDatum(equals)));
  return list_make2(makeString(schema), makeString(get_opname(equals)));
}

}  // namespace pg_paths::store
