#include "store/definition/end_columns.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/guard.h"
#include "store/definition/columns.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

using NamePair = std::pair<const char*, const char*>;

// These come before foreign keys.
constexpr std::array<NamePair, 7> kUsualNames{{
    {"source", "target"},
    {"_from", "_to"},
    {"from", "to"},
    {"src", "dst"},
    {"from_id", "to_id"},
    {"source_id", "target_id"},
    {"start_id", "end_id"},
}};

// Each may be followed by `_id`, and one that ends in an underscore by anything.
constexpr std::array<NamePair, 8> kTellingNames{{
    {"origin", "destination"},
    {"from_", "to_"},
    {"source_", "target_"},
    {"sender", "receiver"},
    {"sender", "recipient"},
    {"payer", "payee"},
    {"follower", "followee"},
    {"follower", "followed"},
}};

// "fromUserId" gives "from_user_id".
std::string in_snake_case(std::string_view name) {
  std::string words;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool follows_small_letter = i > 0 && name[i - 1] >= 'a' && name[i - 1] <= 'z';
    if (follows_small_letter && name[i] >= 'A' && name[i] <= 'Z') words += '_';
    words += name[i];
  }
  return folded(words);
}

// What follows the word, less any `_id`. Null if the name is not made that way.
std::optional<std::string> after_word(std::string_view word, const Column& column) {
  std::string name = in_snake_case(column.name);
  if (!name.starts_with(word)) return std::nullopt;
  name.erase(0, word.size());
  if (name.ends_with("_id")) name.resize(name.size() - 3);
  return name.empty() || word.ends_with('_') ? std::optional(name) : std::nullopt;
}

bool contains(const ColumnList& columns, AttrNumber column) {
  return std::find(columns.begin(), columns.end(), column) != columns.end();
}

bool is_in_foreign_key(const Table& table, const Column& column) {
  return std::any_of(table.foreign_keys.begin(), table.foreign_keys.end(),
                     [&](const ForeignKey& key) { return contains(key.columns, column.number); });
}

struct NamedColumn {
  const Column* column;
  std::string rest;
  int rank;  // how much it looks like a key
};

// `from_date` and `to_date` bound a period.
std::vector<NamedColumn> columns_named(const Table& table, std::string_view word) {
  std::vector<NamedColumn> found;
  for (const Column& column : table.rows.columns) {
    std::optional<std::string> rest = after_word(word, column);
    if (!rest) continue;
    int rank = in_snake_case(column.name).ends_with("_id") ? 1 : 0;
    if (is_in_foreign_key(table, column)) rank += 2;
    char category = TYPCATEGORY_INVALID;
    bool is_preferred = false;
    pg::call([&] { get_type_category_preferred(column.type, &category, &is_preferred); });
    if (rank > 0 || category != TYPCATEGORY_DATETIME) found.push_back({&column, *rest, rank});
  }
  return found;
}

ColumnList whole_end(const Table& table, const ColumnList& columns) {
  const ForeignKey* key = columns.size() == 1 ? composite_key_of(table, columns.front()) : nullptr;
  return key != nullptr ? key->columns : columns;
}

// Gives up where two pairs are equally likely.
std::optional<EndColumns> ends_by_telling_names(const Table& table) {
  std::optional<EndColumns> best;
  int best_rank = -1;
  bool is_tied = false;
  for (const auto& [source_word, target_word] : kTellingNames) {
    const std::vector<NamedColumn> sources = columns_named(table, source_word);
    const std::vector<NamedColumn> targets = columns_named(table, target_word);
    for (const NamedColumn& source : sources) {
      for (const NamedColumn& target : targets) {
        const int rank = (source.rank + target.rank) * 2 + (source.rest == target.rest ? 1 : 0);
        if (rank < best_rank) continue;
        EndColumns ends{whole_end(table, {source.column->number}),
                        whole_end(table, {target.column->number})};
        if (rank == best_rank) {
          is_tied |= ends.source != best->source || ends.target != best->target;
          continue;
        }
        best = std::move(ends);
        best_rank = rank;
        is_tied = false;
      }
    }
  }
  return is_tied ? std::nullopt : best;
}

