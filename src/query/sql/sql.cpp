#include "query/sql/sql.h"

#include <algorithm>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/sql_text.h"
#include "query/sql/older_script.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::query::sql {
namespace {

Fragment connect(const Fragments& conditions, const char* connective, bool decisive) {
  Fragments open;
  for (const Fragment& condition : conditions) {
    if (condition == Fragment::truth(decisive)) return condition;
    if (condition != Fragment::truth(!decisive)) open.push_back(condition);
  }
  if (open.empty()) return Fragment::truth(!decisive);
  return open.size() == 1 ? open.front() : "(" + join(open, connective) + ")";
}

// Runs as server code.
const char* schema_of_equality(Oid type) {
  const Oid equals = lookup_type_cache(type, TYPECACHE_EQ_OPR)->eq_opr;
  HeapTuple row = SearchSysCacheCopy1(OPEROID, ObjectIdGetDatum(equals));
  if (row == nullptr) return "pg_catalog";
  return get_namespace_name(reinterpret_cast<Form_pg_operator>(GETSTRUCT(row))->oprnamespace);
}

}  // namespace

Fragment join(const Fragments& parts, const char* separator) {
  Fragment text;
  for (const Fragment& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

Fragment builtin(std::string_view name, const Fragments& arguments) {
  return std::string("pg_catalog.").append(name) + "(" + join(arguments, ", ") + ")";
}

Fragment own(std::string_view name, const Fragments& arguments) {
  if (!pg::is_extension_updated()) {
    if (std::optional<Fragment> older = spell_for_older_script(name, arguments)) return *older;
  }
  return pg::qualified_own(std::string("_pg_paths_").append(name)) + "(" + join(arguments, ", ") +
         ")";
}

Fragment infix(const Fragment& left, std::string_view name, const Fragment& right) {
  return "(" + left + std::string(" OPERATOR(pg_catalog.").append(name).append(") ") + right + ")";
}

std::string comparison(std::string_view name, Oid type) {
  const std::string schema =
      type < FirstNormalObjectId
          ? "pg_catalog"
          : pg::quote_name(pg::call([&] { return schema_of_equality(type); }));
  return " OPERATOR(" + schema + "." + std::string(name) + ") ";
}

std::string collate_clause(Oid collation) {
  if (!OidIsValid(collation)) return {};
  return std::string(" COLLATE ") + pg::call([&] { return generate_collation_name(collation); });
}

bool can_hash(Oid type) {
  return OidIsValid(
      pg::call([&] { return lookup_type_cache(type, TYPECACHE_HASH_PROC)->hash_proc; }));
}

std::string type_name(Oid type) {
  switch (type) {
    case TEXTOID:
      return "pg_catalog.text";
    case JSONBOID:
      return "pg_catalog.jsonb";
    default:
      return pg::qualified_type(type);
  }
}

Fragment cast(const Fragment& operand, Oid type) {
  return "CAST(" + operand + (" AS " + type_name(type) + ")");
}

Fragment null_of(Oid type) {
  return cast(Fragment::null(), type);
}

Fragment is_null(const Fragment& operand) {
  return "(" + operand + " IS NULL)";
}

Fragment is_not_null(const Fragment& operand) {
  return "(" + operand + " IS NOT NULL)";
}

Fragment coalesce(const Fragments& choices) {
  return "COALESCE(" + join(choices, ", ") + ")";
}

Fragment when(const Fragment& condition, const Fragment& result) {
  return condition.is_true() ? result : "CASE WHEN " + condition + " THEN " + result + " END";
}

Fragment when(const Fragment& condition, const Fragment& result, const Fragment& otherwise) {
  return "CASE WHEN " + condition + " THEN " + result + " ELSE " + otherwise + " END";
}

Fragment array(const Fragments& items, Oid item_type) {
  return "CAST(ARRAY[" + join(items, ", ") + ("] AS " + type_name(item_type) + "[])");
}

Fragment all_of(const Fragments& conditions) {
  return connect(conditions, " AND ", false);
}

Fragment any_of(const Fragments& conditions) {
  return connect(conditions, " OR ", true);
}

Fragment negation(const Fragment& condition) {
  if (condition.is_true() || condition.is_false()) return Fragment::truth(condition.is_false());
  return "(NOT " + condition + ")";
}

Fragment name_as_text(std::string_view name) {
  const std::string text(name);
  return cast(pg::call([&] { return quote_literal_cstr(text.c_str()); }), TEXTOID);
}

Fragment json_array(const Fragment& items) {
  return own("list_of", {items});
}

Fragment json_object(const Fragments& keys_and_values) {
  Fragments keys;
  Fragments values;
  for (const Fragment& part : keys_and_values)
    (keys.size() == values.size() ? keys : values).push_back(part);
  return own("object", {array(keys, TEXTOID), array(values, JSONBOID)});
}

}  // namespace pg_paths::query::sql
