#include "store/read/table_watch.h"

#include <utility>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/sql_text.h"

extern "C" {
#include "access/tableam.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

bool has_new_storage(Relation table) {
#if PG_VERSION_NUM >= 160000
  const SubTransactionId replaced_in = table->rd_firstRelfilelocatorSubid;
#else
  const SubTransactionId replaced_in = table->rd_firstRelfilenodeSubid;
#endif
  return RELKIND_HAS_TABLE_AM(table->rd_rel->relkind) &&
         (table->rd_createSubid != InvalidSubTransactionId ||
          replaced_in != InvalidSubTransactionId);
}

bool shows_a_row(Relation table) {
  return pg::call([&] {
    TupleTableSlot* row = table_slot_create(table, nullptr);
    TableScanDesc scan = table_beginscan(table, GetActiveSnapshot(), 0, nullptr);
    const bool found = table_scan_getnextslot(scan, ForwardScanDirection, row);
    ExecDropSingleTupleTableSlot(row);
    table_endscan(scan);
    return found;
  });
}

std::string layout_of(const std::vector<Oid>& tables) {
  std::string layout;
  const auto add = [&layout](const NameData& name, Oid id) {
    layout += pg::quote_name(NameStr(name)) + std::to_string(id) + " ";
  };
  for (const Oid table : tables) {
    if (pg::call([&] { return get_rel_name(table); }) == nullptr) continue;
    const pg::OpenRelation relation(table, AccessShareLock);
    const FormData_pg_class& entry = *relation.get()->rd_rel;
    add(entry.relname, entry.relfilenode);
    layout += pg::quote_name(pg::call([&] { return get_namespace_name(entry.relnamespace); }));
    layout += entry.relispartition ? " partition " : " ";
    // TRUNCATE empties such a table in place, and the catalogs keep no trace of it.
    if (has_new_storage(relation.get()) && !shows_a_row(relation.get())) layout += "emptied ";
    TupleDesc columns = RelationGetDescr(relation.get());
    for (int i = 0; i < columns->natts; ++i) {
      add(TupleDescAttr(columns, i)->attname, TupleDescAttr(columns, i)->atttypid);
    }
  }
  return layout;
}

}  // namespace

TableWatch::TableWatch(std::vector<Oid> tables)
    : tables_(std::move(tables)),
      generation_(pg::catalog_generation()),
      layout_(layout_of(tables_)) {}

void TableWatch::check() {
  const std::uint64_t generation = pg::catalog_generation();
  if (generation == generation_) return;
  if (layout_of(tables_) != layout_) {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "a table was altered while a path search was reading it",
                "Close the search's cursor before you alter, truncate or drop the graph's tables.");
  }
  generation_ = generation;
}

}  // namespace pg_paths::store
