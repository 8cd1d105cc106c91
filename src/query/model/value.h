#pragma once

// A value of the query as SQL that computes it, with what is known about it beforehand.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/model/rules.h"

extern "C" {
#include "catalog/pg_type_d.h"
}

namespace pg_paths::query {

struct ElementTable;
using ElementTables = std::vector<ElementTable*>;

// A vertex or edge whose columns the SQL at hand can name.
struct Row {
  std::string alias;
  ElementTables tables;  // those that the alias ranges over
  // Carries an expression over the alias out to where the row is used. Null if that is in place.
  std::function<std::string(const std::string&)> expose;
};

enum class Shape : std::uint8_t {
  kScalar,   // of any SQL type. A jsonb may turn out to be anything, but its null is SQL's NULL
  kElement,  // a vertex or an edge, as a reference (see elements.h)
  kList,     // a jsonb array
  kPath,     // nothing but its parts
};

struct Value {
  enum PathPart : std::uint8_t { kVertices, kEdges, kHops, kCost };

  std::string sql = "NULL";
  Oid type = InvalidOid;  // never a domain; invalid for the null literal
  Shape shape = Shape::kScalar;

  // As the input function of the type reads it, or for a list, that of an array of its items.
  std::optional<std::string> constant{};

  ElementTables tables{};  // that an element may belong to
  std::shared_ptr<const Row> row{};

  // Of a list, one that stands for any item. Of a path, by PathPart. Of a text that spells out a
  // key after `key_prefix`, that key.
  std::vector<Value> parts{};
  std::string key_prefix{};

  std::string size{};        // of a list, where it can be had without the list
  bool is_group = false;     // a variable under a quantifier
  bool is_definite = false;  // a boolean that is never null

  bool is_null() const { return shape == Shape::kScalar && type == InvalidOid; }
  bool is(Oid wanted) const { return shape == Shape::kScalar && type == wanted; }
  bool is_integer() const { return is(INT8OID) || is(INT4OID) || is(INT2OID); }
  bool is_number() const {
    return is_integer() || is(NUMERICOID) || is(FLOAT8OID) || is(FLOAT4OID);
  }
  // A scalar that has a type of its own.
  bool is_typed() const { return shape == Shape::kScalar && !is_null() && type != JSONBOID; }
  const Value& item() const { return parts.front(); }
};

inline Value scalar(std::string sql, Oid type) {
  return {std::move(sql), type};
}
inline Value boolean(std::string sql) {
  return scalar(std::move(sql), BOOLOID);
}

inline Value definite_boolean(std::string sql) {
  Value value = boolean(std::move(sql));
  value.is_definite = true;
  return value;
}

// A jsonb that may be JSON's null.
Value from_json(std::string_view json);

Value element(std::string reference, ElementTables tables);
Value list(std::string json, Value item);

// An SQL value of any type, of which arrays, rows and the like are seen as JSON.
Value from_sql(std::string sql, Oid type);

// The same kind of value, computed by other SQL. `move` gets each expression that it consists of.
Value moved(const Value& value, const std::function<std::string(const Value&)>& move);

// The item of a list that a jsonb holds.
Value item_from_json(const Value& item, std::string_view json);

// The one type of scalar that can stand for both, or jsonb.
Oid common_type(const Value& left, const Value& right);

// Whether a type's output function writes this text. Knows integers, uuid and text.
bool is_canonical(std::string_view text, Oid type);

// The `$n` of one statement or one set of rules.
class Parameters {
 public:
  Value bind(Oid type, std::string text);
  Value bind_list(Oid item_type, const std::vector<std::optional<std::string>>& items);

  // A constant again, perhaps as another type; for a list, that of its items.
  Value rebind(const Value& constant, Oid type);
  std::string rebind_as_array(const Value& constant_list, Oid item_type);

  std::string add(store::Parameter parameter);
  std::size_t size() const { return values_.size(); }
  std::vector<store::Parameter> take() { return std::move(values_); }

 private:
  std::vector<store::Parameter> values_;
};

// A bigint if it is one, else a numeric.
Oid number_type(std::string_view digits);

}  // namespace pg_paths::query
