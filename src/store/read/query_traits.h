#pragma once

// What an analysed query depends on, which decides how long its result may be kept.

#include <string>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "nodes/parsenodes.h"
}

namespace pg_paths::store {

struct QueryTraits {
  // Every table that it reads, with partitions and children.
  std::vector<Oid> tables;
  // Only plain tables without row security, and only immutable functions: the result is the same
  // for every user who sees the same rows.
  bool repeatable = true;
  // A sub-query reads a table.
  bool has_table_subquery = false;
  // A literal such as 'today', whose value was fixed when the query was analysed.
  bool has_session_literal = false;
  bool reads_whole_row = false;
  // Changes whenever a function that the query may call does. Empty if all are built in.
  std::string function_versions;
};

// Also checks the right to call the query's functions.
QueryTraits inspect_query(Query* query);

// Raises what running the query would, for lack of a privilege on a table or column.
void check_table_privileges(Query* query);

// The same text for trees that differ only in how they were spelled.
std::string fingerprint(const void* node);

}  // namespace pg_paths::store
