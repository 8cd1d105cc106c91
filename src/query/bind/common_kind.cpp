// The part of Expressions that brings values to one kind: the items of a list, the results of a
// CASE, the columns of a UNION. Nothing is lost on the way. They get
//
// 1. one SQL type, if some type holds them all;
// 2. else plain JSON, if that tells their types apart;
// 3. else the shape kMixed, in which each has its own.

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "query/bind/expressions.h"
#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

template <typename Test>
bool all_are(const Values& values, Test test) {
  return std::all_of(values.begin(), values.end(), test);
}

template <typename Test>
bool any_is(const Values& values, Test test) {
  return std::any_of(values.begin(), values.end(), test);
}

bool is_absent(const Value& value) {
  return value.is_null() || value.is_always_null;
}

bool is_edge(const Value& element) {
  return !element.tables.empty() && element.tables.front()->is_edge();
}

bool fits_double(const Value& number) {
  constexpr std::size_t kSafeDigits = 15;
  return number.is_float() || number.is(INT2OID) || number.is(INT4OID) ||
         (is_small_constant(number, FLOAT8OID) && number.constant->size() <= kSafeDigits);
}

// Whether it comes back from JSON as what it was.
bool survives_json(const Value& value, const Dialect& dialect) {
  if (!value.is_typed() || value.constant) return true;
  if (dialect.traits().has_only_json_types) return !value.is_float();
  return value.is_integer() || value.is(BOOLOID) ||
         (value.is(TEXTOID) && !OidIsValid(value.collation));
}

// The scalars that the values may be.
Values alternatives_of(const Values& values) {
  Values alternatives;
  for (const Value& value : values) {
    if (value.is_mixed()) {
      alternatives.insert(alternatives.end(), value.parts.begin(), value.parts.end());
    } else {
      alternatives.push_back(value.shape == Shape::kScalar ? value : scalar({}, JSONBOID));
    }
  }
  return alternatives;
}

// Of scalars that all have the type, or can take it.
Value kind_with_type(const Values& scalars, Oid type) {
  Value kind = scalar(Sql::null(), type);
  kind.is_label = all_are(scalars, std::mem_fn(&Value::is_label));
  kind.is_cost = all_are(scalars, std::mem_fn(&Value::is_cost));
  for (const Value& value : scalars) {
    if (type == TEXTOID && !OidIsValid(kind.collation)) kind.collation = value.collation;
  }
  return kind;
}

Value mixed_kind(Lowering& lowering, const Values& alternatives) {
  Value kind{Sql::null(), JSONBOID, Shape::kMixed};
  for (const Value& alternative : alternatives) {
    const Oid type = alternative.is_integer() ? INT8OID : alternative.type;
    if (any_is(kind.parts, [&](const Value& part) { return part.type == type; })) continue;
    kind.parts.push_back(kind_with_type({alternative}, type));
    kind.keys.push_back(lowering.tag_of(type));
  }
  return kind.parts.size() == 1 ? kind.parts.front() : like(kind, Sql::null());
}

// Where an integer beside a fraction is a fraction too.
void make_fractions(Values& numbers) {
  const bool are_doubles = all_are(numbers, fits_double) &&
                           any_is(numbers, [](const Value& one) { return one.is(FLOAT8OID); });
  for (Value& number : numbers) {
    if (are_doubles || !number.is(FLOAT8OID)) number.type = are_doubles ? FLOAT8OID : NUMERICOID;
  }
}

// Whether the jsonb in which a list or map holds `value` will do for `kind` too.
bool is_stored_alike(const Value& value, const Value& kind) {
  if (is_absent(value)) return true;
  if (!value.is_packed() && !kind.is_packed()) return true;
  if (value.shape != kind.shape) return false;
  if (kind.is_mixed()) {
    return std::all_of(value.keys.begin(), value.keys.end(), [&](const std::string& tag) {
      return std::find(kind.keys.begin(), kind.keys.end(), tag) != kind.keys.end();
    });
  }
  return std::equal(value.parts.begin(), value.parts.end(), kind.parts.begin(), is_stored_alike);
}

Sql with_type(const Value& value, Oid type) {
  if (value.type == type) return value.sql;
  // By way of its digits, which neither cast would keep.
  return sql::cast(value.is_float() ? sql::cast(value.sql, TEXTOID) : value.sql, type);
}

// The position of the part that takes a scalar.
std::size_t part_for(const Value& value, const Value& kind) {
  const Oid own = value.is_integer() ? INT8OID : value.type;
  for (const Oid type : {own, Oid{NUMERICOID}, Oid{FLOAT8OID}}) {
    for (std::size_t i = 0; i < kind.parts.size(); ++i) {
      if (kind.parts[i].type == type) return i;
    }
  }
  throw std::logic_error("a mixed kind lacks the type of a value");
}

}  // namespace

