#pragma once

// A query as a tree of relations. Each node applies one operation to the rows of its input, and may
// read the columns of that input and of the rows that the tree is joined to or nested in. A group
// ends the scope of the columns below it. Nodes never change, so trees can share them; only a
// ColumnList still grows, as later clauses ask for more of a table or a group.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "query/sql/fragment.h"

namespace pg_paths::query::sql {

struct Tree;
using TreePtr = std::shared_ptr<const Tree>;  // null is one row of no columns

struct Select {
  TreePtr rows;
  std::vector<Fragment> outputs;
  bool stops_early = false;  // its reader may want no more than the first row
};

// Numbers the columns of one statement.
class ColumnIds {
 public:
  ColumnId next() { return static_cast<ColumnId>(++count_); }

 private:
  std::uint32_t count_ = 0;
};

struct Definition {
  ColumnId column;
  Fragment expression;
  bool is_aggregate = false;  // and so no key, though it comes before the rows are grouped
};

// Only those of its columns are printed that something reads.
class ColumnList {
 public:
  explicit ColumnList(ColumnIds& ids) : ids_(ids) {}

  // Equal expressions share a column.
  ColumnId define(const Fragment& expression);
  Fragment add(const Fragment& expression) { return Fragment::column(define(expression)); }
  Fragment add_aggregate(const Fragment& call);
  const std::vector<Definition>& definitions() const { return definitions_; }

 private:
  ColumnIds& ids_;
  std::vector<Definition> definitions_;
};
using ColumnListPtr = std::shared_ptr<const ColumnList>;

// Sources, which have no input

// The expressions name the table kTableAlias.
struct TableRows {
  std::string from_item;
  ColumnListPtr columns;
};
inline constexpr const char* kTableAlias = "t";

struct FunctionRows {
  Fragment call;
  std::vector<ColumnId> columns;
};

// The paths of one of the plan's searches. The expressions name a result kSearchAlias.
struct SearchRows {
  Fragment arguments;
  ColumnListPtr columns;
};
inline constexpr const char* kSearchAlias = "m";

struct UnionAll {
  std::vector<Select> branches;
  std::vector<ColumnId> columns;
  bool skips_repeats = false;  // passes each row on when it first comes
};

// Operations

// Lateral: `right` may read the input's columns.
struct Joined {
  TreePtr right;
  bool is_optional = false;  // a left join
  bool keeps_order = false;  // the input is the outer loop, whatever the planner would like
};

struct Filtered {
  Fragment condition;
};

// One more column, computed once for each row. The planner may still move filters past it.
struct Computed {
  Definition definition;
};

// More columns in a select list, which may be window functions or volatile. Nothing moves past.
struct Projected {
  std::vector<Definition> definitions;
};

// A row for each distinct value of the first `key_count` columns.
struct Grouped {
  ColumnListPtr columns;
  std::size_t key_count;
};

struct Sorted {
  Fragment keys;
};

struct Paged {
  std::optional<Fragment> offset;
  std::optional<Fragment> limit;
};

// What follows sees only the rows that the filters so far let pass.
struct Fenced {};

using Operation = std::variant<TableRows, FunctionRows, SearchRows, UnionAll, Joined, Filtered,
                               Computed, Projected, Grouped, Sorted, Paged, Fenced>;

struct Tree {
  TreePtr input;
  Operation operation;
  bool is_volatile = false;  // some condition in it is
  std::size_t join_count = 0;
};

}  // namespace pg_paths::query::sql
