#include "pg/sql_text.h"

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/guard.h"

extern "C" {
#include "catalog/namespace.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::pg {
namespace {

std::string qualified(Oid schema, std::string_view name) {
  const char* schema_name = call([&] { return get_namespace_name_or_temp(schema); });
  if (schema_name == nullptr) {
    throw Error(sqlstate::kUndefinedObject, "the schema of " + in_quotes(name) + " was dropped");
  }
  return quote_name(schema_name) + "." + quote_name(name);
}

const char* relation_name(Oid relation) {
  const char* name = call([&] { return get_rel_name(relation); });
  if (name == nullptr) {
    throw Error(sqlstate::kUndefinedTable,
                "relation with OID " + std::to_string(relation) + " does not exist");
  }
  return name;
}

}  // namespace

std::string quote_name(std::string_view name) {
  std::string text(1, '"');
  for (const char character : name) {
    if (character == '"') text.push_back('"');
    text.push_back(character);
  }
  text.push_back('"');
  return text;
}

std::string quote_text(std::string_view text) {
  const std::string terminated(text);
  return call([&] { return quote_literal_cstr(terminated.c_str()); });
}

std::string qualified_relation(Oid relation) {
  const char* name = relation_name(relation);
  return qualified(call([&] { return get_rel_namespace(relation); }), name);
}

std::string qualified_type(Oid type) {
  // Without the flag, "character" would mean character(1).
  return call([&] {
    return format_type_extended(type, -1, FORMAT_TYPE_FORCE_QUALIFY | FORMAT_TYPE_TYPEMOD_GIVEN);
  });
}

std::string qualified_own(std::string_view name) {
  return qualified(own_function_schema(name), name);
}

std::string relation_for_message(Oid relation) {
  const char* name = relation_name(relation);
  return call([&] {
    return RelationIsVisible(relation)
               ? name
               : psprintf("%s.%s", get_namespace_name(get_rel_namespace(relation)), name);
  });
}

}  // namespace pg_paths::pg
