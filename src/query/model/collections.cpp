#include "query/model/collections.h"

#include <algorithm>
#include <cstdint>

#include "base/error.h"
#include "base/letter_case.h"
#include "base/lru.h"
#include "pg/catalog_watch.h"
#include "pg/guard.h"
#include "store/definition/columns.h"
#include "store/definition/end_columns.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/pg_class_d.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::query {
namespace {

// Runs as server code.
Oid look_up_table(const char* name, Oid schema) {
  char* schema_name = OidIsValid(schema) ? get_namespace_name(schema) : nullptr;
  const Oid relation =
      RangeVarGetRelid(makeRangeVar(schema_name, pstrdup(name), -1), AccessShareLock, true);
  const char kind = get_rel_relkind(relation);
  const bool has_rows = kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE ||
                        kind == RELKIND_VIEW || kind == RELKIND_MATVIEW ||
                        kind == RELKIND_FOREIGN_TABLE;
  return has_rows ? relation : InvalidOid;
}

}  // namespace

Oid find_table(const std::string& name, Oid schema) {
  if (name.size() >= NAMEDATALEN) return InvalidOid;
  const Oid exact = pg::call([&] { return look_up_table(name.c_str(), schema); });
  if (OidIsValid(exact)) return exact;
  const std::string lower = folded(name);
  return pg::call([&] { return look_up_table(lower.c_str(), schema); });
}

Oid find_schema(const std::string& name) {
  const std::string lower = folded(name);
  return pg::call([&] {
    const Oid exact = get_namespace_oid(name.c_str(), true);
    return OidIsValid(exact) ? exact : get_namespace_oid(lower.c_str(), false);
  });
}

std::shared_ptr<const store::Table> describe_table(Oid relation) {
  struct Described {
    std::shared_ptr<const store::Table> table;
    pg::CatalogWatch watch;
    pg::SessionKey session;  // which decides how messages name it
  };
  constexpr std::size_t kMaxTables = 128;
  static Lru<Described> known(kMaxTables);
  const pg::SessionKey session;
  const auto fits = [&](const Described& candidate) {
    return candidate.table->rows.relation == relation && candidate.session == session &&
           candidate.watch.is_current();
  };
  if (const Described* found = known.find(fits)) return found->table;
  store::Tables tables;
  auto table = std::make_shared<const store::Table>(tables.get(relation));
  known.put({table, tables.watch(), session});
  return table;
}

std::vector<store::Column> document_key(const store::Table& table) {
  const store::Column* id = table.rows.find_column("_id");
  if (id != nullptr && table.primary_key == std::vector{id->number}) return {*id};
  if (const store::Column* key = table.rows.find_column("_key")) return {*key};
  if (id != nullptr) return {*id};
  std::vector<store::Column> key;
  for (const AttrNumber number : store::guess_edge_key(table)) key.push_back(*table.column(number));
  return key;
}

void infer_ends(ElementTable& table) {
  const std::shared_ptr<const store::Table> described = describe_table(table.rows->relation);
  store::EndColumns ends{};
  try {
    ends = store::choose_ends(*described, std::nullopt, std::nullopt);
  } catch (const Error&) {
    return;
  }
  if (ends.by_shape) return;
  for (const store::ColumnList& numbers : {ends.source, ends.target}) {
    std::vector<store::Column> columns;
    for (const AttrNumber number : numbers) columns.push_back(*described->column(number));
    ElementTable::End& end =
        table.ends.emplace_back(ElementTable::End{store::composite_of(std::move(columns)), {}});
    for (const store::ForeignKey& key : described->foreign_keys) {
      if (key.columns != numbers) continue;
      const std::shared_ptr<const store::Table> vertices = describe_table(key.referenced_table);
      if (vertices->column(key.referenced.front())->name != "_id") {
        end.collection = vertices->bare_name;
      }
    }
  }
}

}  // namespace pg_paths::query
