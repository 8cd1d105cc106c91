#include "query/run/open_tables.h"

#include <utility>

#include "pg/guard.h"
#include "pg/relation.h"

extern "C" {
#include "access/relation.h"
}

namespace pg_paths::query {

OpenTables::OpenTables(const QueryTables& tables) {
  for (const ElementTable& table : tables.all()) {
    if (table.fields.empty() || table.rows == nullptr || !OidIsValid(table.rows->relation))
      continue;
    for (const Oid member : pg::table_family(table.rows->relation)) {
      relations_.push_back(pg::call([&] { return relation_open(member, AccessShareLock); }));
    }
  }
}

void OpenTables::close() {
  for (Relation relation : std::exchange(relations_, {})) {
    pg::call([&] { relation_close(relation, NoLock); });
  }
}

}  // namespace pg_paths::query
