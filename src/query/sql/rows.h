#pragma once

// Builds a tree of relations a clause at a time. SQL promises less than the query languages do
// about the order of rows and of evaluation; this adds the nodes that make up the difference.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <functional>
#include "query/sql/tree.h"

namespace pg_paths::query::sql {

class Rows {
 public:
  // One row of no columns.
  explicit Rows(ColumnIds& ids) : ids_(&ids) {}

  const TreePtr& tree() const { return tree_; }
  Select select(std::vector<Fragment> outputs) const { return {tree_, std::move(outputs)}; }

  // As expressions: the value for the only row, an array of those for all, and whether there is
  // any.
  Fragment only(Fragment output) const;
  Fragment array(Fragment output) const;
  Fragment exists() const;

  // These join each row to others, which may read the columns so far.
  void join(const Rows& right);
  // A row without a match stays, with nulls.
  void join_optional(const Rows& right);
  void search(SearchRows paths);
  // Returns the list to which the table's columns are added as they are asked for.
  std::shared_ptr<ColumnList> scan(std::string from_item);
  // These return the new columns. The function is not called for rows that a filter has removed.
  std::vector<Fragment> call(Fragment function, std::size_t column_count);
  Fragment loop(Fragment function) { return call(std::move(function), 1).front(); }
  std::vector<Fragment> unite(std::vector<Select> branches);

  // Computes the value once for each row, however often it is used.
  Fragment compute(Fragment expression);
  // Likewise, and also for window functions. No later filter is tested before it.
  Fragment project(Fragment expression);

  // Replaces the rows by one, with what `call` aggregates of a value, and returns that column.
  Fragment aggregate(Fragment value, const std::function<Fragment(const Fragment&)>& call);

  // The order of the rows counts from now on, as it does after sort().
  void keep_order() { is_ordered_ = true; }
  // A column with each row's place, or null if their order does not count.
  std::optional<Fragment> number_rows();

  void filter(Fragment condition);
  void sort(Fragment keys);
  void page(Paged page);

  // Replaces the rows by one for each distinct value of the columns that the list has now.
  // Aggregates may be added to it later.
  void group(ColumnListPtr columns);

  // Likewise without aggregates, for columns that can be hashed. It does not wait for the last row,
  // so a limit can stop the search that the rows come from.
  void skip_repeats(const ColumnList& columns);
  bool is_streaming() const { return is_streaming_; }

 private:
  void apply(Operation operation, bool is_volatile = false);
  void join_source(Operation source);
  void finish_filtering();
  std::vector<ColumnId> new_columns(std::size_t count);

  ColumnIds* ids_;
  TreePtr tree_;
  bool is_streaming_ = false;  // the rows come from a search, and may have no end
  bool is_ordered_ = false;
  bool is_filtering_ = false;  // the planner may still put a condition off
};

}  // namespace pg_paths::query::sql