Value Expressions::common_kind(Values values, Numbers numbers) {
  if (all_are(values, is_absent)) return values.empty() ? Value() : values.front();
  std::erase_if(values, is_absent);
  const Value& first = values.front();
  const bool are_alike = all_are(values, [&](const Value& value) {
    return value.shape == first.shape && value.keys == first.keys && !value.sql.empty() &&
           (value.tables.empty() || first.tables.empty() || is_edge(value) == is_edge(first));
  });
  if (!are_alike || first.shape == Shape::kScalar || first.is_mixed()) {
    return common_scalar_kind(values, numbers);
  }

  Value kind = like(first, Sql::null());
  for (const Value& value : values) {
    for (ElementTable* table : value.tables) {
      if (std::find(kind.tables.begin(), kind.tables.end(), table) == kind.tables.end()) {
        kind.tables.push_back(table);
      }
    }
  }
  for (std::size_t i = 0; i < kind.parts.size(); ++i) {
    Values parts;
    for (const Value& value : values) {
      // The text of a constant list speaks for its items.
      parts.emplace_back(value.parts[i]).constant = value.constant;
    }
    kind.parts[i] = common_kind(std::move(parts), numbers);
  }
  return kind;
}

Value Expressions::common_scalar_kind(const Values& values, Numbers numbers) {
  Values alternatives = alternatives_of(values);
  const auto is_fraction = [](const Value& one) { return one.is_number() && !one.is_integer(); };
  const auto has_first_type = [&](const Value& one) { return one.type == alternatives[0].type; };
  const bool may_widen = numbers == Numbers::kWiden;
  if (may_widen && !dialect().traits().keeps_integers && !all_are(alternatives, has_first_type) &&
      all_are(values, is_any_number) && any_is(values, is_fraction)) {
    make_fractions(alternatives);
  }
  if (all_are(alternatives, has_first_type)) {
    return kind_with_type(alternatives, alternatives[0].type);
  }
  if (all_are(alternatives, std::mem_fn(&Value::is_integer))) return scalar(Sql::null(), INT8OID);
  const auto survives = [&](const Value& one) { return survives_json(one, dialect()); };
  const bool may_be_json = dialect().traits().has_only_json_types ||
                           (may_widen && !any_is(values, std::mem_fn(&Value::is_mixed)));
  if (may_be_json && all_are(alternatives, survives)) return scalar(Sql::null(), JSONBOID);
  return mixed_kind(lowering_, alternatives);
}

Value Expressions::convert(const Value& value, const Value& kind) {
  if (is_absent(value)) return like(kind, sql::null_of(kind.type));
  if (kind.is(JSONBOID)) return like(kind, json(value));
  if (kind.shape == Shape::kScalar && !value.is_mixed()) {
    return like(kind, with_type(value, kind.type));
  }
  if (kind.shape != Shape::kScalar && is_stored_alike(value, kind)) return like(kind, value.sql);

  const auto convert_parts = [&](const Value& known) {
    sql::Fragments parts;
    for (std::size_t i = 0; i < known.parts.size(); ++i) {
      if (known.is_mixed()) {
        parts.push_back(convert(known.parts[i], kind).sql);
        continue;
      }
      parts.push_back(parameters_.bind(TEXTOID, known.keys[i]).sql);
      parts.push_back(stored(convert(property(known, known.keys[i]), kind.parts[i])));
    }
    return like(kind, known.is_mixed() ? sql::coalesce(parts) : sql::json_object(parts));
  };
  if (value.is_mixed()) return once(value, convert_parts);
  if (kind.shape == Shape::kMap) return with_value(value, convert_parts);
  if (kind.shape == Shape::kList) {
    return like(kind,
                map(value, [&](const Value& item) { return convert(item, kind.item()); }).sql);
  }
  if (!kind.is_mixed()) return like(kind, value.sql);

  const Value own = value.shape == Shape::kScalar ? value : scalar(json(value), JSONBOID);
  const std::size_t part = part_for(own, kind);
  return once(
      like(kind.parts[part], with_type(own, kind.parts[part].type)), [&](const Value& known) {
        // Equal numbers must be equal as jsonb, which is how rows are grouped.
        const Sql stored_form = known.is_float()
                                    ? sql::builtin("to_jsonb", {exact_value(*this, known)})
                                    : stored(known);
        return like(kind,
                    sql::when(sql::is_not_null(known.sql), pack(stored_form, kind.keys[part])));
      });
}

Value Expressions::unify(Values& values, Numbers numbers) {
  Value kind = common_kind(values, numbers);
  if (is_absent(kind)) return {};
  for (Value& value : values) {
    pg::check_interrupts();
    if (!value.is(kind.type) || kind.shape != Shape::kScalar) value = convert(value, kind);
  }
  return kind;
}

}  // namespace pg_paths::query
