#pragma once

// The labels of vertices and edges, and label expressions.

#include <functional>

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// The main one, and the list of all.
Value label_of(Expressions& expressions, const Value& element);
Value labels_of(Expressions& expressions, const Value& element);

Sql has_labels(Expressions& expressions, const Value& element, const Syntax& labels);

// Those of the tables whose rows may have the labels. `all` has the labels that exist.
ElementTables tables_with_labels(const Lowering& lowering, const ElementTables& all,
                                 const Syntax& labels);

// What `make` gives for the table that the element turns out to belong to.
Sql for_each_table(const Value& element, Oid type,
                   const std::function<Sql(const ElementTable&)>& make);

// The element, for use where it is known to belong to that table.
Value in_one_table(Expressions& expressions, Value element, const ElementTable& table);

}  // namespace pg_paths::query::gql
