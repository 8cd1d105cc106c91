#pragma once

// What an analysed query depends on, which decides how long its result may be kept.

#include <string>
#include <vector>

#include "pg/server.h"
#include "pg/session_settings.h"

extern "C" {
#include "nodes/parsenodes.h"
}

namespace pg_paths::store {

struct QueryTraits {
  // Every table that it reads, each followed by its partitions and children.
  std::vector<Oid> tables;
  std::vector<Oid> views;
  // Only heap tables without row security, and only immutable functions: the result is the same
  // for every user who sees the same rows.
  bool repeatable = true;
  // See pg/built_in.h. What is not built in runs in its caller's connection, and for that role
  // alone.
  bool is_built_in = true;
  // Some table's queries are planned by an extension, as pg::TableAccess::kTakenOver says.
  bool is_taken_over = false;
  bool has_row_security = false;
  bool is_volatile = false;
  // A literal such as 'today', whose value was fixed when the query was analysed.
  bool has_session_literal = false;
  // Changes whenever a function that the query may call does, or a setting that one may heed.
  std::string versions;
  pg::HeededSettings settings;

  // Of a query that does both.
  void add(const QueryTraits& other);
};

// For a query that has been rewritten. Also checks the right to call its functions.
QueryTraits inspect_query(Query* query);

// Raises what running the query would, for lack of a privilege on a table or column.
void check_table_privileges(const Query* query);

// The same text for trees that differ only in how they were spelled.
std::string fingerprint(const void* node);

}  // namespace pg_paths::store
