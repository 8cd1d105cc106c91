#include "query/run/query_identity.h"

#include <algorithm>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/session_settings.h"

extern "C" {
#include "catalog/pg_class_d.h"
#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"
}

namespace pg_paths::query {
namespace {

bool may_hide_rows(const ElementTable& table) {
  if (table.fields.empty()) return false;
  if (table.rows == nullptr) return table.documents_schema.has_value();
  const Oid relation = table.rows->relation;
  return OidIsValid(relation) && pg::call([&] {
           return get_rel_relkind(relation) == RELKIND_VIEW ||
                  check_enable_rls(relation, InvalidOid, true) != RLS_NONE;
         });
}

}  // namespace

QueryIdentity::QueryIdentity(const QueryTables& tables) {
  if (std::none_of(tables.all().begin(), tables.all().end(), may_hide_rows)) return;
  role_ = GetUserId();
  settings_ = pg::custom_settings();
}

QueryIdentity::Scope::Scope(const QueryIdentity& identity) {
  if (OidIsValid(identity.role_) && identity.role_ != GetUserId()) {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "the role has changed since the query started",
                "Fetch all rows of a cursor as the role that fetched the first.");
  }
  for (const auto& setting : identity.settings_) {
    pg::call([&] {
      const auto& [name, value] = setting;
      const char* current = GetConfigOption(name.c_str(), true, false);
      if (current != nullptr && value == current) return;
      if (settings_level_ == 0) settings_level_ = NewGUCNestLevel();
      set_config_option(name.c_str(), value.c_str(), PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
                        true, 0, false);
    });
  }
}

QueryIdentity::Scope::~Scope() {
  if (settings_level_ != 0) AtEOXact_GUC(true, settings_level_);
}

}  // namespace pg_paths::query
