#include "query/run/documents.h"

#include <algorithm>
#include <charconv>
#include <unordered_set>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/settings.h"
#include "pg/sql_text.h"
#include "query/model/collections.h"
#include "query/run/statements.h"
#include "query/sql/printer.h"
#include "query/sql/sql.h"
#include "store/model/row_text.h"

extern "C" {
#include "utils/array.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace pg_paths::query {
namespace {

using store::Column;

constexpr std::size_t kMaxBatch = 8192;
constexpr std::size_t kMaxRememberedBytes = std::size_t{32} << 20U;
constexpr std::size_t kBytesPerEntry = 96;

Oid base_type(const Column& column) {
  return pg::call([&] { return getBaseType(column.type); });
}

// The types whose keys can be checked before they are cast.
bool has_known_spelling(Oid type) {
  return type == UUIDOID || scalar({}, type).is_integer();
}

// Takes just the columns in use out of a row in JSON, where some types have no way back.
Sql from_whole_row(const std::vector<Column>& used) {
  sql::Fragments columns{"pg_paths_none pg_catalog.text"};
  for (const Column& column : used) {
    Sql definition =
        pg::quote_name(column.name) + " " + sql::type_name(from_sql({}, column.type).type);
    if (std::find(columns.begin(), columns.end(), definition) == columns.end()) {
      columns.push_back(std::move(definition));
    }
  }
  return ", " + sql::builtin("jsonb_to_record", {sql::cast("k.locator", JSONBOID)}) + " AS t(" +
         sql::join(columns, ", ") + ")";
}

Sql by_address(const ElementTable& table) {
  const auto part = [](const char* number, Oid type) {
    return sql::cast(sql::builtin("split_part", {"k.locator", "' '", number}), type);
  };
  return " JOIN " + table.rows->from_item + " AS t ON " +
         sql::infix("t.ctid", "=", part("2", TIDOID)) + " AND " +
         sql::infix("t.tableoid", "=", part("1", OIDOID));
}

// Empty unless the key has several columns.
const std::vector<Column>& key_parts(const ElementTable& table) {
  return table.key.size() == 1 ? table.key.front().parts : table.key;
}

// Each locator is the text of an array, which unlike a row can be taken apart without a type.
Sql by_composite_key(const ElementTable& table, bool is_trusted) {
  sql::Fragments tests;
  for (const Column& part : key_parts(table)) {
    const Oid type = base_type(part);
    const Sql value =
        "(" + sql::cast("k.locator", TEXTARRAYOID) + ")[" + std::to_string(tests.size() + 1) + "]";
    const std::string column = "t." + pg::quote_name(part.name);
    const bool can_cast =
        is_trusted || has_known_spelling(type) || type == TEXTOID || type == VARCHAROID;
    tests.push_back(can_cast ? column + sql::comparison("=", type) + sql::cast(value, type)
                             : sql::infix(sql::builtin("concat", {column}), "=", value));
  }
  return " JOIN " + readable_rows(*table.rows) + " AS t ON " + sql::join(tests, " AND ");
}

std::optional<std::string> row_as_array(std::string_view row, const std::vector<Column>& parts,
                                        bool is_trusted) {
  const std::optional<std::vector<std::string>> fields = store::split_row_text(row, parts.size());
  if (!fields) return std::nullopt;
  for (std::size_t i = 0; !is_trusted && i < parts.size(); ++i) {
    const Oid type = base_type(parts[i]);
    if (has_known_spelling(type) && !is_canonical((*fields)[i], type)) return std::nullopt;
  }
  return store::array_text(*fields);
}

// `is_trusted` if the locators are keys of the graph, so that they fit the type and have rows.
Sql by_key(const ElementTable& table, bool is_trusted, bool needs_row) {
  if (!key_parts(table).empty()) return by_composite_key(table, is_trusted);
  const Column& key = table.key.front();
  const std::string column = "t." + pg::quote_name(key.name);
  const Oid type = base_type(key);
  // The graph keeps such a key without its padding.
  const bool is_padded = type == BPCHAROID && table.rows != nullptr;
  if (is_trusted && !needs_row && !is_padded) {
    return ", LATERAL (SELECT " + sql::cast("k.locator", type) + ") AS t(" +
           pg::quote_name(key.name) + ")";
  }
  const bool can_narrow = has_known_spelling(type) || type == TEXTOID || type == VARCHAROID;
  return " JOIN " +
         readable_rows(*table.rows, can_narrow ? pg::quote_text(key.name) + ", $1" : "") +
         " AS t ON " +
         (is_trusted || has_known_spelling(type)
              ? column + sql::comparison("=", type) + sql::cast("k.locator", type)
              : sql::infix(sql::cast(column, TEXTOID), "=", "k.locator"));
}

// For an array of locators, gives the position of each that has a row, and then the fields.
Sql fetch_sql(const ElementTable& table, const QueryTables& tables, bool is_trusted) {
  sql::Fragments outputs{"k.position"};
  std::vector<Column> used;
  bool needs_row = false;
  for (const std::size_t number : table.fields) {
    const ElementField& field = tables.fields()[number];
    if (field.property) {
      const Value value = table.read(*field.property, "t", &used).value_or(Value());
      outputs.push_back(field.type == JSONBOID && value.is_typed()
                            ? sql::builtin("to_jsonb", {value.sql})
                            : sql::cast(value.sql, field.type));
    } else if (table.locator == Locator::kWholeRow) {
      outputs.push_back(
          sql::infix(table.added_properties("t", &used), "||", sql::cast("k.locator", JSONBOID)));
    } else {
      outputs.push_back(table.document("t"));
      needs_row = table.rows != nullptr;
    }
  }
  const Sql text = "SELECT " + sql::join(outputs, ", ") +
                   " FROM pg_catalog.unnest($1) WITH ORDINALITY AS k(locator, position)";
  if (table.locator == Locator::kWholeRow) return text + from_whole_row(used);
  if (table.locator == Locator::kAddress) return text + by_address(table);
  for (const Column& column : used) needs_row |= column.name != table.key.front().name;
  return text + by_key(table, is_trusted, needs_row);
}

}  // namespace

ParsedReference parse_reference(std::string_view text, const QueryTables& tables) {
  const std::size_t colon = text.find(':');
  std::size_t table = tables.all().size();
  if (colon != std::string_view::npos) std::from_chars(text.data(), text.data() + colon, table);
  if (table >= tables.all().size() || !text.starts_with(tables.all()[table].reference_prefix())) {
    throw Error(sqlstate::kInvalidParameterValue, "invalid reference " + in_quotes(text));
  }
  return {table, text.substr(colon + 1)};
}

void Documents::announce(int announcer, std::vector<std::string> references) {
  announced_[announcer] = std::move(references);
}

NullableDatum Documents::read(const std::string& reference, std::size_t field) {
  const ElementTable& table = tables_.all()[parse_reference(reference, tables_).table];
  if (field < tables_.fields().size() && tables_.fields()[field].is_reference()) {
    return {pg::make_text(spellings_.first_of(table, reference)), false};
  }
  const std::vector<std::size_t>& fields = table.fields;
  const auto position = std::find(fields.begin(), fields.end(), field);
  const NullableDatum* row = position != fields.end() ? find(reference) : nullptr;
  return row != nullptr ? row[position - fields.begin()] : NullableDatum{0, true};
}

const NullableDatum* Documents::find(const std::string& reference) {
  if (const auto known = rows_.find(reference); known != rows_.end()) return known->second;
  if (memory_ == nullptr) {
    memory_ = pg::call([&] {
      return AllocSetContextCreate(parent_, "pg_paths documents", ALLOCSET_DEFAULT_SIZES);
    });
  }
  const std::size_t limit = std::min(kMaxRememberedBytes, pg::work_mem_limit());
  if (key_bytes_ + MemoryContextMemAllocated(memory_, false) > limit) {
    rows_.clear();
    key_bytes_ = 0;
    MemoryContextReset(memory_);
  }
  const ElementTable& table = tables_.all()[parse_reference(reference, tables_).table];
  const std::vector<std::string> batch = batch_from(reference, table.reference_prefix());
  for (const std::string& member : batch) {
    rows_[member] = nullptr;
    key_bytes_ += member.size() + kBytesPerEntry;
  }
  if (table.documents_schema) {
    fetch_by_prefix(table, batch);
  } else {
    fetch(table, batch, table.reference_prefix().size(), true);
  }
  return rows_[reference];
}

Documents::Batch Documents::batch_from(const std::string& reference,
                                       const std::string& prefix) const {
  for (const auto& [announcer, references] : announced_) {
    auto next = std::find(references.begin(), references.end(), reference);
    if (next == references.end()) continue;
    std::unordered_set<std::string_view> wanted;
    for (; next != references.end() && wanted.size() < kMaxBatch; ++next) {
      if (next->starts_with(prefix) && !rows_.contains(*next)) wanted.insert(*next);
    }
    return {wanted.begin(), wanted.end()};
  }
  return {reference};
}

void Documents::fetch(const ElementTable& table, const Batch& batch, std::size_t prefix_length,
                      bool is_trusted) {
  if (table.locator == Locator::kKey && table.key.empty()) return;
  const bool is_composite = table.locator == Locator::kKey && !key_parts(table).empty();
  const Oid key_type = is_trusted || is_composite ? InvalidOid : base_type(table.key.front());
  std::vector<const std::string*> references;
  std::vector<Datum> locators;
  for (const std::string& reference : batch) {
    std::string_view locator = std::string_view(reference).substr(prefix_length);
    if (table.locator == Locator::kWholeRow) {
      locator.remove_prefix(std::min(locator.find('{'), locator.size()));
    }
    if (has_known_spelling(key_type) && !is_canonical(locator, key_type)) continue;
    std::optional<std::string> array;
    if (is_composite) {
      array = row_as_array(locator, key_parts(table), is_trusted);
      if (!array) continue;
      locator = *array;
    }
    references.push_back(&reference);
    locators.push_back(pg::make_text(locator));
  }
  const NullableDatum array{pg::make_array(locators, TEXTOID), false};
  std::vector<Oid> types{INT8OID};
  for (const std::size_t field : table.fields) types.push_back(tables_.fields()[field].type);
  const auto statement =
      prepare(sql::print(fetch_sql(table, tables_, is_trusted)), {TEXTARRAYOID}, types);
  statement->run({&array, 1}, [&](const pg::Row& row) {
    const pg::MemoryContextScope scope(memory_);
    const std::string& reference = *references.at(DatumGetInt64(row.values[0]) - 1);
    rows_[reference] = pg::call([&] {
      auto* copy = static_cast<NullableDatum*>(palloc(sizeof(NullableDatum) * table.fields.size()));
      for (std::size_t i = 0; i < table.fields.size(); ++i) {
        copy[i] = {row.values[i + 1], row.nulls[i + 1]};
        if (!copy[i].isnull)
          copy[i].value = copy_datum(copy[i].value, tables_.fields()[table.fields[i]].type);
      }
      return copy;
    });
  });
}

// For bare `table/key` strings.
void Documents::fetch_by_prefix(const ElementTable& keys, const Batch& batch) {
  const std::size_t start = keys.reference_prefix().size();
  std::map<std::string, Batch> by_name;
  Batch without_table;
  for (const std::string& reference : batch) {
    const std::size_t slash = reference.find('/');
    (slash == std::string::npos ? without_table : by_name[reference.substr(start, slash - start)])
        .push_back(reference);
  }
  if (!without_table.empty()) fetch(keys, without_table, start, true);
  for (const auto& [name, references] : by_name) {
    Oid relation = find_table(name, keys.documents_schema.value_or(InvalidOid));
    if (!OidIsValid(relation)) relation = find_table(name);
    if (!OidIsValid(relation)) continue;
    QueryTables own(keys.style);
    ElementTable& table = own.add_collection(relation);
    table.collection = name;
    table.fields = keys.fields;
    fetch(table, references, table.is_keyed_by_id() ? start : start + name.size() + 1, false);
  }
}

Datum copy_datum(Datum value, Oid type) {
  int16 length = 0;
  bool by_value = false;
  get_typlenbyval(type, &length, &by_value);
  return datumCopy(value, by_value, length);
}

}  // namespace pg_paths::query
