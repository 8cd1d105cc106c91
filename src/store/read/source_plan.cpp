#include "store/read/source_plan.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "pg/memory_context.h"
#include "pg/relation.h"
#include "pg/sql_text.h"
#include "pg/table_access.h"
#include "store/model/key_sql.h"

extern "C" {
#include "access/xlog.h"
#include "utils/rel.h"
}

namespace pg_paths::store {
namespace {

bool stores_its_rows(Oid relation, Reader reader) {
  return OidIsValid(relation) &&
         (reader == Reader::kWorker || pg::table_access(relation) == pg::TableAccess::kHeap);
}

// A query has the right error for a view that was never filled, and for an unlogged table on a
// standby.
bool can_be_read(Oid table) {
  const pg::OpenRelation relation(table, AccessShareLock);
  return RelationIsScannable(relation.get()) &&
         (RelationIsPermanent(relation.get()) || !RecoveryInProgress());
}

void add_key_sql(const Column& key, const KeySpace& space, std::vector<std::string>& sql) {
  for (std::size_t i = 0; i < key.stored().size(); ++i) {
    sql.push_back(key_sql("t", key.stored()[i], space.compared()[i]));
  }
}

}  // namespace

SourcePlan::SourcePlan(const RowSource& rows, std::size_t table, Reader reader)
    : rows_(rows),
      table_(static_cast<std::uint32_t>(table)),
      reader_(reader),
      fingerprint_(std::to_string(rows.relation) + " "),
      has_addresses_(stores_its_rows(rows.relation, reader)) {}

SourcePlan::SourcePlan(const Schema& schema, const VertexTable& table, Reader reader)
    : SourcePlan(table.rows, &table - schema.vertex_tables.data(), reader) {
  std::vector<std::string> keys;
  add_key_sql(table.key, schema.spaces[table.space], keys);
  first_key_width_ = keys.size();
  analyse(keys, {}, false);
}

SourcePlan::SourcePlan(const Schema& schema, const EdgeTable& table, Reader reader, bool needs_rows)
    : SourcePlan(table.rows, &table - schema.edge_tables.data(), reader) {
  std::vector<std::string> keys;
  add_key_sql(table.source.column, schema.spaces[table.source.space], keys);
  first_key_width_ = keys.size();
  add_key_sql(table.target.column, schema.spaces[table.target.space], keys);
  analyse(keys, table.key, needs_rows && !has_addresses_);
}

void SourcePlan::analyse(const std::vector<std::string>& keys, const std::vector<Column>& edge_key,
                         bool with_document) {
  const pg::ScratchMemory scratch;
  std::string sql;
  for (const std::string& key : keys) sql += (sql.empty() ? "SELECT " : ", ") + key;
  for (const Column& column : edge_key) sql += ", t." + pg::quote_name(column.name);
  if (with_document) sql += ", pg_catalog.to_jsonb(t.*)";
  Query* query = pg::analyse_query(sql + " FROM " + rows_.from_item + " AS t");

  const auto selected = [&](std::size_t i) {
    return pg::as_node(list_nth_node(TargetEntry, query->targetList, static_cast<int>(i))->expr);
  };
  const std::array from{&rows_};
  for (std::size_t i = 0; i < keys.size() + edge_key.size(); ++i) {
    const Formula& key =
        (i < keys.size() ? keys_ : edge_key_).emplace_back(*query, selected(i), memory_);
    key.check_inputs(from);
    traits_.add(key.traits());
    fingerprint_ += key.fingerprint();
  }
  if (with_document) {
    document_.emplace(*query, selected(keys.size() + edge_key.size()), memory_).check_inputs(from);
  }

  // A name can be taken over without any lock on its table, by renaming a schema.
  const Oid named = linitial_node(RangeTblEntry, query->rtable)->relid;
  if (OidIsValid(rows_.relation) && OidIsValid(named) && named != rows_.relation) {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "table " + in_quotes(rows_.name) + " was renamed while a search opened it",
                "Run the search again.");
  }
  inspect_rows(query);
}

void SourcePlan::inspect_rows(Query* query) {
  QueryTraits read;
  if (reader_ == Reader::kWorker) {
    read = inspect_query(pg::call([&] {
      Query* keys = makeNode(Query);
      keys->commandType = CMD_SELECT;
      keys->targetList = query->targetList;
      return keys;
    }));
    read.tables = pg::table_family(rows_.relation);
  } else {
    query = pg::rewrite_query(query);
    read = inspect_query(query);
  }
  traits_.add(read);
  if (!OidIsValid(rows_.relation)) fingerprint_ += store::fingerprint(query);
  fingerprint_ += read.versions;
  is_plain_ = has_addresses_ && !read.has_row_security &&
              linitial_node(RangeTblEntry, query->rtable)->rtekind == RTE_RELATION &&
              std::all_of(read.tables.begin(), read.tables.end(), can_be_read);
  watch_.add_query(query);
  query_ = memory_.keep(query);
}

}  // namespace pg_paths::store
