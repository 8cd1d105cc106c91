#pragma once

// What the system catalogs say about the tables of a graph.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/model/schema.h"

namespace pg_paths::store {

struct ForeignKey {
  Oid constraint;
  std::vector<AttrNumber> columns;
  Oid referenced_table;
  std::vector<AttrNumber> referenced;  // in the order of the primary key, if they are its columns
  bool covers_all_rows;  // validated, immediate, and not escaped by inheritance children
  // One that references more columns than a primary key is listed again, cut down to that key.
  bool is_shortened;
};

struct Table {
  RowSource rows;
  std::string bare_name;
  std::string written_name;  // as the user would write it here
  Oid schema = InvalidOid;
  Oid owner = InvalidOid;
  char kind = '\0';
  std::vector<AttrNumber> primary_key;
  // The columns of each index that keeps all rows apart at all times.
  std::vector<std::vector<AttrNumber>> unique_keys;
  std::vector<ForeignKey> foreign_keys;  // in column order

  bool is_unique(const std::vector<AttrNumber>& columns) const;

  // Null if it was dropped.
  const Column* column(AttrNumber number) const;

  // By its exact name, else in any letter case. Throws if several columns fit equally well.
  const Column* column_like(std::string_view name) const;
};

// Reads each relation once, after locking it until the end of the transaction.
class Tables {
 public:
  // For a database whose install script cannot store a composite key.
  void ignore_composite_keys() { heeds_composite_keys_ = false; }

  // Null if it was dropped. Throws for an index or the like.
  const Table* find(Oid relation);

  // Throws if it was dropped.
  const Table& get(Oid relation);

  // A query stands under InvalidOid.
  void add_query(RowSource rows);

  // Covers every relation that was asked for.
  pg::CatalogWatch& watch() { return watch_; }

 private:
  bool heeds_composite_keys_ = true;
  pg::CatalogWatch watch_;
  std::map<Oid, std::optional<Table>> tables_;
};

// Whether a graph can be made of relations of this kind.
bool has_rows(char kind);

}  // namespace pg_paths::store
