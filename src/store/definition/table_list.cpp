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
    "Pass a graph listed in path_graphs, edge tables as in 'roads, ANY app.\"Ferries\"', or a "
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

std::vector<std::string_view> split_at_commas(std::string_view list) {
  std::vector<std::string_view> items;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= list.size(); ++i) {
    if (i == list.size() || (list[i] == ',' && !quoted)) {
      items.push_back(skip_space(list.substr(start, i - start)));
      start = i + 1;
    } else if (list[i] == '"') {
      quoted = !quoted;
    }
  }
  return items;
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
};

Item parse_item(std::string_view text) {
  const std::string_view keyword = leading_keyword(text);
  Item item{find_direction(keyword), text, {}};
  if (item.direction) item.name = skip_space(text.substr(keyword.size()));
  item.parts = split_names(item.name, '.');
  constexpr std::size_t kMaxParts = 3;  // database, schema and table
  if (item.parts.size() > kMaxParts) item.parts.clear();
  return item;
}

ListedTable find_listed_table(std::string_view text, std::string_view list) {
  const auto [direction, name, parts] = parse_item(text);
  if (parts.empty()) {
    throw Error(sqlstate::kInvalidParameterValue,
                in_quotes(list) + " is not a graph, a list of tables or a query", kGraphHint);
  }
  const Oid relation = lock_table(parts);
  if (!OidIsValid(relation)) {
    throw Error(sqlstate::kUndefinedTable,
                (name == list ? "graph or table " : "table ") + in_quotes(name) + " does not exist",
                kGraphHint);
  }
  return {relation, direction};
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
  for (const std::string_view item : split_at_commas(list)) {
    pg::check_interrupts();
    const ListedTable table = find_listed_table(item, list);
    const auto same = std::find_if(tables.begin(), tables.end(), [&](const ListedTable& other) {
      return other.relation == table.relation;
    });
    if (same == tables.end()) {
      tables.push_back(table);
    } else if (!same->direction) {
      same->direction = table.direction;
    } else if (table.direction && table.direction != same->direction) {
      throw Error(sqlstate::kInvalidParameterValue,
                  "table " + in_quotes(pg::relation_for_message(table.relation)) +
                      " is listed with conflicting directions",
                  "List it once. ANY follows its edges both ways.");
    }
  }
  return tables;
}

std::vector<Oid> relations_named_like(std::string_view text, pg::CatalogWatch& watch) {
  std::vector<Oid> relations;
  for (const std::string_view item : split_at_commas(text)) {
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
