#pragma once

#include <string>
#include <vector>

#include "pg/server.h"

namespace pg_paths::pg {

// Until the end of the scope, code runs as `role` and cannot change the session, as an index's
// expressions do under REINDEX. Its search path is pg_catalog, then `schemas`, and only then the
// caller's temporary objects.
class RestrictedRole {
 public:
  RestrictedRole(Oid role, const std::vector<Oid>& schemas);
  RestrictedRole(const RestrictedRole&) = delete;
  RestrictedRole& operator=(const RestrictedRole&) = delete;
  ~RestrictedRole();

 private:
  Oid caller_ = InvalidOid;
  int security_context_ = 0;
  int settings_level_ = 0;
};

bool can_act_as(Oid member, Oid role);

// Whether nobody can put an object into the schema who could not act as `role` anyway.
bool is_trusted_by(Oid role, Oid schema);

}  // namespace pg_paths::pg
