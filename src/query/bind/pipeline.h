#pragma once

// A run of clauses: each takes the rows and the scope that the one before has left.

#include <cstdint>

#include "query/bind/expressions.h"
#include "query/sql/rows.h"

namespace pg_paths::query {

struct Pipeline {
  explicit Pipeline(Expressions& owner) : expressions(owner), rows(owner.lowering().new_rows()) {}

  Expressions& expressions;
  sql::Rows rows;

  // Joins the rows to a table's, of which only the columns that are asked for are read.
  Value scan(ElementTable& table);

  // Computes the value once for each row, however often it is used.
  Value compute(const Value& value);

  // A row for each item of a list. `source` is the list's expression.
  Value loop(const Syntax& source);

  // For a Where, Let, Order or Page.
  void lower_simple_clause(const Syntax& clause);
};

// Whether reading a value again costs next to nothing.
bool is_cheap(const Value& value);

// Of an Offset or Limit node.
std::uint64_t page_bound(Expressions& expressions, const Syntax& bound);

// Throws for a Query of too many clauses.
void check_clause_count(const Lowering& lowering, const Syntax& query);

}  // namespace pg_paths::query