// The distinct ends that foreign keys declare on one column, or on several, in column order.
std::vector<ColumnList> referencing_columns(const Table& table, bool composite) {
  std::vector<ColumnList> found;
  for (const ForeignKey& key : table.foreign_keys) {
    if (key.is_shortened || (key.columns.size() > 1) != composite) continue;
    const ColumnList* columns = &key.columns;
    for (const ForeignKey& other : table.foreign_keys) {
      if (other.is_shortened && other.constraint == key.constraint) columns = &other.columns;
    }
    if (std::find(found.begin(), found.end(), *columns) == found.end()) found.push_back(*columns);
  }
  return found;
}

// A foreign key of `tenant` alone is no end where composite ones begin with `tenant`.
bool is_part_of_composite_key(const Table& table, const ColumnList& single) {
  return std::count_if(table.foreign_keys.begin(), table.foreign_keys.end(),
                       [&](const ForeignKey& key) {
                         return key.columns.size() > 1 && contains(key.columns, single.front());
                       }) > 1;
}

std::optional<EndColumns> ends_by_single_keys(const Table& table) {
  const std::vector<ColumnList> keys = referencing_columns(table, false);
  if (keys.size() != 2 || is_part_of_composite_key(table, keys[0]) ||
      is_part_of_composite_key(table, keys[1])) {
    return std::nullopt;
  }
  return EndColumns{keys[0], keys[1], true};
}

std::optional<EndColumns> ends_by_composite_keys(const Table& table) {
  std::vector<ColumnList> keys = referencing_columns(table, true);
  if (keys.size() != 2) return std::nullopt;
  const auto place = [](ColumnList columns) {
    std::sort(columns.begin(), columns.end());
    return columns;
  };
  if (place(keys[1]) < place(keys[0])) std::swap(keys[0], keys[1]);
  return EndColumns{keys[0], keys[1], true};
}

std::optional<EndColumns> ends_by_parent_key(const Table& table) {
  std::optional<EndColumns> ends;
  for (const ForeignKey& key : table.foreign_keys) {
    if (key.referenced_table != table.rows.relation || key.referenced != table.primary_key)
      continue;
    if (ends && ends->target != key.columns) return std::nullopt;
    ends = EndColumns{key.referenced, key.columns, false, true};
  }
  return ends;
}

std::optional<EndColumns> ends_by_only_columns(const Table& table) {
  const std::vector<Column>& columns = table.rows.columns;
  if (columns.size() != 2 ||
      pg::call([&] { return getBaseType(columns[0].type) != getBaseType(columns[1].type); })) {
    return std::nullopt;
  }
  return EndColumns{{columns[0].number}, {columns[1].number}, false, true};
}

// Best first.
std::vector<EndColumns> likely_ends(const Table& table) {
  std::vector<EndColumns> pairs;
  for (const auto& [source_name, target_name] : kUsualNames) {
    const Column* source = table.column_like(source_name);
    const Column* target = source != nullptr ? table.column_like(target_name) : nullptr;
    if (target == nullptr) continue;
    pairs.push_back({whole_end(table, {source->number}), whole_end(table, {target->number})});
  }
  for (const auto rule : {ends_by_single_keys, ends_by_telling_names, ends_by_composite_keys,
                          ends_by_parent_key, ends_by_only_columns}) {
    if (std::optional<EndColumns> ends = rule(table)) pairs.push_back(std::move(*ends));
  }
  return pairs;
}

// The columns that pair with a named end, even if the user has turned the pair round.
ColumnList other_end(const std::vector<EndColumns>& pairs, const ColumnList& named,
                     ColumnList EndColumns::*wanted) {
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
                describe_all_columns(table));
  }
  throw Error(sqlstate::kUndefinedColumn,
              "cannot tell which columns of " + in_quotes(table.rows.name) + " are the ends",
              "Name them after the table, as in '" + table.written_name +
                  " (a, b)', or with add_edge_table(..., source => 'a', target => 'b').",
              describe_all_columns(table));
}

