#pragma once

// The FROM item through which the statement runs a search.

#include <string>
#include <vector>

#include "query/sql/select.h"

namespace pg_paths::query {

class SearchCall {
 public:
  // Adds a search to the plan.
  SearchCall(Lowering& lowering, const GraphTables& graph);

  SearchPlan& plan() const { return plan_; }

  // Hands the search a value as text. Returns its position among the arguments.
  std::size_t pass(const std::string& value);

  // For the next parameter of the rules that will be added next.
  void add_argument(const Value& value, std::size_t parameter);

  // The list of what the element matched, as an array of references.
  std::string add_variable(search::Pattern::Element element, bool is_edge);

  Value path() const;

  // The ends are arrays of references, or in AQL of an `_id`. NULL is every vertex.
  // With `seems_endless`, the planner expects so many rows that it never reads them all ahead.
  std::string from_item(const std::string& sources, const std::string& targets,
                        bool seems_endless = false) const;
  void join_to(Select& select, const std::string& sources, const std::string& targets) const;
  std::string columns() const { return columns_; }

 private:
  std::string add_column(Lowering& lowering);

  SearchPlan& plan_;
  std::size_t number_;
  std::vector<std::string> arguments_;
  std::string columns_;
  std::string bound_;
  std::string bound_ends_;
};

// Finds which outputs the finished statement reads, and what the search must provide for them.
void settle_outputs(SearchPlan& search, const std::string& statement);

}  // namespace pg_paths::query
