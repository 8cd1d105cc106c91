#pragma once

// A whole query to a plan.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "query/bind/expressions.h"
#include "query/sql/select.h"

namespace pg_paths::query {

// What the clauses so far have built.
struct Pipeline {
  Expressions& expressions;
  Select select;
  const GraphTables* graph;  // GQL's
};

struct ResultColumn {
  std::string name;
  Value value;
};

// Makes the statement of the last pipeline and the columns that it returns.
using Finish = std::function<std::string(Pipeline&, const std::vector<ResultColumn>&)>;

void lower_gql(Plan& plan, std::string_view graph, std::string_view query, Datum arguments,
               const Finish& finish);

// The statement has one jsonb column.
void lower_aql(Plan& plan, std::string_view query, Datum arguments);

// AQL's, as a list.
Value lower_subquery(Expressions& expressions, const Syntax& query);

void lower_order(Expressions& expressions, Select& select, const Syntax& order);
void lower_page(Expressions& expressions, Select& select, const Syntax& page);

}  // namespace pg_paths::query
