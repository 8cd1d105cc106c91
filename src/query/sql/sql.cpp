#include "query/sql/sql.h"

#include <algorithm>

#include "pg/guard.h"
#include "pg/sql_text.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::query::sql {
namespace {

std::string with_arguments(std::string text, Arguments arguments) {
  text.push_back('(');
  std::string_view separator;
  for (const std::string_view argument : arguments) {
    text.append(separator).append(argument);
    separator = ", ";
  }
  text.push_back(')');
  return text;
}

std::string connect(const std::vector<std::string>& conditions, std::string_view connective,
                    const char* neutral, const char* decisive) {
  std::vector<std::string> open;
  for (const std::string& condition : conditions) {
    if (condition == decisive) return decisive;
    if (condition != neutral) open.push_back(condition);
  }
  if (open.empty()) return neutral;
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

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

std::string builtin(std::string_view name, Arguments arguments) {
  return with_arguments(std::string("pg_catalog.").append(name), arguments);
}

std::string own(std::string_view name, Arguments arguments) {
  return with_arguments(pg::qualified_own(std::string("_pg_paths_").append(name)), arguments);
}

std::string infix(std::string_view left, std::string_view name, std::string_view right) {
  std::string text = "(";
  text.append(left).append(" OPERATOR(pg_catalog.").append(name).append(") ").append(right);
  text.push_back(')');
  return text;
}

std::string comparison(std::string_view name, Oid type) {
  const std::string schema =
      type < FirstNormalObjectId
          ? "pg_catalog"
          : pg::quote_name(pg::call([&] { return schema_of_equality(type); }));
  return " OPERATOR(" + schema + "." + std::string(name) + ") ";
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

std::string cast(std::string_view operand, Oid type) {
  return "CAST(" + std::string(operand) + " AS " + type_name(type) + ")";
}

std::string all_of(const std::vector<std::string>& conditions) {
  return connect(conditions, " AND ", "true", "false");
}

std::string any_of(const std::vector<std::string>& conditions) {
  return connect(conditions, " OR ", "false", "true");
}

std::string negation(const std::string& condition) {
  if (condition == "true") return "false";
  return condition == "false" ? "true" : "(NOT " + condition + ")";
}

std::string name_as_text(std::string_view name) {
  const std::string text(name);
  return cast(pg::call([&] { return quote_literal_cstr(text.c_str()); }), TEXTOID);
}

std::string json_object(const std::vector<std::string>& keys_and_values) {
  constexpr std::ptrdiff_t kMostArguments = FUNC_MAX_ARGS / 2 * 2;
  std::string object;
  auto first = keys_and_values.begin();
  do {
    const auto last = first + std::min(kMostArguments, keys_and_values.end() - first);
    const std::string part = builtin("jsonb_build_object", {join({first, last}, ", ")});
    object = object.empty() ? part : infix(object, "||", part);
    first = last;
  } while (first != keys_and_values.end());
  return object;
}

}  // namespace pg_paths::query::sql
