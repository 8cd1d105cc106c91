#pragma once

// The relation through which the statement runs a search.

#include <memory>
#include <optional>
#include <unordered_set>

#include "query/pattern/bound_pattern.h"
#include "query/sql/sql.h"

namespace pg_paths::query {

class SearchCall {
 public:
  // Adds a search to the plan.
  SearchCall(Lowering& lowering, const GraphTables& graph);

  SearchPlan& plan() const { return plan_; }

  // Hands the search a value as text. Returns its position among the arguments.
  std::size_t pass(const Sql& value);

  // For a parameter of some rules, or of the turn filter.
  void add_argument(const Value& value, std::optional<std::size_t> rules, std::size_t parameter);

  // Returns the list as an array of text.
  Sql add_variable(SearchPlan::Variable::Part part, search::Pattern::Element element = {});

  Value path(const Value& cost) const;

  // The conditions through which the statement gives the search its Feedback.
  Sql goes_on(const Sql& condition);
  Sql counts(const Sql& condition);

  // The ends are arrays of references or of `_id` values. Null is every vertex.
  sql::SearchRows rows(const std::optional<Sql>& sources, const std::optional<Sql>& targets) const;

 private:
  SearchPlan& plan_;
  std::size_t number_;
  sql::Fragments arguments_;
  std::shared_ptr<sql::ColumnList> columns_;
};

// Adds these bounds to those that the request has.
void narrow_hops(search::Request& request, const HopRange& hops);

// Tells the search which outputs the finished statement reads, and so what it must provide.
void settle_outputs(SearchPlan& search, const std::unordered_set<sql::ColumnId>& read_columns);

}  // namespace pg_paths::query
