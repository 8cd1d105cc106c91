#include "pg/restricted_role.h"

#include "pg/guard.h"
#include "pg/sql_text.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_database.h"
#include "catalog/pg_namespace.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::pg {
namespace {

// Server code.
bool is_within_reach(Oid creator, Oid role) {
  if (creator == ROLE_PG_DATABASE_OWNER) {
    creator = GetSysCacheOid1(DATABASEOID, Anum_pg_database_datdba, ObjectIdGetDatum(MyDatabaseId));
  }
  return creator != ACL_ID_PUBLIC && is_member_of_role(creator, role);
}

}  // namespace

RestrictedRole::RestrictedRole(Oid role, const std::vector<Oid>& schemas) {
  std::string path = "pg_catalog, ";
  for (const Oid schema : schemas) {
    const char* name = call([&] { return get_namespace_name(schema); });
    if (name != nullptr) path += quote_name(name) + ", ";
  }
  path += "pg_temp";
  call([&] {
    GetUserIdAndSecContext(&caller_, &security_context_);
    SetUserIdAndSecContext(role, security_context_ | SECURITY_RESTRICTED_OPERATION);
    settings_level_ = NewGUCNestLevel();
    set_config_option("search_path", path.c_str(), PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
                      true, 0, false);
  });
}

RestrictedRole::~RestrictedRole() {
  AtEOXact_GUC(false, settings_level_);
  SetUserIdAndSecContext(caller_, security_context_);
}

bool can_act_as(Oid member, Oid role) {
  return call([&] { return is_within_reach(member, role); });
}

bool is_trusted_by(Oid role, Oid schema) {
  return call([&] {
    HeapTuple row = SearchSysCacheCopy1(NAMESPACEOID, ObjectIdGetDatum(schema));
    if (row == nullptr) return false;
    bool trusted =
        is_within_reach(reinterpret_cast<Form_pg_namespace>(GETSTRUCT(row))->nspowner, role);
    bool has_no_grants = false;
    const Datum list = SysCacheGetAttr(NAMESPACEOID, row, Anum_pg_namespace_nspacl, &has_no_grants);
    if (has_no_grants) return trusted;
    const Acl* grants = DatumGetAclP(list);
    for (int i = 0; i < ACL_NUM(grants); ++i) {
      const AclItem& grant = ACL_DAT(grants)[i];
      trusted &=
          (ACLITEM_GET_PRIVS(grant) & ACL_CREATE) == 0 || is_within_reach(grant.ai_grantee, role);
    }
    return trusted;
  });
}

}  // namespace pg_paths::pg
