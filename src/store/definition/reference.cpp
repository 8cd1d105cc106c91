#include "store/definition/reference.h"

#include <vector>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/sql_text.h"
#include "store/definition/table_list.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/namespace.h"
#include "catalog/pg_attribute.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

using Kind = Reference::Kind;

constexpr std::string_view kDanglingText = "-";

// These three run as server code.

Reference find_role(const char* name) {
  Oid role = get_role_oid(name, true);
  if (!OidIsValid(role)) {
    ereport(WARNING, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("role \"%s\" does not exist, so its graph passes to the current user", name));
    role = GetUserId();
  }
  return {role, InvalidAttrNumber, Kind::kRole};
}

Reference find_table_or_column(const char* schema, const char* table, const char* column) {
  const Oid relation = get_relname_relid(table, get_namespace_oid(schema, true));
  if (!OidIsValid(relation)) {
    if (column == nullptr) {
      ereport(WARNING, errcode(ERRCODE_UNDEFINED_TABLE),
              errmsg("table \"%s.%s\" of a graph does not exist", schema, table));
    }
    return {};
  }
  if (column == nullptr) return {relation, InvalidAttrNumber, Kind::kTable};
  const AttrNumber number = get_attnum(relation, column);
  if (number <= 0) {
    ereport(WARNING, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("column \"%s.%s.%s\" of a graph does not exist", schema, table, column));
    return {};
  }
  return {relation, number, Kind::kColumn};
}

const char* look_up_name(const Reference& reference) {
  if (reference.kind == Kind::kRole) return GetUserNameFromId(reference.object, true);
  if (reference.kind == Kind::kTable) return get_rel_name(reference.object);
  if (reference.kind != Kind::kColumn) return nullptr;
  HeapTuple row = SearchSysCacheCopyAttNum(reference.object, reference.column);
  if (row == nullptr) return nullptr;
  return NameStr(reinterpret_cast<Form_pg_attribute>(GETSTRUCT(row))->attname);
}

}  // namespace

Datum make_reference(Reference reference) {
  auto* copy = static_cast<Reference*>(pg::call([] { return palloc(sizeof(Reference)); }));
  *copy = reference;
  return PointerGetDatum(copy);
}

Reference parse_reference(std::string_view text) {
  if (text == kDanglingText) return {};
  const std::vector<std::string> names = split_names(text, '.');
  if (names.empty() || names.size() > 3) {
    throw Error(sqlstate::kInvalidTextRepresentation, "invalid reference " + in_quotes(text),
                "Write role, schema.table or schema.table.column.");
  }
  return pg::call([&] {
    if (names.size() == 1) return find_role(names[0].c_str());
    return find_table_or_column(names[0].c_str(), names[1].c_str(),
                                names.size() == 3 ? names[2].c_str() : nullptr);
  });
}

std::optional<std::string> referenced_name(const Reference& reference) {
  const char* name = pg::call([&] { return look_up_name(reference); });
  if (name == nullptr) return std::nullopt;
  return name;
}

std::string format_reference(const Reference& reference) {
  const std::optional<std::string> name = referenced_name(reference);
  if (!name) return std::string(kDanglingText);
  if (reference.kind == Kind::kRole) return pg::quote_name(*name);
  if (pg::call([&] { return isAnyTempNamespace(get_rel_namespace(reference.object)); })) {
    return std::string(kDanglingText);
  }
  const std::string table = pg::qualified_relation(reference.object);
  return reference.kind == Kind::kTable ? table : table + "." + pg::quote_name(*name);
}

}  // namespace pg_paths::store
