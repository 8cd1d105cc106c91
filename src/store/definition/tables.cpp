#include "store/definition/tables.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/name_matching.h"
#include "pg/relation.h"
#include "pg/sql_text.h"

extern "C" {
#include "access/htup_details.h"
#include "access/relation.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_index.h"
#include "utils/fmgrprotos.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// Null if it was dropped. The lock stays when it is closed.
auto try_to_open(Oid id) {
  const auto close = [](Relation relation) { relation_close(relation, NoLock); };
  return std::unique_ptr<RelationData, decltype(close)>(
      pg::call([&] { return try_relation_open(id, AccessShareLock); }), close);
}

// A copy in the current memory context, or null.
template <typename Form>
Form catalog_row(int cache, Oid object) {
  HeapTuple row = pg::call([&] { return SearchSysCacheCopy1(cache, ObjectIdGetDatum(object)); });
  return row != nullptr ? reinterpret_cast<Form>(GETSTRUCT(row)) : nullptr;
}

std::vector<Column> read_columns(Relation relation) {
  std::vector<Column> columns;
  for (int i = 0; i < RelationGetNumberOfAttributes(relation); ++i) {
    const FormData_pg_attribute& column = *TupleDescAttr(RelationGetDescr(relation), i);
    if (column.attisdropped) continue;
    columns.push_back({NameStr(column.attname), column.attnum, column.atttypid, column.atttypmod,
                       column.attcollation});
  }
  return columns;
}

bool has_children(Relation relation) {
  return relation->rd_rel->relkind == RELKIND_RELATION && relation->rd_rel->relhassubclass;
}

void read_keys(Relation relation, Table& table) {
  if (!relation->rd_rel->relhasindex) return;
  const List* indexes = pg::call([&] { return RelationGetIndexList(relation); });
  for (int i = 0; i < list_length(indexes); ++i) {
    HeapTuple row = pg::call([&] {
      return SearchSysCacheCopy1(INDEXRELID, ObjectIdGetDatum(list_nth_oid(indexes, i)));
    });
    if (row == nullptr) continue;
    const auto* index = reinterpret_cast<Form_pg_index>(GETSTRUCT(row));
    const std::vector<AttrNumber> columns(index->indkey.values,
                                          index->indkey.values + index->indnkeyatts);
    if (index->indisprimary) table.primary_key = columns;
    if (index->indisunique && index->indimmediate && index->indisvalid && !has_children(relation) &&
        heap_attisnull(row, Anum_pg_index_indpred, nullptr)) {
      table.unique_keys.push_back(columns);
    }
  }
}

// A foreign key to a partitioned table is repeated for each of that table's partitions.
bool repeats_parent(const FormData_pg_constraint& constraint) {
  if (!OidIsValid(constraint.conparentid)) return false;
  const auto* parent = catalog_row<Form_pg_constraint>(CONSTROID, constraint.conparentid);
  return parent == nullptr || parent->conrelid == constraint.conrelid;
}

// The referenced table needs no lock: its primary key only decides between equivalent keys.
std::vector<AttrNumber> primary_key_of(Oid table) {
  std::vector<AttrNumber> key;
  pg::scan_catalog(IndexRelationId, IndexIndrelidIndexId, Anum_pg_index_indrelid, table, nullptr,
                   [&](HeapTuple row) {
                     const auto* index = reinterpret_cast<Form_pg_index>(GETSTRUCT(row));
                     if (!index->indisprimary) return;
                     key.assign(index->indkey.values, index->indkey.values + index->indnkeyatts);
                   });
  return key;
}

// The key as it refers to the primary key, if it covers that.
std::optional<ForeignKey> to_primary_key(const ForeignKey& key) {
  ForeignKey cut = key;
  cut.referenced = primary_key_of(key.referenced_table);
  cut.columns.clear();
  for (const AttrNumber wanted : cut.referenced) {
    const auto found = std::find(key.referenced.begin(), key.referenced.end(), wanted);
    if (found == key.referenced.end()) return std::nullopt;
    cut.columns.push_back(key.columns[found - key.referenced.begin()]);
  }
  cut.is_shortened = cut.columns.size() < key.columns.size();
  // A NULL in one of the other columns turns the check off.
  cut.covers_all_rows &= !cut.is_shortened;
  return cut.columns.empty() ? std::nullopt : std::optional(cut);
}

std::vector<ForeignKey> read_foreign_keys(Relation relation) {
  // The next catalog access may free the relation's own list.
  const auto* keys =
      pg::call([&] { return static_cast<List*>(copyObjectImpl(RelationGetFKeyList(relation))); });
  std::vector<ForeignKey> found;
  for (int i = 0; i < list_length(keys); ++i) {
    const auto* stored = static_cast<const ForeignKeyCacheInfo*>(list_nth(keys, i));
    const auto* constraint = catalog_row<Form_pg_constraint>(CONSTROID, stored->conoid);
    if (constraint == nullptr || repeats_parent(*constraint)) continue;
    const ForeignKey key{
        stored->conoid,
        {stored->conkey, stored->conkey + stored->nkeys},
        stored->confrelid,
        {stored->confkey, stored->confkey + stored->nkeys},
        constraint->convalidated && !constraint->condeferrable && !has_children(relation),
        false};
    const std::optional<ForeignKey> cut = stored->nkeys > 1 ? to_primary_key(key) : std::nullopt;
    if (!cut || cut->is_shortened) found.push_back(key);
    if (cut) found.push_back(*cut);
  }
  std::stable_sort(found.begin(), found.end(), [](const ForeignKey& one, const ForeignKey& other) {
    return std::pair(one.is_shortened, one.columns) < std::pair(other.is_shortened, other.columns);
  });
  return found;
}

std::optional<Table> read_table(Oid id) {
  if (!OidIsValid(id)) return std::nullopt;
  const auto open = try_to_open(id);
  Relation relation = open.get();
  if (relation == nullptr) return std::nullopt;

  Table table;
  table.rows = {id, pg::qualified_relation(id), pg::relation_for_message(id), {}};
  table.kind = relation->rd_rel->relkind;
  if (!has_rows(table.kind)) {
    throw Error(sqlstate::kWrongObjectType, in_quotes(table.rows.name) + " is not a table or view",
                "A graph is made of tables, views, materialized views and foreign tables.");
  }
  table.bare_name = RelationGetRelationName(relation);
  table.written_name = pg::call(
      [&] { return DatumGetCString(DirectFunctionCall1(regclassout, ObjectIdGetDatum(id))); });
  table.schema = RelationGetNamespace(relation);
  table.owner = relation->rd_rel->relowner;
  table.rows.columns = read_columns(relation);
  read_keys(relation, table);
  table.foreign_keys = read_foreign_keys(relation);
  return table;
}

}  // namespace

