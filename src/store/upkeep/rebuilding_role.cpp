#include "store/upkeep/rebuilding_role.h"

#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/restricted_role.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "utils/acl.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

const Column* find_untrusted_column(const RowSource& rows, Oid owner) {
  for (const Column& column : rows.columns) {
    const Oid maker = pg::call([&] {
      return GetSysCacheOid1(TYPEOID, Anum_pg_type_typowner, ObjectIdGetDatum(column.type));
    });
    if (!pg::can_act_as(maker, owner)) return &column;
  }
  return nullptr;
}

}  // namespace

Oid rebuilding_role(Oid owner, const Schema& schema) {
  Oid chosen = owner;
  const auto consider = [&](const RowSource& rows) {
    const Oid keeper = pg::OpenRelation(rows.relation, AccessShareLock).get()->rd_rel->relowner;
    if (keeper == chosen || pg::can_act_as(keeper, owner)) return;
    const Column* column = find_untrusted_column(rows, owner);
    if (column == nullptr) return;
    if (chosen != owner || !pg::call([&] { return has_privs_of_role(owner, keeper); })) {
      throw Error(sqlstate::kInsufficientPrivilege,
                  "the path indexes of graph " + in_quotes(schema.name.value_or("")) +
                      " cannot be rebuilt with its owner's rights",
                  "Give the graph's tables one owner, drop the graph, and create it as that role.",
                  "The type of column " + in_quotes(column->name) + " of " + in_quotes(rows.name) +
                      " can run another role's code.");
    }
    chosen = keeper;
  };
  for (const VertexTable& table : schema.vertex_tables) consider(table.rows);
  for (const EdgeTable& table : schema.edge_tables) consider(table.rows);
  return chosen;
}

}  // namespace pg_paths::store
