#include "store/read/scan_text.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/sql_text.h"
#include "store/model/key_type.h"
#include "store/read/name_resolver.h"

extern "C" {
#include "access/sysattr.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_operator.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::store {
namespace {

std::string joined_alias(End end, std::size_t vertex_table) {
  return pg::quote_name(pg::call([&] { return joined_table_name(end, vertex_table); }));
}

const char* joined_column(const RowSource& rows, const Column& column) {
  const auto position = rows.find_column(column.name) - rows.columns.data();
  return pg::call([&] { return joined_column_name(static_cast<std::size_t>(position)); });
}

}  // namespace

std::size_t ScanText::add_expression(std::string_view expression, const Scope& scope) {
  sql_ += '(';
  const std::size_t begin = sql_.size();
  // The line break ends a closing comment.
  sql_.append(expression).append("\n)");
  spans_.push_back({begin, sql_.size(), InvalidAttrNumber, scope});
  return begin;
}

void ScanText::add_system_column(AttrNumber number) {
  const std::size_t begin = sql_.size();
  sql_ += number == TableOidAttributeNumber ? R"(address."tableoid")" : R"(address."ctid")";
  spans_.push_back({begin, sql_.size(), number, {}});
}

void ScanText::add_tableoid() {
  add_system_column(TableOidAttributeNumber);
}

void ScanText::add_ctid() {
  add_system_column(SelfItemPointerAttributeNumber);
}

void ScanText::add_joined_vertex_table(End end, std::size_t vertex_table) {
  const RowSource& rows = schema_->vertex_tables[vertex_table].rows;
  *this << rows.from_item << " AS " << joined_alias(end, vertex_table);
  const char* separator = "(";
  for (const Column& column : rows.columns) {
    *this << std::exchange(separator, ", ") << pg::quote_name(joined_column(rows, column));
  }
  *this << ")";
}

std::unique_ptr<pg::Statement> ScanText::prepare(std::vector<Oid> parameter_types) const {
  return std::make_unique<pg::Statement>(sql_, std::move(parameter_types),
                                         make_name_resolver(schema_, spans_));
}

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

std::string joined_key_sql(const Schema& schema, End end, std::size_t vertex_table) {
  const VertexTable& table = schema.vertex_tables[vertex_table];
  Column key = table.key;
  key.name = joined_column(table.rows, table.key);
  return key_sql(joined_alias(end, vertex_table), key, schema.spaces[table.space]);
}

std::string equals_sql(const KeySpace& space) {
  const Oid equals =
      pg::call([&] { return lookup_type_cache(space.type, TYPECACHE_EQ_OPR)->eq_opr; });
  const char* schema = pg::call([&] {
    return get_namespace_name(
        GetSysCacheOid1(OPEROID, Anum_pg_operator_oprnamespace, ObjectIdGetDatum(equals)));
  });
  return " OPERATOR(" + pg::quote_name(schema) + "." +
         pg::call([&] { return get_opname(equals); }) + ") ";
}

}  // namespace pg_paths::store
