#include "query/model/value.h"

#include <charconv>
#include <utility>

#include "pg/guard.h"
#include "query/sql/sql.h"

extern "C" {
#include "access/transam.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::query {
namespace {

// Runs as server code. Whether to_jsonb() makes more of the type than a string or a number.
bool is_structured(Oid type) {
  if (type == JSONOID || type_is_array(type) || type_is_rowtype(type)) return true;
  Oid function = InvalidOid;
  return type >= FirstNormalObjectId &&
         find_coercion_pathway(JSONOID, type, COERCION_EXPLICIT, &function) == COERCION_PATH_FUNC;
}

template <typename Integer>
bool spells(std::string_view text) {
  Integer value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return std::to_string(value) == text;
}

bool spells_uuid(std::string_view text) {
  constexpr std::string_view kForm = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  if (text.size() != kForm.size()) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view allowed = kForm[i] == '-' ? "-" : "0123456789abcdef";
    if (allowed.find(text[i]) == std::string_view::npos) return false;
  }
  return true;
}

}  // namespace

Value from_json(std::string_view json) {
  return scalar(sql::own("value", {json}), JSONBOID);
}

Value element(std::string reference, ElementTables tables) {
  Value value{std::move(reference), TEXTOID, Shape::kElement};
  value.tables = std::move(tables);
  return value;
}

Value list(std::string json, Value item) {
  Value value{std::move(json), JSONBOID, Shape::kList};
  if (item.is_null()) item.type = JSONBOID;
  value.parts.push_back(moved(item, [](const Value&) { return "NULL"; }));
  return value;
}

Value from_sql(std::string sql, Oid type) {
  if (type >= FirstGenbkiObjectId) type = pg::call([&] { return getBaseType(type); });
  if (type == JSONBOID) return from_json(sql);
  Value value = scalar(std::move(sql), type == VARCHAROID ? TEXTOID : type);
  if (value.is_number() || value.is(TEXTOID)) return value;
  if (!pg::call([&] { return is_structured(type); })) return value;
  return from_json(sql::builtin("to_jsonb", {value.sql}));
}

Value moved(const Value& value, const std::function<std::string(const Value&)>& move) {
  Value result{"NULL", value.type, value.shape};
  result.tables = value.tables;
  if (value.shape == Shape::kPath) {
    for (const Value& part : value.parts) result.parts.push_back(moved(part, move));
  } else if (!value.is_null()) {
    result.sql = move(value);
    if (value.shape == Shape::kList) result.parts = value.parts;
  }
  return result;
}

Value item_from_json(const Value& item, std::string_view json) {
  return moved(item, [&](const Value&) {
    return item.type == JSONBOID ? from_json(json).sql
                                 : sql::cast(sql::own("text", {json}), item.type);
  });
}

Oid common_type(const Value& left, const Value& right) {
  if (left.shape != Shape::kScalar || right.shape != Shape::kScalar) return JSONBOID;
  if (left.is_null() || left.type == right.type) return right.type;
  if (right.is_null()) return left.type;
  if (left.is_integer() && right.is_integer()) return INT8OID;
  if (!left.is_number() || !right.is_number()) return JSONBOID;
  return left.is(FLOAT8OID) || right.is(FLOAT8OID) ? FLOAT8OID : NUMERICOID;
}

bool is_canonical(std::string_view text, Oid type) {
  switch (type) {
    case INT2OID:
      return spells<std::int16_t>(text);
    case INT4OID:
      return spells<std::int32_t>(text);
    case INT8OID:
      return spells<std::int64_t>(text);
    case UUIDOID:
      return spells_uuid(text);
    default:
      return type == TEXTOID;
  }
}

Oid number_type(std::string_view digits) {
  return is_canonical(digits, INT8OID) ? INT8OID : NUMERICOID;
}

std::string Parameters::add(store::Parameter parameter) {
  values_.push_back(std::move(parameter));
  return "$" + std::to_string(values_.size());
}

Value Parameters::bind(Oid type, std::string text) {
  Value value = scalar(add({type, text}), type);
  value.constant = std::move(text);
  return value;
}

Value Parameters::bind_list(Oid item_type, const std::vector<std::optional<std::string>>& items) {
  std::string array = "{";
  for (const std::optional<std::string>& item : items) {
    if (array.size() > 1) array.push_back(',');
    if (!item) {
      array += "NULL";
      continue;
    }
    array.push_back('"');
    for (const char character : *item) {
      if (character == '"' || character == '\\') array.push_back('\\');
      array.push_back(character);
    }
    array.push_back('"');
  }
  Value unbound{"NULL", JSONBOID, Shape::kList, array + "}"};
  return rebind(unbound, item_type);
}

Value Parameters::rebind(const Value& constant, Oid type) {
  if (constant.shape != Shape::kList) return bind(type, constant.constant.value());
  Value value =
      list(sql::builtin("to_jsonb", {rebind_as_array(constant, type)}), scalar("NULL", type));
  value.constant = constant.constant;
  return value;
}

std::string Parameters::rebind_as_array(const Value& constant_list, Oid item_type) {
  return add({pg::call([&] { return get_array_type(item_type); }), constant_list.constant});
}

}  // namespace pg_paths::query
