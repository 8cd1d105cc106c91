#include "query/model/value.h"

#include <charconv>
#include <utility>

#include <algorithm>
#include "base/memory.h"
#include "pg/guard.h"
#include "pg/settings.h"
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

// Stands for what a list or map holds.
Value stored_kind(const Value& value) {
  Value kind = like(value, Sql::null());
  kind.is_always_null = value.is_always_null;
  if (kind.is_null()) kind.type = JSONBOID;
  return kind;
}

Value unpack(const Sql& packed, const Value& kind, const std::string& tag) {
  const Sql has_tag = sql::infix(sql::infix(packed, "->>", "1"), "=", "'" + tag + "'");
  return item_from_json(kind, sql::when(has_tag, sql::infix(packed, "->", "0")));
}

}  // namespace

bool Value::is_packed() const {
  if (shape == Shape::kScalar) return false;
  return shape == Shape::kElement || is_mixed() ||
         std::any_of(parts.begin(), parts.end(), std::mem_fn(&Value::is_packed));
}

Sql has_json_type(const Value& value, std::string_view name) {
  return sql::infix(sql::builtin("jsonb_typeof", {value.sql}), "=", sql::name_as_text(name));
}

Value from_json(const Sql& json) {
  return scalar(sql::own("value", {json}), JSONBOID);
}

Value element(Sql reference, ElementTables tables) {
  Value value{std::move(reference), TEXTOID, Shape::kElement};
  value.tables = std::move(tables);
  return value;
}

Value list(Sql json, const Value& item) {
  Value value{std::move(json), JSONBOID, Shape::kList};
  value.parts.push_back(stored_kind(item));
  return value;
}

Value map_of(Sql json, std::vector<std::string> keys, const Values& fields) {
  Value value{std::move(json), JSONBOID, Shape::kMap};
  value.keys = std::move(keys);
  for (const Value& field : fields) value.parts.push_back(stored_kind(field));
  return value;
}

Value path(Value vertices, Value edges, Value hops, Value cost) {
  const Sql packed = sql::json_array(sql::array(
      {vertices.sql, edges.sql, cost.is_null() ? cost.sql : sql::builtin("to_jsonb", {cost.sql})},
      JSONBOID));
  Value value{sql::when(sql::is_not_null(hops.sql), packed), JSONBOID, Shape::kPath};
  vertices.size = sql::infix(hops.sql, "+", "1");
  edges.size = hops.sql;
  value.parts = {std::move(vertices), std::move(edges), std::move(hops), std::move(cost)};
  return value;
}

Sql pack(const Sql& json, const std::string& tag) {
  return sql::json_array(sql::array({json, "'" + tag + "'"}, JSONBOID));
}

Value from_sql(Sql sql, Oid type) {
  if (type >= FirstGenbkiObjectId) type = pg::call([&] { return getBaseType(type); });
  if (type == JSONBOID) return from_json(sql);
  Value value = scalar(std::move(sql), type == VARCHAROID ? TEXTOID : type);
  if (value.is_number() || value.is(TEXTOID)) return value;
  if (!pg::call([&] { return is_structured(type); })) return value;
  return from_json(sql::builtin("to_jsonb", {value.sql}));
}

Value like(const Value& kind, const Sql& sql) {
  if (kind.is_null()) return {};
  if (kind.shape != Shape::kPath) {
    Value value{sql, kind.type, kind.shape};
    value.tables = kind.tables;
    value.keys = kind.keys;
    value.is_label = kind.is_label;
    value.is_cost = kind.is_cost;
    value.collation = kind.collation;
    if (kind.shape != Shape::kScalar) value.parts = kind.parts;
    for (std::size_t i = 0; kind.is_mixed() && i < kind.parts.size(); ++i) {
      value.parts[i] = unpack(sql::cast(sql, JSONBOID), kind.parts[i], kind.keys[i]);
    }
    return value;
  }
  const Sql packed = sql::cast(sql, JSONBOID);
  const Sql edges = sql::infix(packed, "->", "1");
  const Value& cost = kind.parts[Value::kCost];
  Value value =
      path(like(kind.parts[Value::kVertices], sql::infix(packed, "->", "0")),
           like(kind.parts[Value::kEdges], edges),
           scalar(sql::cast(sql::builtin("jsonb_array_length", {edges}), INT8OID), INT8OID),
           like(cost, sql::cast(sql::infix(packed, "->>", "2"), FLOAT8OID)));
  value.sql = sql;
  return value;
}

