#include "pg/catalog.h"

#include "base/error.h"
#include "pg/guard.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::pg {
namespace {

std::uint64_t generation = 1;

Oid look_up_extension_schema() {
  Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
              CStringGetDatum("pg_paths"));
  SysScanDesc scan = systable_beginscan(extensions, ExtensionNameIndexId, true, nullptr, 1, &key);
  HeapTuple row = systable_getnext(scan);
  const Oid schema = row != nullptr
                         ? reinterpret_cast<Form_pg_extension>(GETSTRUCT(row))->extnamespace
                         : InvalidOid;
  systable_endscan(scan);
  table_close(extensions, AccessShareLock);
  return schema;
}

Oid find_extension_schema() {
  static CatalogValue<Oid> schema;
  return schema.get([] { return call(look_up_extension_schema); });
}

}  // namespace

void watch_catalogs() {
  call([] {
    CacheRegisterRelcacheCallback([](Datum, Oid) { ++generation; }, 0);
    for (const int cache :
         {PROCOID, TYPEOID, NAMESPACEOID, OPEROID, AMOPOPID, CASTSOURCETARGET, ENUMOID, COLLOID,
          AUTHOID, AUTHMEMROLEMEM, DATABASEOID, FOREIGNSERVEROID, FOREIGNDATAWRAPPEROID}) {
      CacheRegisterSyscacheCallback(
          cache, [](Datum, int, uint32) { ++generation; }, 0);
    }
  });
}

std::uint64_t catalog_generation() {
  return generation;
}

bool is_extension_installed() {
  return OidIsValid(find_extension_schema());
}

Oid own_function(const char* name) {
  const Oid schema = extension_schema();
  return call([&] {
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                           PointerGetDatum(buildoidvector(nullptr, 0)), ObjectIdGetDatum(schema));
  });
}

Oid extension_schema() {
  const Oid schema = find_extension_schema();
  if (!OidIsValid(schema)) {
    throw Error(sqlstate::kUndefinedObject, "extension \"pg_paths\" is not installed",
                "Run CREATE EXTENSION pg_paths.");
  }
  return schema;
}

Oid own_relation(const char* name) {
  const Oid schema = extension_schema();
  const Oid relation = call([&] { return get_relname_relid(name, schema); });
  if (!OidIsValid(relation)) {
    throw Error(sqlstate::kUndefinedTable,
                "relation " + in_quotes(name) + " of pg_paths is missing",
                "Drop the extension and create it again.");
  }
  return relation;
}

}  // namespace pg_paths::pg
