#include "pg/catalog.h"

#include <string>

#include "base/error.h"
#include "pg/guard.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace pg_paths::pg {
namespace {

struct Installation {
  Oid extension = InvalidOid;
  Oid public_schema = InvalidOid;
  Oid internal_schema = InvalidOid;
};

// The internal schema is the one that has the extension's tables. Its name would prove nothing:
// before the update from 0.1.0, any role may have made a schema of that name.
Oid schema_of_tables(HeapTuple extension, TupleDesc type) {
  bool is_null = false;
  const Datum tables = heap_getattr(extension, Anum_pg_extension_extconfig, type, &is_null);
  if (is_null) return InvalidOid;
  ArrayType* array = DatumGetArrayTypeP(tables);
  return ARR_NDIM(array) == 0 ? InvalidOid
                              : get_rel_namespace(*reinterpret_cast<Oid*>(ARR_DATA_PTR(array)));
}

Installation look_up_installation() {
  Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
              CStringGetDatum("pg_paths"));
  SysScanDesc scan = systable_beginscan(extensions, ExtensionNameIndexId, true, nullptr, 1, &key);
  Installation found;
  if (HeapTuple row = systable_getnext(scan)) {
    const auto* extension = reinterpret_cast<Form_pg_extension>(GETSTRUCT(row));
    const Oid internal = schema_of_tables(row, RelationGetDescr(extensions));
    found = {extension->oid, extension->extnamespace,
             OidIsValid(internal) ? internal : extension->extnamespace};
  }
  systable_endscan(scan);
  table_close(extensions, AccessShareLock);
  return found;
}

Installation find_installation() {
  static CatalogValue<Installation> installation;
  return installation.get([] { return call(look_up_installation); });
}

Installation installation() {
  const Installation found = find_installation();
  if (!OidIsValid(found.extension)) {
    throw Error(sqlstate::kUndefinedObject, "extension \"pg_paths\" is not installed",
                "Run CREATE EXTENSION pg_paths.");
  }
  return found;
}

bool has_member_function(const Installation& installed, const char* name) {
  CatCList* functions = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
  bool found = false;
  for (int i = 0; i < functions->n_members && !found; ++i) {
    const auto* function = reinterpret_cast<Form_pg_proc>(GETSTRUCT(&functions->members[i]->tuple));
    found = getExtensionOfObject(ProcedureRelationId, function->oid) == installed.extension;
  }
  ReleaseSysCacheList(functions);
  return found;
}

}  // namespace

bool is_extension_installed() {
  return OidIsValid(find_installation().extension);
}

bool is_extension_updated() {
  const Installation installed = installation();
  return installed.internal_schema != installed.public_schema;
}

void require_updated_extension(std::string_view feature) {
  if (!is_extension_updated()) throw_needs_update(feature);
}

void throw_needs_update(std::string_view feature) {
  throw Error(sqlstate::kObjectNotInPrerequisiteState,
              std::string(feature) + " needs a newer version of the extension pg_paths",
              "Run ALTER EXTENSION pg_paths UPDATE.");
}

Oid extension_schema() {
  return installation().public_schema;
}

bool has_own_function(const char* name) {
  const Installation installed = installation();
  return call([&] { return has_member_function(installed, name); });
}

Oid own_function_schema(std::string_view name) {
  const Installation installed = installation();
  if (!is_extension_updated()) {
    const std::string terminated(name);
    if (!call([&] { return has_member_function(installed, terminated.c_str()); })) {
      require_updated_extension("this query");
    }
  }
  // See sql/install/20_tracking.sql for these two.
  const bool is_internal =
      name.starts_with("_pg_paths_") && name != "_pg_paths_note_row" && name != "_pg_paths_track";
  return is_internal ? installed.internal_schema : installed.public_schema;
}

Oid own_function(const char* name, std::initializer_list<Oid> argument_types) {
  const Oid schema = own_function_schema(name);
  return call([&] {
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                           PointerGetDatum(buildoidvector(argument_types.begin(),
                                                          static_cast<int>(argument_types.size()))),
                           ObjectIdGetDatum(schema));
  });
}

void check_may_execute(Oid function) {
  call([function] {
#if PG_VERSION_NUM >= 160000
    const AclResult result =
        object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE);
#else
    const AclResult result = pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE);
#endif
    if (result != ACLCHECK_OK) aclcheck_error(result, OBJECT_FUNCTION, get_func_name(function));
  });
}

// There, somebody else may have taken the name.
Oid find_own_relation(const char* name) {
  const Installation installed = installation();
  return call([&] {
    const Oid relation = get_relname_relid(name, installed.internal_schema);
    const bool is_own = OidIsValid(relation) &&
                        getExtensionOfObject(RelationRelationId, relation) == installed.extension;
    return is_own ? relation : InvalidOid;
  });
}

Oid own_relation(const char* name) {
  const Oid schema = installation().internal_schema;
  const Oid relation = call([&] { return get_relname_relid(name, schema); });
  if (!OidIsValid(relation)) {
    throw Error(sqlstate::kUndefinedTable,
                "relation " + in_quotes(name) + " of pg_paths is missing",
                "Drop the extension and create it again.");
  }
  return relation;
}

}  // namespace pg_paths::pg
