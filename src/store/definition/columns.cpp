#include "store/definition/columns.h"

#include <algorithm>
#include <initializer_list>
#include <utility>
#include <vector>

#include "base/error.h"
#include "pg/guard.h"
#include "store/definition/table_list.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
}

namespace pg_paths::store {
namespace {

ColumnList first_column_like(const Table& table, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const Column* column = table.column_like(name)) return {column->number};
  }
  return {};
}

}  // namespace

AttrNumber named_column(const Table& table, std::string_view name) {
  const std::vector<std::string> unquoted = split_names(name, ',');
  const Column* column = table.column_like(name);
  if (column == nullptr && unquoted.size() == 1) column = table.column_like(unquoted.front());
  if (column == nullptr) {
    throw Error(
        sqlstate::kUndefinedColumn,
        "column " + in_quotes(name) + " of " + in_quotes(table.rows.name) + " does not exist",
        "Pass the name of one column.", describe_all_columns(table));
  }
  return column->number;
}

ColumnList named_columns(const Table& table, std::string_view names) {
  const std::vector<std::string> parts = split_names(names, ',');
  if (parts.size() < 2 || table.column_like(names) != nullptr) return {named_column(table, names)};
  ColumnList columns;
  for (const std::string& part : parts) {
    pg::check_interrupts();
    const AttrNumber column = named_column(table, part);
    if (std::count(columns.begin(), columns.end(), column) == 0) columns.push_back(column);
  }
  return columns;
}

ColumnList guess_edge_key(const Table& table) {
  return table.primary_key.empty() ? first_column_like(table, {"id", "_key"}) : table.primary_key;
}

// Edges with a single column at each end can only mean the column called `id`. Others will choose
// the whole primary key.
ColumnList guess_vertex_key(const Table& table) {
  if (table.primary_key.size() == 1) return table.primary_key;
  const ColumnList key = first_column_like(table, {"id", "_id", "_key"});
  return key.empty() ? table.primary_key : key;
}

Column composite_of(std::vector<Column> parts) {
  if (parts.size() == 1) return parts.front();
  std::string name;
  for (const Column& part : parts) name += (name.empty() ? "" : ", ") + part.name;
  return {name, InvalidAttrNumber, RECORDOID, -1, InvalidOid, std::move(parts)};
}

bool has_columns(const Table& table, const ColumnList& columns) {
  return std::all_of(columns.begin(), columns.end(),
                     [&](AttrNumber column) { return table.column(column) != nullptr; });
}

std::string column_names(const Table& table, const ColumnList& columns) {
  std::string names;
  for (const AttrNumber number : columns) {
    if (!names.empty()) names += ", ";
    const Column* column = table.column(number);
    names += column != nullptr ? pg::call([&] { return quote_identifier(column->name.c_str()); })
                               : "a dropped column";
  }
  return names;
}

std::string describe_columns(const Table& table, const ColumnList& columns) {
  const Column* only = columns.size() == 1 ? table.column(columns.front()) : nullptr;
  return only != nullptr ? in_quotes(only->name) : "(" + column_names(table, columns) + ")";
}

std::string describe_all_columns(const Table& table) {
  std::string names;
  for (const Column& column : table.rows.columns) {
    names += (names.empty() ? "" : ", ") + in_quotes(column.name);
  }
  return names.empty() ? "It has no columns." : "Its columns are " + names + ".";
}

}  // namespace pg_paths::store
