#pragma once

// Reads the rows behind references, many at a time, with the caller's privileges.

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "query/model/elements.h"
#include "query/run/spellings.h"

namespace pg_paths::query {

struct ParsedReference {
  std::size_t table;
  std::string_view locator;
};

// Throws for text that is no reference to one of the tables's tables.
ParsedReference parse_reference(std::string_view text, const QueryTables& tables);

// Runs as server code.
Datum copy_datum(Datum value, Oid type);

class Documents {
 public:
  // What it remembers goes in a child of the current memory context.
  explicit Documents(const QueryTables& tables) : tables_(tables), parent_(CurrentMemoryContext) {}

  // These may be asked for soon: reading one reads those after it too. They replace the earlier
  // ones of the same announcer.
  void announce(int announcer, std::vector<std::string> references);

  // Valid until the next call. NULL if there is no such row.
  NullableDatum read(const std::string& reference, std::size_t field);

  Spellings& spellings() { return spellings_; }

  bool exists(const std::string& reference) { return find(reference) != nullptr; }

 private:
  using Batch = std::vector<std::string>;

  // By position in the table's fields; null if there is no such row.
  const NullableDatum* find(const std::string& reference);
  Batch batch_from(const std::string& reference, const std::string& prefix) const;
  void fetch(const ElementTable& table, const Batch& batch, std::size_t prefix_length,
             bool is_trusted);
  void fetch_by_prefix(const ElementTable& keys, const Batch& batch);

  const QueryTables& tables_;
  MemoryContext parent_;
  MemoryContext memory_ = nullptr;
  Spellings spellings_;
  std::size_t key_bytes_ = 0;
  std::unordered_map<std::string, const NullableDatum*> rows_;
  std::map<int, std::vector<std::string>> announced_;
};

}  // namespace pg_paths::query
