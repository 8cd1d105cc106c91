#pragma once

// The columns of one table that the user names, and those that look like its key.

#include <string>
#include <string_view>
#include <vector>

#include "store/definition/definition.h"
#include "store/definition/tables.h"

namespace pg_paths::store {

// A column that the user names, bare or in double quotes. Throws if there is none.
AttrNumber named_column(const Table& table, std::string_view name);

// One such name, or several with commas between them.
ColumnList named_columns(const Table& table, std::string_view names);

// Empty if it has none.
ColumnList guess_edge_key(const Table& table);
ColumnList guess_vertex_key(const Table& table);

// The only column, or one of type `record` that stands for them all.
Column composite_of(std::vector<Column> parts);

// Whether none of them was dropped.
bool has_columns(const Table& table, const ColumnList& columns);

// The reverse of named_columns(): `tenant, "Id"`.
std::string column_names(const Table& table, const ColumnList& columns);

// For messages: `"src"`, or `(tenant, src)`.
std::string describe_columns(const Table& table, const ColumnList& columns);

// A sentence that lists them all.
std::string describe_all_columns(const Table& table);

}  // namespace pg_paths::store
