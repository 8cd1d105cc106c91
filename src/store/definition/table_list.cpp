#include "store/definition/table_list.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/guard.h"
#include "pg/sql_text.h"
#include "store/definition/tables.h"

extern "C" {
#include "catalog/namespace.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
#include "utils/varlena.h"
}

namespace pg_paths::store {
namespace {

constexpr std::string_view kSpace = " \t\n\r\f\v";
constexpr const char* kGraphHint =
    "Pass a graph listed in path_graphs, edge tables as in 'roads, ANY app.\"Ferries\" (here, "
    "there)', or a "
    "SELECT that returns edges.";

std::string_view skip_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kSpace), text.size()));
}

bool continues_name(unsigned char character) {
  const unsigned char lower = lower_ascii(character);
  return (lower >= 'a' && lower <= 'z') || (lower >= '0' && lower <= '9') || lower == '_' ||
         lower == '$' || IS_HIGHBIT_SET(character);
}

// The first word, unless what follows shows it to be the name of a table or schema.
std::string_view leading_keyword(std::string_view text) {
  const std::string_view word(text.begin(),
                              std::find_if_not(text.begin(), text.end(), continues_name));
  const std::string_view rest = skip_space(text.substr(word.size()));
  const bool is_fraction = rest.size() > 1 && rest[1] >= '0' && rest[1] <= '9';
  const bool is_name =
      rest.empty() || rest.starts_with(',') || (rest.starts_with('.') && !is_fraction);
  return is_name ? std::string_view() : word;
}

void check_length(std::string_view names) {
  constexpr std::size_t kMostBytes = std::size_t{1} << 20U;
  if (names.size() <= kMostBytes) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              "a list of names has " + std::to_string(names.size()) + " bytes",
              "Name each table or column once. The limit is " + std::to_string(kMostBytes) + ".");
}

std::string_view trim(std::string_view text) {
  return skip_space(text.substr(0, text.find_last_not_of(kSpace) + 1));
}

// Outside quotes and parentheses.
std::vector<std::string_view> split_at(char separator, std::string_view list) {
  check_length(list);
  std::vector<std::string_view> items;
  bool quoted = false;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= list.size(); ++i) {
    if (i == list.size() || (list[i] == separator && !quoted && depth == 0)) {
      items.push_back(trim(list.substr(start, i - start)));
      start = i + 1;
    }
    if (i == list.size()) break;
    if (list[i] == '"') quoted = !quoted;
    if (!quoted && list[i] == '(') ++depth;
    if (!quoted && list[i] == ')') --depth;
  }
  return items;
}

std::string_view without_parentheses(std::string_view text) {
  return text.starts_with('(') && text.ends_with(')') ? text.substr(1, text.size() - 2) : text;
}

Oid lock_table(const std::vector<std::string>& names) {
  return pg::call([&] {
    List* parts = NIL;
    for (const std::string& name : names) parts = lappend(parts, makeString(pstrdup(name.c_str())));
    return RangeVarGetRelid(makeRangeVarFromNameList(parts), AccessShareLock, true);
  });
}

struct Item {
  std::optional<Direction> direction;
  std::string_view name;
  std::vector<std::string> parts;  // empty if the syntax is wrong
  std::vector<std::string_view> ends;
};

Item parse_item(std::string_view text) {
  Item item;
  item.name = split_at('(', text).front();
  if (const std::string_view ends = trim(text.substr(item.name.size())); !ends.empty()) {
    item.ends = split_at(',', without_parentheses(ends));
    if (item.ends.size() != 2 || item.ends[0].empty() || item.ends[1].empty()) return item;
  }
  const std::string_view keyword = leading_keyword(item.name);
  item.direction = find_direction(keyword);
  if (item.direction) item.name = skip_space(item.name.substr(keyword.size()));
  item.parts = split_names(item.name, '.');
  constexpr std::size_t kMaxParts = 3;  // database, schema and table
  if (item.parts.size() > kMaxParts) item.parts.clear();
  return item;
}

ListedTable find_listed_table(std::string_view text, std::string_view list) {
  const auto [direction, name, parts, ends] = parse_item(text);
  if (parts.empty()) {
    throw Error(sqlstate::kInvalidParameterValue,
                in_quotes(list) + " is not a graph, a list of tables or a query", kGraphHint);
  }
  ListedTable table{lock_table(parts), {direction, false}, std::nullopt, std::nullopt};
  if (!OidIsValid(table.relation)) {
    throw Error(sqlstate::kUndefinedTable,
                (name == list ? "graph or table " : "table ") + in_quotes(name) + " does not exist",
                kGraphHint);
  }
  if (!ends.empty()) {
    table.source = trim(without_parentheses(ends[0]));
    table.target = trim(without_parentheses(ends[1]));
  }
  return table;
}

}  // namespace

bool looks_like_query(std::string_view text) {
  text = skip_space(text);
  if (text.starts_with('(') || text.starts_with("--") || text.starts_with("/*")) return true;
  // Statements that write are here to be refused as such.
  constexpr std::array kKeywords{"select", "with",   "values", "table",
                                 "insert", "update", "delete", "merge"};
  const std::string_view word = leading_keyword(text);
  return std::any_of(kKeywords.begin(), kKeywords.end(),
                     [&](const char* keyword) { return equal_in_any_case(word, keyword); });
}

std::vector<ListedTable> find_listed_tables(std::string_view list) {
  std::vector<ListedTable> tables;
  for (const std::string_view item : split_at(',', list)) {
    pg::check_interrupts();
    const ListedTable table = find_listed_table(item, list);
    const auto same = std::find_if(tables.begin(), tables.end(), [&](const ListedTable& other) {
      return other.relation == table.relation && other.source == table.source &&
             other.target == table.target;
    });
    if (same == tables.end()) {
      tables.push_back(table);
      continue;
    }
    ListedDirection& listed = same->listed;
    const std::optional<Direction> again = table.listed.direction;
    if (listed.direction && again && again != listed.direction) {
      throw_conflicting_directions(pg::relation_for_message(table.relation));
    }
    listed.is_also_bare |= !listed.direction || !again;
    if (again) listed.direction = again;
  }
  return tables;
}

std::vector<Oid> relations_named_like(std::string_view text, pg::CatalogWatch& watch) {
  std::vector<Oid> relations;
  for (const std::string_view item : split_at(',', text)) {
    const std::vector<std::string> parts = parse_item(item).parts;
    if (parts.empty()) return {};
    Oid schema = InvalidOid;
    if (parts.size() > 1) {
      schema = pg::call([&] { return LookupNamespaceNoError(parts[parts.size() - 2].c_str()); });
      if (!OidIsValid(schema)) return {};
    }
    watch.add_relation_name(parts.back(), schema);
    const Oid relation = pg::call([&] {
      const char* name = parts.back().c_str();
      return OidIsValid(schema) ? get_relname_relid(name, schema) : RelnameGetRelid(name);
    });
    if (!OidIsValid(relation)) return {};
    relations.push_back(relation);
  }
  return relations;
}

std::vector<std::string> split_names(std::string_view text, char separator) {
  check_length(text);
  std::string buffer(text);
  List* parts = NIL;
  std::vector<std::string> names;
  if (!pg::call([&] { return SplitIdentifierString(buffer.data(), separator, &parts); })) return {};
  names.reserve(list_length(parts));
  for (int i = 0; i < list_length(parts); ++i) {
    names.emplace_back(static_cast<const char*>(list_nth(parts, i)));
  }
  return names;
}

}  // namespace pg_paths::store
