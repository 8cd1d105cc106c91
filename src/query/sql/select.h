#pragma once

// The SELECT that a run of clauses builds up. Every column keeps its name from the FROM item that
// makes it to the outermost query, so the SQL of a variable holds throughout.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/bind/lowering.h"

namespace pg_paths::query {

// A select list that grows as its columns are asked for.
class ColumnList {
 public:
  explicit ColumnList(Lowering& lowering) : lowering_(lowering) {}

  // Returns the column's name.
  std::string add(const std::string& expression);
  std::string sql() const;
  std::size_t size() const { return columns_.size(); }

 private:
  struct Column {
    std::string expression;
    std::string name;
  };

  Lowering& lowering_;
  std::vector<Column> columns_;
};

class Select {
 public:
  explicit Select(Lowering& lowering) : lowering_(lowering), stages_(1) {}
  Select(const Select&) = delete;
  Select& operator=(const Select&) = delete;

  // Joins each row to those of a subquery or function, which may read the columns so far.
  void join(const std::string& item, const std::string& columns);

  // Likewise to a search. `item` is told whether a limit has to be able to stop it.
  void search(std::function<std::string(bool is_limited)> item, const std::string& columns);

  // Likewise for a function that may fail on the rows that a filter has removed.
  void loop(const std::string& function, const std::string& column);

  // Likewise to a table's rows, of which only the columns that are asked for are read.
  Value scan(ElementTable& table);

  // Computes the value once for each row, however often it is used.
  Value compute(const Value& value);

  // The order of the rows counts from now on, as it does after sort().
  void keep_order() { is_ordered_ = true; }
  // A column with each row's place, or null if their order does not count.
  std::optional<std::string> number_rows();

  void filter(std::string condition);
  void sort(std::string keys);
  void page(std::string offset_and_limit);

  // Replaces the rows by one for each distinct value of the first `key_count` columns.
  void group(std::shared_ptr<const ColumnList> columns, std::size_t key_count);

  std::string sql(const std::string& select_list) const;

 private:
  using Later = std::function<std::string()>;

  // Each reads the rows of the one before.
  struct Stage {
    std::vector<Later> from;
    std::vector<std::string> conditions;
    std::string grouping;
    std::string order;
    std::string page;
    std::shared_ptr<const ColumnList> columns;  // null passes all on
    std::string added_column;
    bool is_nested = false;  // the rows so far are the outer loop, whatever the planner would like
  };

  // The last stage, after starting a new one if it is closed.
  Stage& stage(bool is_closed);
  // The FROM list that the next join adds to.
  std::vector<Later>& open_join();
  void finish_filtering();
  bool reaches_limit(std::size_t position) const;
  std::string from_clause(const Stage& stage, const std::string& rows) const;

  Lowering& lowering_;
  std::vector<Stage> stages_;
  bool is_streaming_ = false;  // the rows come from a search, and may have no end
  bool is_ordered_ = false;
  bool is_filtering_ = false;  // the planner may still put a condition off
};

}  // namespace pg_paths::query
