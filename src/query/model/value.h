#pragma once

// A bound expression: the SQL that computes it, which knows what it reads, together with its type
// and, if it has one, its constant value.
//
// Lists, maps and paths are jsonb. While their kind is known they hold vertices and edges as
// references, and dates and the like keep their types. A value of several kinds is a plain jsonb
// scalar if JSON tells them apart, and otherwise of the shape kMixed. In either, a vertex or edge
// is its whole document.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <map>
#include "query/sql/tree.h"
#include "store/model/rules.h"

extern "C" {
#include "catalog/pg_type_d.h"
}

namespace pg_paths::query {

struct ElementTable;
using ElementTables = std::vector<ElementTable*>;

// A vertex or edge whose columns the SQL at hand can name.
struct RowAlias {
  std::string alias;
  ElementTables tables;  // those that the alias ranges over
  // Carries expressions over the alias out to where the row is used. Null if that is in place.
  std::shared_ptr<sql::ColumnList> columns{};
};

enum class Shape : std::uint8_t {
  kScalar,   // of any SQL type. A jsonb may turn out to be anything, but its null is SQL's NULL
  kElement,  // a vertex or an edge, as a reference (see elements.h)
  kList,     // a jsonb array
  kMap,      // a jsonb object whose keys are known
  kPath,     // its parts; `sql` packs them into a jsonb array
  kMixed,    // one of several scalars, its parts; `sql` packs that with the tag of its type
};

struct Value {
  enum PathPart : std::uint8_t { kVertices, kEdges, kHops, kCost };

  Sql sql = Sql::null();
  Oid type = InvalidOid;  // never a domain; invalid for the null literal
  Shape shape = Shape::kScalar;

  // As the input function of the type reads it, or for a list, that of an array of its items.
  std::optional<std::string> constant{};
  bool has_null_item = false;  // of a constant list

  ElementTables tables{};  // that an element may belong to
  std::shared_ptr<const RowAlias> row{};

  // Of a list, one that stands for any item. Of a map, one for each of `keys`. Of a path, by
  // PathPart. Of a text that spells out a key after `key_prefix`, that key. Of a mixed value, one
  // for each type, whose tag is in `keys`; at most one of them is not null.
  std::vector<Value> parts{};
  std::vector<std::string> keys{};
  std::string key_prefix{};
  std::string property{};  // its name, if the value is a column as it is

  Oid collation = InvalidOid;  // of a text, unless it is the default

  Sql shown{};               // the jsonb that the user sees, where it can be had without unpacking
  Sql size{};                // of a list, where it can be had without the list
  bool is_group = false;     // a variable under a quantifier
  bool is_definite = false;  // a boolean that is never null
  bool is_optional = false;  // an element with a `row` that may be null all the same
  bool is_label = false;     // a text that equals another in any letter case
  bool is_cost = false;      // of a path, so a number that ties with it equals it
  bool is_always_null = false;  // an item or field that is always null, and so fits any kind

  bool is_null() const { return shape == Shape::kScalar && type == InvalidOid; }
  bool is(Oid wanted) const { return shape == Shape::kScalar && type == wanted; }
  bool is_integer() const { return is(INT8OID) || is(INT4OID) || is(INT2OID); }
  bool is_float() const { return is(FLOAT8OID) || is(FLOAT4OID); }
  bool is_number() const { return is_integer() || is(NUMERICOID) || is_float(); }
  // A scalar that has a type of its own.
  bool is_typed() const { return shape == Shape::kScalar && !is_null() && type != JSONBOID; }
  // Its type is known only when the query runs.
  bool is_dynamic() const { return is(JSONBOID) || is_null(); }
  bool is_mixed() const { return shape == Shape::kMixed; }
  // Whether its jsonb has references or tags in it, which the user is not to see.
  bool is_packed() const;
  const Value& item() const { return parts.front(); }
};
using Values = std::vector<Value>;

inline Value scalar(Sql sql, Oid type) {
  return {std::move(sql), type};
}
inline Value boolean(Sql sql) {
  return scalar(std::move(sql), BOOLOID);
}

inline Value definite_boolean(Sql sql) {
  Value value = boolean(std::move(sql));
  value.is_definite = true;
  return value;
}

inline Value as_cost(Value number) {
  number.is_cost = true;
  return number;
}

// Of a dynamic value, by the name that jsonb_typeof() gives.
Sql has_json_type(const Value& value, std::string_view name);

// A jsonb that may be JSON's null.
Value from_json(const Sql& json);

Value element(Sql reference, ElementTables tables);
Value list(Sql json, const Value& item);
Value map_of(Sql json, std::vector<std::string> keys, const Values& fields);
// The cost may be the null literal.
Value path(Value vertices, Value edges, Value hops, Value cost);

// The scalar, as the part of a mixed value that has this tag.
Sql pack(const Sql& json, const std::string& tag);

// An SQL value of any type, of which arrays, rows and the like are seen as JSON.
Value from_sql(Sql sql, Oid type);

// A value of the same kind, which other SQL computes.
Value like(const Value& kind, const Sql& sql);

// The same value, with each expression that it consists of replaced by what `move` makes of it.
Value moved(const Value& value, const std::function<Sql(const Value&)>& move);

// The item of a list, or the field of a map, that a jsonb holds.
Value item_from_json(const Value& item, const Sql& json);

// The text under the collation of `kind`, as if it came from a column that has it.
Sql collated(const Sql& text, const Value& kind);

// The one type of scalar that holds all values of both without loss, or jsonb.
Oid common_type(const Value& left, const Value& right);

// Whether a type's output function writes this text. Knows integers, uuid and text.
bool is_canonical(std::string_view text, Oid type);

// From this size on, the server takes too long over an argument that it gets as text.
inline constexpr std::size_t kLongArgumentBytes = std::size_t{256} << 10U;

// The `$n` of one statement or one set of rules.
class Parameters {
 public:
  Value bind(Oid type, std::string text);
  Value bind_list(Oid item_type, const std::vector<std::optional<std::string>>& items);

  // A constant again, perhaps as another type; for a list, that of its items.
  Value rebind(const Value& constant, Oid type);
  Sql rebind_as_array(const Value& constant_list, Oid item_type);

  Sql add(store::Parameter parameter);
  // As it is, since writing and reading a long one as text heeds no cancel. Not for rules.
  Sql add_json(Datum jsonb);
  std::map<std::size_t, Datum> take_json() { return std::move(json_); }
  std::size_t size() const { return values_.size(); }
  std::vector<store::Parameter> take() { return std::move(values_); }

 private:
  std::vector<store::Parameter> values_;
  std::map<std::size_t, Datum> json_;
  std::size_t bytes_ = 0;
};

// Adds an item, in quotes, to the text of an array, which starts as the empty string.
void append_to_array(std::string& array, std::optional<std::string_view> item);

// A bigint if it is one, else a numeric.
Oid number_type(std::string_view digits);

}  // namespace pg_paths::query
