#pragma once

// What the names in a user's expression mean. The text goes to the parser unchanged, and these
// hooks resolve `src`, `dst`, `$n` and the columns that only other tables have.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pg/query_tree.h"
#include "store/model/rules.h"
#include "store/model/schema.h"

namespace pg_paths::store {

enum class End : std::uint8_t { kSource, kTarget };

inline const EdgeEnd& end_of(const EdgeTable& table, End end) {
  return end == End::kSource ? table.source : table.target;
}

struct Scope {
  enum class Kind : std::uint8_t { kForwardStep, kReverseStep, kVertex };
  Kind kind;
  std::size_t table;  // an edge table for a step, else a vertex table
};

// A vertex table at one end of an edge.
struct EndTable {
  End end;
  std::size_t table;
};

// As they follow the edge table in the FROM of a step's expression.
std::vector<EndTable> end_tables(const Schema& schema, std::size_t edge_table);

// Both are server code. A column that only other tables have is NULL; null if none has it.
Node* null_like(const Column& column);

template <typename Table>
Node* null_like_column(const std::vector<Table>& tables, std::string_view name) {
  for (const Table& table : tables) {
    if (const Column* column = table.rows.find_column(name)) return null_like(*column);
  }
  return nullptr;
}

// The tables that an expression may read.
struct FromClause {
  std::string sql;
  std::vector<const RowSource*> tables;
};

class NameResolver final : public pg::ParserHooks {
 public:
  NameResolver(const Schema& schema, Scope scope, std::span<const Parameter> parameters)
      : schema_(schema), scope_(scope), parameters_(parameters) {}

  // An edge table has the alias e, and a vertex table v. The tables at an edge's ends get names
  // that no bare column can mean.
  FromClause from_clause(bool with_ends) const;

  Node* before_column(ParseState* state, ColumnRef* reference) const override;
  Node* unknown_column(ParseState* state, ColumnRef* reference) const override;
  Node* parameter(ParseState* state, ParamRef* reference) const override;

 private:
  Node* vertex_value(ParseState* state, const ColumnRef& reference, End end,
                     const char* column_name) const;

  const Schema& schema_;
  Scope scope_;
  std::span<const Parameter> parameters_;
  mutable std::size_t parameter_bytes_ = 0;
};

}  // namespace pg_paths::store