bool is_referencing(const Table& table, const ColumnList& columns) {
  return columns == table.primary_key ||
         std::any_of(table.foreign_keys.begin(), table.foreign_keys.end(),
                     [&](const ForeignKey& key) { return key.columns == columns; });
}

// An end with no foreign key takes the tenant of the other: `(tenant, dst)` beside `(tenant, src)`.
void complete_like(const Table& table, const ColumnList& model, ColumnList& end) {
  if (end.size() != 1 || model.size() == 1 || is_referencing(table, end)) return;
  if (contains(model, end.front())) return;
  if (table.primary_key.size() == model.size() && contains(table.primary_key, end.front()) &&
      std::any_of(table.foreign_keys.begin(), table.foreign_keys.end(), [&](const ForeignKey& key) {
        return key.columns == model && key.referenced_table == table.rows.relation;
      })) {
    end = table.primary_key;
    return;
  }
  const AttrNumber own = end.front();
  end = model;
  *std::max_element(end.begin(), end.end()) = own;
}

}  // namespace

const ForeignKey* composite_key_of(const Table& table, AttrNumber column) {
  const ForeignKey* found = nullptr;
  for (const ForeignKey& key : table.foreign_keys) {
    if (!contains(key.columns, column)) continue;
    if (key.columns.size() == 1 || (found != nullptr && found->columns != key.columns)) {
      return nullptr;
    }
    found = &key;
  }
  return found;
}

EndColumns choose_ends(const Table& table, const std::optional<std::string>& source,
                       const std::optional<std::string>& target) {
  EndColumns ends;
  if (source) ends.source = whole_end(table, named_columns(table, *source));
  if (target) ends.target = whole_end(table, named_columns(table, *target));
  if (!source || !target) {
    const std::vector<EndColumns> pairs = likely_ends(table);
    if (pairs.empty()) throw_unknown_ends(table);
    if (source) {
      ends.target = other_end(pairs, ends.source, &EndColumns::target);
    } else if (target) {
      ends.source = other_end(pairs, ends.target, &EndColumns::source);
    } else {
      ends = pairs.front();
    }
  }
  if (is_referencing(table, ends.source)) complete_like(table, ends.source, ends.target);
  if (is_referencing(table, ends.target)) complete_like(table, ends.target, ends.source);
  return ends;
}

bool names_say_the_opposite(const Table& table, const EndColumns& ends) {
  const std::optional<EndColumns> named = ends_by_telling_names(table);
  return named && named->source == ends.target && named->target == ends.source;
}

std::string describe_direction(const Table& table, const EndColumns& ends) {
  return "edges of " + in_quotes(table.rows.name) + " point from " +
         describe_columns(table, ends.source) + " to " + describe_columns(table, ends.target);
}

std::string as_list_item(const Table& table, const EndColumns& ends) {
  const auto spell = [&](const ColumnList& columns) {
    const std::string names = column_names(table, columns);
    return columns.size() == 1 ? names : "(" + names + ")";
  };
  return table.written_name + " (" + spell(ends.source) + ", " + spell(ends.target) + ")";
}

std::optional<GuessedEnds> explain_ends(const Table& table, const EndColumns& ends) {
  const std::optional<EndColumns> by_order = ends_by_single_keys(table);
  if (!by_order || by_order->source != ends.source || by_order->target != ends.target) {
    return std::nullopt;
  }
  const std::optional<EndColumns> named = ends_by_telling_names(table);
  if (named && named->source == ends.source && named->target == ends.target) return std::nullopt;
  const std::optional<EndColumns> other = named ? named : ends_by_parent_key(table);
  if (!other) return std::nullopt;
  return GuessedEnds{"The ends of " + in_quotes(table.rows.name) + " were taken to be " +
                         describe_columns(table, ends.source) + " and " +
                         describe_columns(table, ends.target) + ", its two foreign keys.",
                     as_list_item(table, *other)};
}

}  // namespace pg_paths::store