Value moved(const Value& value, const std::function<Sql(const Value&)>& move) {
  if (value.is_null()) return {};
  if (value.shape != Shape::kPath) return like(value, move(value));
  Values parts;
  for (const Value& part : value.parts) parts.push_back(moved(part, move));
  return path(parts[Value::kVertices], parts[Value::kEdges], parts[Value::kHops],
              parts[Value::kCost]);
}

Value item_from_json(const Value& item, const Sql& json) {
  if (item.type == JSONBOID) return like(item, from_json(json).sql);
  return like(item, collated(sql::cast(sql::own("text", {json}), item.type), item));
}

Sql collated(const Sql& text, const Value& kind) {
  if (!OidIsValid(kind.collation)) return text;
  // A subquery's collation is implicit, as a column's is, so it clashes with no other.
  return Sql::subquery({nullptr, {text + sql::collate_clause(kind.collation)}});
}

Oid common_type(const Value& left, const Value& right) {
  if (left.shape != Shape::kScalar || right.shape != Shape::kScalar) return JSONBOID;
  if (left.is_null() || left.type == right.type) return right.type;
  if (right.is_null()) return left.type;
  if (left.is_integer() && right.is_integer()) return INT8OID;
  const auto is_exact = [](const Value& value) { return value.is_number() && !value.is_float(); };
  return is_exact(left) && is_exact(right) ? NUMERICOID : JSONBOID;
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

Sql Parameters::add(store::Parameter parameter) {
  // A query may name one large argument many times. Each is held as text and as a datum.
  bytes_ += 2 * (parameter.value ? parameter.value->size() : 0);
  if (bytes_ > pg::work_mem_limit()) throw MemoryLimitError(pg::work_mem_limit());
  values_.push_back(std::move(parameter));
  return Sql::parameter(values_.size());
}

Sql Parameters::add_json(Datum jsonb) {
  bytes_ += VARSIZE(DatumGetPointer(jsonb));
  json_[values_.size()] = jsonb;
  return add({JSONBOID, std::nullopt});
}

Value Parameters::bind(Oid type, std::string text) {
  Value value = scalar(add({type, text}), type);
  value.constant = std::move(text);
  return value;
}

void append_to_array(std::string& array, std::optional<std::string_view> item) {
  if (array.empty()) {
    array.push_back('{');
  } else {
    array.back() = ',';
  }
  if (!item) {
    array += "NULL}";
    return;
  }
  array.push_back('"');
  for (const char character : *item) {
    if (character == '"' || character == '\\') array.push_back('\\');
    array.push_back(character);
  }
  array += "\"}";
}

Value Parameters::bind_list(Oid item_type, const std::vector<std::optional<std::string>>& items) {
  std::string array;
  for (const std::optional<std::string>& item : items) append_to_array(array, item);
  Value unbound{Sql::null(), JSONBOID, Shape::kList, items.empty() ? "{}" : array};
  unbound.has_null_item = std::find(items.begin(), items.end(), std::nullopt) != items.end();
  return rebind(unbound, item_type);
}

Value Parameters::rebind(const Value& constant, Oid type) {
  if (constant.shape != Shape::kList) return bind(type, constant.constant.value());
  Value value = list(sql::builtin("to_jsonb", {rebind_as_array(constant, type)}), scalar({}, type));
  value.constant = constant.constant;
  value.has_null_item = constant.has_null_item;
  return value;
}

Sql Parameters::rebind_as_array(const Value& constant_list, Oid item_type) {
  return add({pg::call([&] { return get_array_type(item_type); }), constant_list.constant});
}

}  // namespace pg_paths::query
