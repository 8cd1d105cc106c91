#include "store/definition/stored_object.h"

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
#include "replication/logicalworker.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

using Kind = StoredObject::Kind;

constexpr std::string_view kDanglingText = "-";
constexpr std::string_view kAwaitedText = "?";

// These three run as server code.

StoredObject find_role(const char* name) {
  Oid role = get_role_oid(name, true);
  if (IsLogicalWorker()) return {role, InvalidAttrNumber, Kind::kReplicatedRole};
  if (!OidIsValid(role)) {
    ereport(WARNING, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("role \"%s\" does not exist, so its graph passes to the current user", name));
    role = GetUserId();
  }
  return {role, InvalidAttrNumber, Kind::kRole};
}

StoredObject find_table_or_column(const char* schema, const char* table, const char* column) {
  const Oid relation = get_relname_relid(table, get_namespace_oid(schema, true));
  if (!OidIsValid(relation)) {
    if (column == nullptr) {
      ereport(WARNING, errcode(ERRCODE_UNDEFINED_TABLE),
              errmsg("table \"%s.%s\" of a graph does not exist", schema, table));
    }
    return {InvalidOid, InvalidAttrNumber, IsLogicalWorker() ? Kind::kAwaited : Kind::kDangling};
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

const char* look_up_name(const StoredObject& object) {
  if (OidIsValid(object.role())) return GetUserNameFromId(object.id, true);
  if (object.kind == Kind::kTable) return get_rel_name(object.id);
  if (object.kind != Kind::kColumn) return nullptr;
  HeapTuple row = SearchSysCacheCopyAttNum(object.id, object.column);
  if (row == nullptr) return nullptr;
  return NameStr(reinterpret_cast<Form_pg_attribute>(GETSTRUCT(row))->attname);
}

}  // namespace

Datum make_stored_object(StoredObject object) {
  auto* copy = static_cast<StoredObject*>(pg::call([] { return palloc(sizeof(StoredObject)); }));
  *copy = object;
  return PointerGetDatum(copy);
}

StoredObject parse_stored_object(std::string_view text) {
  if (text == kDanglingText) return {};
  if (text == kAwaitedText) return {InvalidOid, InvalidAttrNumber, Kind::kAwaited};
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

std::optional<std::string> current_name(const StoredObject& object) {
  const char* name = pg::call([&] { return look_up_name(object); });
  if (name == nullptr) return std::nullopt;
  return name;
}

std::string format_stored_object(const StoredObject& object) {
  const std::optional<std::string> name = current_name(object);
  if (!name) return std::string(object.kind == Kind::kAwaited ? kAwaitedText : kDanglingText);
  if (OidIsValid(object.role())) return pg::quote_name(*name);
  if (pg::call([&] { return isAnyTempNamespace(get_rel_namespace(object.id)); })) {
    return std::string(kDanglingText);
  }
  const std::string table = pg::qualified_relation(object.id);
  return object.kind == Kind::kTable ? table : table + "." + pg::quote_name(*name);
}

}  // namespace pg_paths::store
