#include "store/definition/columns.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>

#include "base/error.h"
#include "store/definition/table_list.h"

namespace pg_paths::store {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 7> kEndNames{{
    {"source", "target"},
    {"_from", "_to"},
    {"from", "to"},
    {"src", "dst"},
    {"from_id", "to_id"},
    {"source_id", "target_id"},
    {"start_id", "end_id"},
}};

AttrNumber first_column_like(const Table& table, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const Column* column = table.column_like(name)) return column->number;
  }
  return InvalidAttrNumber;
}

std::string describe_columns(const Table& table) {
  std::string names;
  for (const Column& column : table.rows.columns) {
    names += (names.empty() ? "" : ", ") + in_quotes(column.name);
  }
  return names.empty() ? "It has no columns." : "Its columns are " + names + ".";
}

// The pairs of columns that look like ends, best first.
std::vector<EndColumns> likely_ends(const Table& table) {
  std::vector<EndColumns> pairs;
  for (const auto& [source_name, target_name] : kEndNames) {
    const Column* source = table.column_like(source_name);
    const Column* target = source != nullptr ? table.column_like(target_name) : nullptr;
    if (target != nullptr) pairs.push_back({source->number, target->number});
  }
  std::vector<AttrNumber> referencing;
  for (const ForeignKey& key : table.foreign_keys) referencing.push_back(key.column);
  referencing.erase(std::unique(referencing.begin(), referencing.end()), referencing.end());
  if (referencing.size() == 2) pairs.push_back({referencing[0], referencing[1]});
  return pairs;
}

// The column that pairs with a named end, even if the user has turned the pair round.
AttrNumber other_end(const std::vector<EndColumns>& pairs, AttrNumber named,
                     AttrNumber EndColumns::*wanted) {
  for (const EndColumns& pair : pairs) {
    if (pair.source == named) return pair.target;
    if (pair.target == named) return pair.source;
  }
  return pairs.front().*wanted;
}

[[noreturn]] void throw_unknown_ends(const Table& table) {
  if (!OidIsValid(table.rows.relation)) {
    throw Error(sqlstate::kUndefinedColumn, "cannot tell which columns of the query are the ends",
                "Name them source and target: SELECT a AS source, b AS target FROM ...",
                describe_columns(table));
  }
  throw Error(sqlstate::kUndefinedColumn,
              "cannot tell which columns of " + in_quotes(table.rows.name) + " are the ends",
              "Name them in a query, as in 'SELECT a AS source, b AS target FROM ...', or with "
              "add_edge_table(..., source => 'a', target => 'b').",
              describe_columns(table));
}

}  // namespace

AttrNumber named_column(const Table& table, std::string_view name) {
  const Column* column = table.column_like(name);
  if (column == nullptr) {
    const std::vector<std::string> unquoted = split_names(name, ',');
    if (unquoted.size() == 1) column = table.rows.find_column(unquoted.front());
  }
  if (column == nullptr) {
    throw Error(
        sqlstate::kUndefinedColumn,
        "column " + in_quotes(name) + " of " + in_quotes(table.rows.name) + " does not exist",
        "Pass the name of one column.", describe_columns(table));
  }
  return column->number;
}

std::vector<AttrNumber> named_columns(const Table& table, std::string_view names) {
  const std::vector<std::string> parts = split_names(names, ',');
  if (parts.size() < 2 || table.column_like(names) != nullptr) return {named_column(table, names)};
  std::vector<AttrNumber> columns;
  for (const std::string& part : parts) {
    const AttrNumber column = named_column(table, part);
    if (std::count(columns.begin(), columns.end(), column) == 0) columns.push_back(column);
  }
  return columns;
}

EndColumns choose_ends(const Table& table, const std::optional<std::string>& source,
                       const std::optional<std::string>& target) {
  EndColumns ends{};
  if (source) ends.source = named_column(table, *source);
  if (target) ends.target = named_column(table, *target);
  if (source && target) return ends;

  const std::vector<EndColumns> pairs = likely_ends(table);
  if (pairs.empty()) throw_unknown_ends(table);
  if (source) return {ends.source, other_end(pairs, ends.source, &EndColumns::target)};
  if (target) return {other_end(pairs, ends.target, &EndColumns::source), ends.target};
  return pairs.front();
}

std::vector<AttrNumber> guess_edge_key(const Table& table) {
  if (!table.primary_key.empty()) return table.primary_key;
  const AttrNumber key = first_column_like(table, {"id", "_key"});
  if (key == InvalidAttrNumber) return {};
  return {key};
}

AttrNumber guess_vertex_key(const Table& table) {
  if (table.primary_key.size() == 1) return table.primary_key.front();
  return first_column_like(table, {"id", "_id", "_key"});
}

}  // namespace pg_paths::store
