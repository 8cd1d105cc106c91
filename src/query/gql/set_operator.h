#pragma once

// UNION, EXCEPT and INTERSECT, each with or without ALL.

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "query/bind/pipeline.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {

class SetOperator {
 public:
  // The one between the parts of a query. Throws if there are different ones.
  SetOperator(Lowering& lowering, std::span<const Syntax> clauses);

  bool is_union() const { return word_ == "UNION"; }
  std::string name() const { return keeps_duplicates_ ? word_ + " ALL" : word_; }

  // Joins the rows to the result. `columns` has the kind of each, and gets its value.
  void combine(Pipeline& pipeline, std::vector<sql::Select> parts, NamedValues& columns) const;

 private:
  Sql count_copies(const Sql& part, std::size_t part_count, sql::ColumnList& groups) const;

  Lowering& lowering_;
  std::string word_;
  bool keeps_duplicates_ = false;
};

}  // namespace pg_paths::query::gql
