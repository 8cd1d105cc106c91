#include "query/bind/expressions.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "pg/guard.h"
#include "query/bind/draws.h"
#include "query/bind/literals.h"
#include "query/bind/numbers.h"
#include "query/sql/sql.h"

extern "C" {
#include "miscadmin.h"
#include "utils/builtins.h"
}

namespace pg_paths::query {
namespace {

std::string describe(const Value& value) {
  if (value.is_null()) return "null";
  if (value.is(JSONBOID)) return "a JSON value";
  if (value.is_mixed()) return describe(value.parts.front());
  if (value.shape == Shape::kList) return "a list";
  if (value.shape == Shape::kMap) return "a map";
  if (value.shape == Shape::kPath) return "a path";
  if (value.shape == Shape::kElement) {
    return !value.tables.empty() && value.tables.front()->is_edge() ? "an edge" : "a vertex";
  }
  if (value.is_number()) return "a number";
  if (value.is(TEXTOID)) return "a string";
  return std::string("a value of type ") + pg::call([&] { return format_type_be(value.type); });
}

Value number(std::string digits, Parameters& parameters) {
  const std::size_t first = digits.find_first_not_of('0');
  if (digits.find_first_not_of("0123456789") == std::string::npos) {
    digits.erase(0, std::min(first, digits.size() - 1));
  }
  const Oid type = number_type(digits);
  return parameters.bind(type, std::move(digits));
}

Value negated(Expressions& expressions, const Value& value) {
  Parameters& parameters = expressions.parameters();
  if (!value.constant || !value.is_number()) {
    return expressions.apply(Kind::kMultiply, parameters.bind(INT8OID, "-1"), value);
  }
  const std::string& digits = *value.constant;
  if (digits == "0") return value;
  return number(digits.front() == '-' ? digits.substr(1) : "-" + digits, parameters);
}

}  // namespace

Oid Dialect::type_of_constants(const Value& left, const Value& right) const {
  const bool mixes_numbers =
      left.is_number() && right.is_number() && left.is_integer() != right.is_integer();
  return mixes_numbers && traits_.keeps_integers ? JSONBOID : common_type(left, right);
}

Sql Dialect::filter(Expressions& expressions, const Syntax& condition) const {
  return expressions.condition(condition);
}

Sql Dialect::to_json(const Value& value) const {
  return sql::builtin("to_jsonb", {value.sql});
}

void Expressions::declare(const Syntax& name, Value value) {
  if (find(name.text) != nullptr) {
    lowering_.fail(name, sqlstate::kDuplicateAlias,
                   "variable " + in_quotes(name.text) + " is already defined",
                   "Choose another name.");
  }
  define(name.text, std::move(value));
}

Value Expressions::lower(const Syntax& node) {
  pg::check_interrupts();
  pg::call(check_stack_depth);
  lowering_.count_expression();
  if (const Value* drawn = find_draw(*scope_, node)) return *drawn;
  if (interceptor_) {
    if (std::optional<Value> value = interceptor_(node)) return *value;
  }
  try {
    if (node.kind == Kind::kObject) {
      if (std::optional<Value> value = bind_long_literal(node, parameters_)) return *value;
    }
    if (std::optional<Value> value = dialect().lower(*this, node)) return *value;
    return lower_kind(node);
  } catch (const Error& error) {
    if (error.position()) throw;
    lowering_.fail(node, error.state(), error.what(), error.hint());
  }
}

Value Expressions::lower_kind(const Syntax& node) {
  switch (node.kind) {
    case Kind::kNull:
      return {};
    case Kind::kTrue:
      return boolean(Sql::truth(true));
    case Kind::kFalse:
      return boolean(Sql::truth(false));
    case Kind::kNumber:
      return number(node.text, parameters_);
    case Kind::kName:
    case Kind::kString:
      return parameters_.bind(TEXTOID, node.text);
    case Kind::kParameter:
      return lowering_.argument(node, parameters_, !reads_references_);
    case Kind::kVariable:
      return variable(node);
    case Kind::kElement:
      return *find(kCurrentItem);
    case Kind::kList:
      return list_literal(node);
    case Kind::kProperty:
      return property(lower(node[0]), node[1]);
    case Kind::kIndex:
      return subscript(node);
    case Kind::kMap:
      return comprehension(node);
    case Kind::kNegate:
      return negated(*this, lower(node[0]));
    case Kind::kPositive: {
      const Value value = lower(node[0]);
      return (value.is_number() && value.constant) || (value.is_mixed() && is_any_number(value))
                 ? value
                 : as_number(value);
    }
    default: {
      const Value left = lower(node[0]);
      return apply(node.kind, left, lower(node[1]));
    }
  }
}

Value Expressions::apply(Kind kind, const Value& left, const Value& right) {
  const auto check = [&](const Value& text, const Value& number) {
    if (!text.is(TEXTOID) || text.property.empty() || !number.is_number()) return;
    lowering_.warn_once(
        "property " + in_quotes(text.property) + " is text, so it never matches a number",
        std::string("Convert it with ") + dialect().traits().to_number +
            "(), or put the number in quotes.");
  };
  if (is_comparison(kind)) {
    check(left, right);
    check(right, left);
  }
  if (kind == Kind::kIn && right.shape == Shape::kList) check(left, right.item());
  return for_each_type({left, right}, [&](Values& typed) {
    return with_collation_of(typed, apply_to_types(kind, typed[0], typed[1]));
  });
}

Value Expressions::apply_to_types(Kind kind, const Value& left, const Value& right) {
  const bool tests = is_comparison(kind) || kind == Kind::kIn || kind == Kind::kIsDistinct;
  const bool has_number = left.is_number() || right.is_number() ||
                          (right.shape == Shape::kList && right.item().is_number());
  if (tests && has_number && (left.is(MONEYOID) || right.is(MONEYOID))) {
    return dialect().apply(*this, kind, without_currency(left), without_currency(right));
  }
  if (!is_comparison(kind) || (!left.is_cost && !right.is_cost) || !left.is_number() ||
      !right.is_number()) {
    return dialect().apply(*this, kind, left, right);
  }
  return once_each({left, right}, [&](Values& known) {
    const bool holds_for_ties =
        kind == Kind::kEqual || kind == Kind::kLessOrEqual || kind == Kind::kGreaterOrEqual;
    Value result = dialect().apply(*this, kind, known[0], known[1]);
    result.sql = sql::when(costs_tie(known[0], known[1]), Sql::truth(holds_for_ties), result.sql);
    return result;
  });
}

Sql Expressions::condition(const Syntax& node) {
  const Value value = lower(node);
  try {
    return truth(value);
  } catch (const Error& error) {
    lowering_.fail(node, error.state(), error.what(), error.hint());
  }
}

std::uint64_t Expressions::count(const Syntax& node, std::string_view what, std::uint64_t most) {
  const Value value = lower(node);
  std::uint64_t result = 0;
  const std::string digits = value.is_number() ? value.constant.value_or("") : "";
  std::from_chars(digits.data(), digits.data() + digits.size(), result);
  if (std::to_string(result) != digits || result > most) {
    lowering_.fail(
        node, sqlstate::kInvalidParameterValue,
        "invalid " + std::string(what) + ": " +
            (value.constant && value.is_typed() ? *value.constant
                                                : std::string(lowering_.text_of(node))),
        "Give a whole number from 0 to " + std::to_string(most) + ", as a literal or a parameter.");
  }
  return result;
}

Value Expressions::variable(const Syntax& node) const {
  if (const Value* value = find(node.text)) return *value;
  std::vector<std::string> known;
  for (const NamedValue& candidate : scope_->visible()) known.push_back(candidate.name);
  lowering_.fail_unknown(node, sqlstate::kUndefinedColumn, "variable", known);
}

void fail_type(std::string_view expected, const Value& actual) {
  throw Error(sqlstate::kDatatypeMismatch,
              "expected " + std::string(expected) + ", not " + describe(actual),
              actual.is_group ? "A variable under a quantifier is a list outside of it." : "");
}

Value with_collation_of(const Values& operands, Value result) {
  for (const Value& operand : operands) {
    if (result.is(TEXTOID) && !OidIsValid(result.collation)) result.collation = operand.collation;
  }
  return result;
}

const char* operator_name(Kind kind) {
  switch (kind) {
    case Kind::kEqual:
      return "=";
    case Kind::kNotEqual:
      return "<>";
    case Kind::kLess:
      return "<";
    case Kind::kLessOrEqual:
      return "<=";
    case Kind::kGreater:
      return ">";
    case Kind::kGreaterOrEqual:
      return ">=";
    case Kind::kAdd:
      return "+";
    case Kind::kSubtract:
      return "-";
    case Kind::kMultiply:
      return "*";
    case Kind::kDivide:
      return "/";
    case Kind::kModulo:
      return "%";
    default:
      return "^";
  }
}

}  // namespace pg_paths::query
