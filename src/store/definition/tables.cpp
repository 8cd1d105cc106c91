#include "store/definition/tables.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/name_matching.h"
#include "pg/sql_text.h"

extern "C" {
#include "access/htup_details.h"
#include "access/relation.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_index.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// Keeps the lock when it closes the relation.
class OpenRelation {
 public:
  explicit OpenRelation(Oid relation)
      : relation_(pg::call([&] { return try_relation_open(relation, AccessShareLock); })) {}
  OpenRelation(const OpenRelation&) = delete;
  OpenRelation& operator=(const OpenRelation&) = delete;
  ~OpenRelation() {
    if (relation_ != nullptr) relation_close(relation_, NoLock);
  }

  Relation get() const { return relation_; }

 private:
  Relation relation_;
};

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

std::vector<AttrNumber> read_primary_key(Relation relation) {
  if (!relation->rd_rel->relhasindex) return {};
  const List* indexes = pg::call([&] { return RelationGetIndexList(relation); });
  for (int i = 0; i < list_length(indexes); ++i) {
    const auto* index = catalog_row<Form_pg_index>(INDEXRELID, list_nth_oid(indexes, i));
    if (index != nullptr && index->indisprimary) {
      return {index->indkey.values, index->indkey.values + index->indnkeyatts};
    }
  }
  return {};
}

// A foreign key to a partitioned table is repeated for each of that table's partitions.
bool repeats_parent(const FormData_pg_constraint& constraint) {
  if (!OidIsValid(constraint.conparentid)) return false;
  const auto* parent = catalog_row<Form_pg_constraint>(CONSTROID, constraint.conparentid);
  return parent == nullptr || parent->conrelid == constraint.conrelid;
}

std::vector<ForeignKey> read_foreign_keys(Relation relation) {
  const bool has_heirs =
      relation->rd_rel->relkind == RELKIND_RELATION && relation->rd_rel->relhassubclass;
  // The next catalog access may free the relation's own list.
  const auto* keys =
      pg::call([&] { return static_cast<List*>(copyObjectImpl(RelationGetFKeyList(relation))); });
  std::vector<ForeignKey> found;
  for (int i = 0; i < list_length(keys); ++i) {
    const auto* key = static_cast<const ForeignKeyCacheInfo*>(list_nth(keys, i));
    if (key->nkeys != 1) continue;
    const auto* constraint = catalog_row<Form_pg_constraint>(CONSTROID, key->conoid);
    if (constraint == nullptr || repeats_parent(*constraint)) continue;
    const auto after = std::find_if(found.begin(), found.end(), [&](const ForeignKey& other) {
      return other.column > key->conkey[0];
    });
    found.insert(after, {key->conkey[0], key->confrelid, key->confkey[0],
                         constraint->convalidated && !constraint->condeferrable && !has_heirs});
  }
  return found;
}

std::optional<Table> read_table(Oid id) {
  if (!OidIsValid(id)) return std::nullopt;
  const OpenRelation open(id);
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
  table.schema = RelationGetNamespace(relation);
  table.owner = relation->rd_rel->relowner;
  table.rows.columns = read_columns(relation);
  table.primary_key = read_primary_key(relation);
  table.foreign_keys = read_foreign_keys(relation);
  return table;
}

}  // namespace

bool has_rows(char kind) {
  return kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_VIEW ||
         kind == RELKIND_MATVIEW || kind == RELKIND_FOREIGN_TABLE;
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
