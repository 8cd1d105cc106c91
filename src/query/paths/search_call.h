#pragma once

// The relation through which the statement runs a search.

#include <memory>
#include <optional>
#include <unordered_set>

#include "query/bind/lowering.h"
#include "query/sql/sql.h"

namespace pg_paths::query {

class SearchCall {
 public:
  // Adds a search to the plan.
  SearchCall(Lowering& lowering, const GraphTables& graph);

  SearchPlan& plan() const { return plan_; }

  // Hands the search a value as text. Returns its position among the arguments.
  std::size_t pass(const Sql& value);

  // For the next parameter of the rules that will be added next.
  void add_argument(const Value& value, std::size_t parameter);

  // The list of what the element matched, as an array of references.
  Sql add_variable(search::Pattern::Element element, bool is_edge);

  Value path(bool shows_cost) const;

  // The ends are arrays of references or of `_id` values. Null is every vertex.
  sql::SearchRows rows(const std::optional<Sql>& sources, const std::optional<Sql>& targets) const;

 private:
  SearchPlan& plan_;
  std::size_t number_;
  sql::Fragments arguments_;
  std::shared_ptr<sql::ColumnList> columns_;
};

// Tells the search which outputs the finished statement reads, and so what it must provide.
void settle_outputs(SearchPlan& search, const std::unordered_set<sql::ColumnId>& read_columns);

}  // namespace pg_paths::query
