#include "store/read/source_plan.h"

#include <algorithm>
#include <array>

#include "pg/memory_context.h"
#include "pg/relation.h"
#include "pg/sql_text.h"
#include "pg/table_access.h"
#include "store/model/key_sql.h"
#include "store/model/key_type.h"

extern "C" {
#include "access/xlog.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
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

// A cast and a collation are written by name, and may have come to mean others.
bool is_key_of(const KeySpace& space, const Node* key) {
  return pg::call([&] {
    if (is_integer_type(space.type)) return is_integer_type(getBaseType(exprType(key)));
    return exprType(key) == space.type &&
           (!OidIsValid(space.collation) || exprCollation(key) == space.collation);
  });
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
  analyse({{table.key, schema.spaces[table.space]}}, {}, false);
}

SourcePlan::SourcePlan(const Schema& schema, const EdgeTable& table, Reader reader, bool needs_rows)
    : SourcePlan(table.rows, &table - schema.edge_tables.data(), reader) {
  analyse({{table.source.column, schema.spaces[table.source.space]},
           {table.target.column, schema.spaces[table.target.space]}},
          table.key, needs_rows && !has_addresses_);
}

void SourcePlan::analyse(std::initializer_list<VertexKey> vertex_keys,
                         const std::vector<Column>& edge_key, bool with_document) {
  const pg::ScratchMemory scratch;
  first_key_width_ = vertex_keys.begin()->column.stored().size();
  std::vector<const KeySpace*> keys;
  std::string sql;
  for (const auto& [column, space] : vertex_keys) {
    for (std::size_t i = 0; i < column.stored().size(); ++i) {
      keys.push_back(&space.compared()[i]);
      sql += (sql.empty() ? "SELECT " : ", ") + key_sql("t", column.stored()[i], *keys.back());
    }
  }
  for (const Column& column : edge_key) sql += ", t." + pg::quote_name(column.name);
  if (with_document) sql += ", pg_catalog.to_jsonb(t.*)";
  Query* query = pg::analyse_query(sql + " FROM " + rows_.from_item + " AS t");

  const auto selected = [&](std::size_t i) {
    return pg::as_node(list_nth_node(TargetEntry, query->targetList, static_cast<int>(i))->expr);
  };
  const std::array from{&rows_};
  check_from(*query, from);
  for (std::size_t i = 0; i < keys.size() + edge_key.size(); ++i) {
    if (i < keys.size() && !is_key_of(*keys[i], selected(i))) throw_altered_rows(rows_);
    const Formula& key =
        (i < keys.size() ? keys_ : edge_key_).emplace_back(*query, selected(i), memory_);
    key.check_inputs(from);
    traits_.add(key.traits());
    fingerprint_ += key.fingerprint();
  }
  if (with_document) {
    document_.emplace(*query, selected(keys.size() + edge_key.size()), memory_).check_inputs(from);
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