bool has_rows(char kind) {
  return kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_VIEW ||
         kind == RELKIND_MATVIEW || kind == RELKIND_FOREIGN_TABLE;
}

bool Table::is_unique(const std::vector<AttrNumber>& columns) const {
  return std::ranges::any_of(unique_keys, [&](const std::vector<AttrNumber>& key) {
    return std::ranges::is_permutation(key, columns);
  });
}

const Column* Table::column(AttrNumber number) const {
  for (const Column& candidate : rows.columns) {
    if (candidate.number == number) return &candidate;
  }
  return nullptr;
}

const Column* Table::column_like(std::string_view name) const {
  const bool exact = rows.find_column(name) != nullptr;
  const Column* found = nullptr;
  for (const Column& candidate : rows.columns) {
    if (exact ? candidate.name != name : !pg::names_match(candidate.name, name)) continue;
    if (found != nullptr) {
      throw Error(sqlstate::kAmbiguousColumn,
                  "column " + in_quotes(name) + " of " + in_quotes(rows.name) + " is ambiguous",
                  "Pass a query in which only one column has that name.");
    }
    found = &candidate;
  }
  return found;
}

const Table* Tables::find(Oid relation) {
  auto entry = tables_.find(relation);
  if (entry == tables_.end()) {
    pg::check_interrupts();
    entry = tables_.emplace(relation, read_table(relation)).first;
    if (entry->second && !heeds_composite_keys_) {
      std::erase_if(entry->second->foreign_keys, [](const ForeignKey& key) {
        return key.columns.size() > 1 || key.is_shortened;
      });
    }
    if (OidIsValid(relation)) watch_.add_relation(relation);
  }
  return entry->second ? &*entry->second : nullptr;
}

const Table& Tables::get(Oid relation) {
  const Table* table = find(relation);
  if (table == nullptr) {
    throw Error(sqlstate::kUndefinedTable,
                "relation with OID " + std::to_string(relation) + " does not exist",
                "Pass the name of a table or view.");
  }
  return *table;
}

void Tables::add_query(RowSource rows) {
  Table table;
  table.bare_name = rows.name;
  table.rows = std::move(rows);
  tables_[InvalidOid] = std::move(table);
}

}  // namespace pg_paths::store
