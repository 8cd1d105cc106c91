#pragma once

// The labels of vertices and edges, and label expressions.

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

Value label_of(Expressions& expressions, const Value& element);

Sql has_labels(Expressions& expressions, const Value& element, const Syntax& labels);

// Those of the tables whose rows may have the labels. `all` has the labels that exist.
ElementTables tables_with_labels(const Lowering& lowering, const ElementTables& all,
                                 const Syntax& labels);

}  // namespace pg_paths::query::gql
