// The part of Expressions that works on a value of one of several types, such as a property that is
// a date in one table and a timestamp in another. Whatever is done to it is done to the type that
// it has, so the result is the same as inside a search, where each table has rules of its own.

#include <algorithm>
#include <utility>

#include "query/bind/expressions.h"
#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// Beyond this many combinations of types, the operands are plain JSON.
constexpr std::size_t kMaxCombinations = 64;

// Whether its SQL may be repeated, without the statement doubling with each operator.
bool is_short(const Value& value) {
  constexpr std::size_t kMaxBytes = 400;
  if (value.is_mixed()) return std::all_of(value.parts.begin(), value.parts.end(), is_short);
  const std::span<const Sql::Input> inputs = value.sql.inputs();
  return value.constant || value.row ||
         (value.sql.size() <= kMaxBytes && !value.sql.is_volatile() &&
          std::none_of(inputs.begin(), inputs.end(),
                       [](const Sql::Input& input) { return input.subquery != nullptr; }));
}

}  // namespace

Value Expressions::once(const Value& value, const std::function<Value(const Value&)>& use) {
  if (is_short(value)) return use(value);
  sql::Rows row = lowering_.new_rows();
  Value result = use(like(value, row.compute(value.sql)));
  if (result.is_null()) return result;
  const Value item = as_item(result);
  Value outside = like(item, row.only(item.sql));
  outside.is_definite = result.is_definite;
  return outside;
}

Value Expressions::once_each(Values values, const Operation& use, std::size_t first) {
  if (first == values.size()) return use(values);
  return once(values[first], [&](const Value& known) {
    Values others = values;
    others[first] = known;
    return once_each(std::move(others), use, first + 1);
  });
}

Value Expressions::mix(const Values& alternatives) {
  Values converted = alternatives;
  const Value kind = unify(converted, Numbers::kKeep);
  sql::Fragments choices;
  for (const Value& alternative : converted) choices.push_back(alternative.sql);
  Value value = like(kind, sql::coalesce(choices));
  // Whoever reads them at once need not pack them first.
  if (value.is_mixed() && value.parts.size() == alternatives.size()) {
    for (std::size_t i = 0; i < alternatives.size(); ++i) {
      const Value& own = alternatives[i];
      value.parts[i].sql = own.is_integer() ? sql::cast(own.sql, INT8OID) : own.sql;
    }
  }
  return value;
}

Value Expressions::unmixed(const Value& value) {
  return value.is_mixed() ? scalar(json(value), JSONBOID) : value;
}

Value Expressions::for_each_type(Values operands, const Operation& operation) {
  std::size_t combinations = 1;
  for (Value& operand : operands) {
    if (!operand.is_mixed()) continue;
    if (combinations * operand.parts.size() > kMaxCombinations) operand = unmixed(operand);
    if (operand.is_mixed()) combinations *= operand.parts.size();
  }
  if (combinations == 1) return operation(operands);
  return once_each(std::move(operands),
                   [&](Values& known) { return choose_by_type(known, operation); });
}

Value Expressions::for_each_type(const Value& operand,
                                 const std::function<Value(const Value&)>& operation) {
  return for_each_type(Values{operand}, [&](Values& typed) { return operation(typed[0]); });
}

Value Expressions::choose_by_type(Values operands, const Operation& operation) {
  const auto mixed = std::find_if(operands.begin(), operands.end(), std::mem_fn(&Value::is_mixed));
  if (mixed == operands.end()) return operation(operands);
  const Values parts = mixed->parts;
  Values results;
  for (const Value& part : parts) {
    try {
      *mixed = part;
      results.push_back(choose_by_type(operands, operation));
    } catch (const Error& error) {
      if (error.state() != sqlstate::kDatatypeMismatch) throw;
      // As JSON it is refused only if it occurs.
      *mixed = scalar(json(part), JSONBOID);
      results.push_back(choose_by_type(operands, operation));
    }
  }
  const bool is_definite =
      std::all_of(results.begin(), results.end(), std::mem_fn(&Value::is_definite));
  const Value kind = unify(results, Numbers::kKeep);
  Sql text = "CASE";
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    text += " WHEN " + sql::is_not_null(parts[i].sql) + " THEN " + results[i].sql;
  }
  Value result = like(kind, text + " ELSE " + results.back().sql + " END");
  result.is_definite = is_definite;
  return result;
}

Sql Expressions::truth(const Value& value) {
  return for_each_type(value,
                       [&](const Value& typed) { return boolean(dialect().truth(*this, typed)); })
      .sql;
}

Value Expressions::as_number(const Value& value) {
  if (!value.is_mixed()) return dialect().as_number(*this, without_currency(value));
  return for_each_type(
      value, [&](const Value& typed) { return scalar(as_decimal(as_number(typed)), NUMERICOID); });
}

Sql Expressions::as_text(const Value& value) {
  return for_each_type(
             value,
             [&](const Value& typed) { return scalar(dialect().as_text(*this, typed), TEXTOID); })
      .sql;
}

Sql Expressions::sort_key(const Value& value, const Syntax& key) {
  if (!value.is_mixed()) return dialect().sort_key(*this, value, key);
  // By kind, and then as numbers or as points in time, which JSON would sort as strings.
  const auto key_of = [&](const std::function<Value(const Value&)>& make) {
    return dialect().sort_key(*this, for_each_type(value, make), key);
  };
  const auto is_moment = [](const Value& typed) {
    return typed.is(DATEOID) || typed.is(TIMESTAMPOID) || typed.is(TIMESTAMPTZOID);
  };
  Sql by_amount = key_of([&](const Value& typed) {
    if (typed.is_number()) return scalar(exact_value(*this, typed), NUMERICOID);
    if (typed.is(JSONBOID)) {
      const Sql is_number = has_json_type(typed, "number");
      return scalar(sql::when(is_number, sql::cast(typed.sql, NUMERICOID)), NUMERICOID);
    }
    if (!is_moment(typed)) return scalar(sql::null_of(NUMERICOID), NUMERICOID);
    return scalar(sql::builtin("extract", {"'epoch'", sql::cast(typed.sql, TIMESTAMPTZOID)}),
                  NUMERICOID);
  });
  if (is_any_number(value)) return by_amount;
  const Sql by_kind = key_of([&](const Value& typed) {
    const auto stand_in = [&](const char* json) {
      return sql::when(sql::is_not_null(typed.sql), sql::cast(json, JSONBOID));
    };
    if (typed.is_number() || is_moment(typed)) {
      return scalar(stand_in(typed.is_number() ? "'0'" : R"('""')"), JSONBOID);
    }
    if (!typed.is(JSONBOID)) return scalar(json(typed), JSONBOID);
    const Sql is_number = has_json_type(typed, "number");
    return scalar(sql::when(is_number, stand_in("'0'"), typed.sql), JSONBOID);
  });
  return by_kind + ", " + by_amount;
}

}  // namespace pg_paths::query
