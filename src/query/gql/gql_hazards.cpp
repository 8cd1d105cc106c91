#include "query/gql/gql_hazards.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <functional>

#include "pg/guard.h"
#include "query/bind/numbers.h"
#include "query/gql/comparisons.h"
#include "query/gql/semantics.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

extern "C" {
#include "catalog/pg_collation_d.h"
#include "parser/parse_coerce.h"
}

namespace pg_paths::query::gql {
namespace {

// A test may hold where nothing fails. That costs time, and changes no answer.
using Hazard = std::optional<Sql>;

Sql never() {
  return Sql::truth(false);
}

Hazard any_of(const std::vector<Hazard>& hazards) {
  sql::Fragments tests;
  for (const Hazard& hazard : hazards) {
    if (!hazard) return std::nullopt;
    tests.push_back(*hazard);
  }
  return sql::any_of(tests);
}

// The second is tested only where the first does not hold.
Sql in_turn(const Sql& first, const Sql& second) {
  if (first.is_false() || second.is_false()) return sql::any_of({first, second});
  return sql::when(first, Sql::truth(true), second);
}

// For the types that the operands turn out to have.
Hazard by_type(Expressions& expressions, Values operands,
               const std::function<Hazard(const Values&)>& find) {
  bool is_known = true;
  bool can_hold = false;
  const Value test = expressions.for_each_type(std::move(operands), [&](Values& typed) {
    const Hazard hazard = find(typed);
    is_known &= hazard.has_value();
    can_hold |= hazard && !hazard->is_false();
    return boolean(hazard.value_or(never()));
  });
  return is_known ? Hazard(can_hold ? test.sql : never()) : std::nullopt;
}

// That a dynamic value is of none of these JSON types.
Sql is_not(const Value& value, std::initializer_list<std::string_view> types) {
  if (!value.is(JSONBOID) || value.constant) return never();
  sql::Fragments tests;
  for (const std::string_view type : types) tests.push_back(has_json_type(value, type));
  return sql::negation(sql::any_of(tests));
}

Sql is_outside(const Sql& value, const Sql& least, const Sql& most) {
  return sql::any_of({sql::infix(value, "<", least), sql::infix(value, ">", most)});
}

// Between 1e-`digits` and 1e`digits` in size, or 0, numbers can be multiplied and divided.
Sql is_extreme(const Value& number, int digits) {
  const double size = std::abs(std::strtod(number.constant.value_or("inf").c_str(), nullptr));
  if (number.is_integer() || size == 0 || std::abs(std::log10(size)) < digits) return never();
  const std::string exponent = std::to_string(digits);
  return sql::all_of(
      {sql::infix(number.sql, "<>", "0"),
       is_outside(sql::builtin("abs", {number.sql}), "1e-" + exponent, "1e" + exponent)});
}

// Likewise for adding them.
Sql is_extreme_time(const Value& value) {
  if (value.is(INTERVALOID)) return is_outside(value.sql, "'-1000 years'", "'1000 years'");
  if (value.is_number()) return is_outside(value.sql, "-100000", "100000");
  if (value.is(TIMEOID) || value.is(TIMETZOID) || !is_temporal(value)) return never();
  return is_outside(value.sql, "'0001-01-01'", "'9999-01-01'");
}

constexpr double kBigintLimit = 0x1p63;

// No less than the size of an integer expression.
double integer_bound(Expressions& expressions, const Syntax& node) {
  const auto of = [&](std::size_t child) { return integer_bound(expressions, node[child]); };
  if (node.kind == Kind::kAdd || node.kind == Kind::kSubtract) return of(0) + of(1);
  if (node.kind == Kind::kMultiply) return of(0) * of(1);
  if (node.kind == Kind::kNegate || node.kind == Kind::kDivide || node.kind == Kind::kModulo) {
    return of(0);
  }
  if (node.kind == Kind::kCall && equal_in_any_case(node[0].text, "coalesce")) {
    double most = 0;
    for (std::size_t i = 1; i < node.children.size(); ++i) most = std::max(most, of(i));
    return most;
  }
  const Value value = expressions.lower(node);
  if (value.constant) return std::abs(std::strtod(value.constant->c_str(), nullptr));
  return value.is(INT2OID) || value.is(INT4OID) ? 0x1p31 : kBigintLimit;
}

Sql has_zero_divisor(Kind kind, const Value& divisor) {
  const bool is_safe = divisor.constant && std::strtod(divisor.constant->c_str(), nullptr) != 0;
  const bool divides = kind == Kind::kDivide || kind == Kind::kModulo;
  return divides && !is_safe && divisor.is_number() ? sql::infix(divisor.sql, "=", "0") : never();
}

Sql of_integers(Kind kind, const Value& left, const Value& right) {
  constexpr const char* kNearLimit = "9.2e18";
  if (kind == Kind::kModulo) return never();
  if (kind == Kind::kDivide) {
    const bool may_be_minus_one = right.constant.value_or("-1") == "-1";
    return may_be_minus_one ? sql::infix(left.sql, "<", "-9223372036854775807") : never();
  }
  const Sql result = sql::infix(sql::cast(left.sql, FLOAT8OID), operator_name(kind),
                                sql::cast(right.sql, FLOAT8OID));
  return sql::infix(sql::builtin("abs", {result}), ">", kNearLimit);
}

Sql of_floats(Kind kind, const Value& left, const Value& right) {
  if (kind == Kind::kModulo) return never();
  const bool adds = kind == Kind::kAdd || kind == Kind::kSubtract;
  // Even the greatest float can take an integer.
  const auto is_modest = [](const Value& one) {
    return one.is_integer() || is_small_constant(one, FLOAT8OID);
  };
  if (adds && (is_modest(left) || is_modest(right))) return never();
  const int digits = left.is(FLOAT4OID) && right.is(FLOAT4OID) ? 18 : 150;
  return sql::any_of({is_extreme(left, digits), is_extreme(right, digits)});
}

Hazard of_arithmetic(Expressions& expressions, Kind kind, const Value& left, const Value& right,
                     bool may_overflow) {
  if (left.is_null() || right.is_null()) return never();
  const auto has = [&](auto test) { return std::invoke(test, left) || std::invoke(test, right); };
  if (has([](const Value& one) { return one.shape == Shape::kList; })) return never();
  if (has(is_temporal) && !has(&Value::is_dynamic)) {
    return sql::any_of(
        {is_extreme_time(left), is_extreme_time(right), has_zero_divisor(kind, right)});
  }
  if (kind == Kind::kAdd && has([](const Value& one) { return one.is(TEXTOID); })) {
    return sql::any_of({is_not(left, {"number", "string"}), is_not(right, {"number", "string"})});
  }
  if (!(left.is_number() || left.is(JSONBOID)) || !(right.is_number() || right.is(JSONBOID))) {
    return std::nullopt;
  }
  const Sql wrong_type = sql::any_of({is_not(left, {"number"}), is_not(right, {"number"})});
  if (kind == Kind::kAdd && has(&Value::is_dynamic)) return wrong_type;
  const Value one = expressions.as_number(left);
  const Value other = expressions.as_number(right);
  Sql overflow = never();
  if (one.is_float() || other.is_float()) {
    overflow = of_floats(kind, one, other);
  } else if (one.is_integer() && other.is_integer() && may_overflow) {
    overflow = of_integers(kind, one, other);
  }
  return in_turn(wrong_type, sql::any_of({has_zero_divisor(kind, other), overflow}));
}

// Text that is not constant may not spell the date or the like that it is compared with.
Hazard of_comparison(const Value& left, const Value& right) {
  const auto may_be_misread = [](const Value& value, const Value& other) {
    return (value.is(TEXTOID) || value.is(JSONBOID)) && !value.constant &&
           is_written_as_string(other) &&
           pg::call([&] { return TypeCategory(other.type); }) != TYPCATEGORY_STRING;
  };
  return may_be_misread(left, right) || may_be_misread(right, left) ? std::nullopt
                                                                    : Hazard(never());
}

Hazard of_membership(Expressions& expressions, const Value& value, const Value& haystack) {
  if (haystack.constant || haystack.is_null()) return never();
  const Value item = expressions.as_list(haystack).item();
  return any_of({is_not(haystack, {"array"}),
                 by_type(expressions, {value, item},
                         [](const Values& typed) { return of_comparison(typed[0], typed[1]); })});
}

Hazard of_subscript(Expressions& expressions, const Value& owner, const Value& key) {
  if (!key.constant) return std::nullopt;
  if (!semantics(expressions).rejects_wrong_types) return never();
  return is_not(owner, {key.is_number() ? "array" : "object"});
}

Hazard is_safe(const Value& /*argument*/) {
  return never();
}

Hazard needs_number(const Value& argument) {
  return is_not(argument, {"number"});
}

// Cypher's take a float, which a decimal may be too large or too small for.
Hazard needs_float(const Value& argument) {
  if (argument.is(JSONBOID)) {
    const Value number = scalar(sql::cast(argument.sql, NUMERICOID), NUMERICOID);
    return in_turn(is_not(argument, {"number"}), is_extreme(number, 300));
  }
  return argument.is(NUMERICOID) ? is_extreme(argument, 300) : never();
}

Hazard needs_scalar(const Value& argument) {
  return is_not(argument, {"number", "string", "boolean"});
}

Hazard needs_sequence(const Value& argument) {
  return is_not(argument, {"array", "string"});
}

Hazard has_no_opposite(const Value& argument) {
  if (!argument.is_integer()) return needs_number(argument);
  const char* least = argument.is(INT8OID)   ? "-9223372036854775807"
                      : argument.is(INT4OID) ? "-2147483647"
                                             : "-32767";
  return sql::infix(argument.sql, "<", least);
}

// Text with an exponent or with many digits may spell a number that is out of range.
Hazard may_spell_extreme(const Value& argument) {
  if (argument.is_integer() || argument.is(BOOLOID) || argument.is_null()) return never();
  const Sql text = sql::cast(argument.sql, TEXTOID) + sql::collate_clause(DEFAULT_COLLATION_OID);
  return any_of({needs_scalar(argument), sql::infix(text, "~", "'[0-9.][eE]|[0-9]{18}'")});
}

Hazard may_be_no_float(const Value& argument) {
  return argument.is_number() ? needs_float(argument) : may_spell_extreme(argument);
}

Hazard needs_time(const Value& argument) {
  return is_temporal(argument) ? Hazard(is_extreme_time(argument)) : std::nullopt;
}

struct KnownFunction {
  std::string_view name;
  Hazard (*of_argument)(const Value&);
};

constexpr auto kKnownFunctions = std::to_array<KnownFunction>({
    {"abs", has_no_opposite},
    {"ceil", needs_float},
    {"coalesce", is_safe},
    {"date", needs_time},
    {"datetime", needs_time},
    {"duration.between", needs_time},
    {"duration.inDays", needs_time},
    {"duration.inSeconds", needs_time},
    {"exists", is_safe},
    {"floor", needs_float},
    {"id", is_safe},
    {"labels", is_safe},
    {"localdatetime", needs_time},
    {"lower", is_safe},
    {"round", needs_float},
    {"size", needs_sequence},
    {"toFloat", may_be_no_float},
    {"toInteger", may_spell_extreme},
    {"toLower", is_safe},
    {"toString", needs_scalar},
    {"toUpper", is_safe},
    {"trim", is_safe},
    {"type", is_safe},
    {"upper", is_safe},
});

Hazard of_call(Expressions& expressions, const Syntax& call) {
  const auto* const function = std::find_if(
      kKnownFunctions.begin(), kKnownFunctions.end(),
      [&](const KnownFunction& known) { return equal_in_any_case(known.name, call[0].text); });
  if (function == kKnownFunctions.end()) return std::nullopt;
  std::vector<Hazard> hazards;
  for (const Syntax& argument : std::span(call.children).subspan(1)) {
    hazards.push_back(by_type(expressions, {expressions.lower(argument)}, [&](const Values& typed) {
      return function->of_argument(typed[0]);
    }));
  }
  return any_of(hazards);
}

Hazard of_compared(Expressions& expressions, const Syntax& left, const Syntax& right) {
  return by_type(expressions, {expressions.lower(left), expressions.lower(right)},
                 [](const Values& typed) { return of_comparison(typed[0], typed[1]); });
}

// Those of its comparisons or conditions, which its WHEN nodes cannot tell apart.
Hazard of_case(Expressions& expressions, const Syntax& node) {
  const bool has_subject = node[0].kind != Kind::kWhen;
  std::vector<Hazard> hazards;
  for (const Syntax& branch : node.children) {
    for (std::size_t i = 0; branch.kind == Kind::kWhen && i + 1 < branch.children.size(); ++i) {
      const bool is_half = is_comparison(branch[i].kind) && branch[i].children.size() == 1;
      hazards.push_back(has_subject
                            ? of_compared(expressions, node[0], is_half ? branch[i][0] : branch[i])
                            : hazard_of_condition(expressions, branch[i]));
    }
  }
  return any_of(hazards);
}

Hazard of_chain(Expressions& expressions, const Syntax& chain) {
  std::vector<Hazard> hazards;
  for (std::size_t i = 1; i < chain.children.size(); ++i) {
    hazards.push_back(of_compared(expressions, chain[i - 1].children.back(), chain[i][0]));
  }
  return any_of(hazards);
}

Hazard of_operator(Expressions& expressions, const Syntax& node) {
  using enum Kind;
  const bool is_negation = node.kind == kNegate;
  const Value left =
      is_negation ? expressions.parameters().bind(INT8OID, "-1") : expressions.lower(node[0]);
  return by_type(expressions, {left, expressions.lower(node.children.back())},
                 [&](const Values& typed) -> Hazard {
                   switch (node.kind) {
                     case kIn:
                       return of_membership(expressions, typed[0], typed[1]);
                     case kIndex:
                       return of_subscript(expressions, typed[0], typed[1]);
                     case kMatches:
                       return typed[1].constant ? Hazard(never()) : std::nullopt;
                     case kConcatenate:
                       return any_of({needs_scalar(typed[0]), needs_scalar(typed[1])});
                     default:
                       return of_arithmetic(expressions, is_negation ? kMultiply : node.kind,
                                            typed[0], typed[1],
                                            integer_bound(expressions, node) >= kBigintLimit);
                   }
                 });
}

}  // namespace

Sql hazard_of_condition(Expressions& expressions, const Syntax& node) {
  return is_not(expressions.unmixed(expressions.lower(node)), {"boolean"});
}

Hazard hazard_of(Expressions& expressions, const Syntax& node) {
  using enum Kind;
  if (is_comparison(node.kind) || node.kind == kIsDistinct) {
    return node.children.size() == 2 ? of_compared(expressions, node[0], node[1]) : never();
  }
  switch (node.kind) {
    case kElse:
    case kHasLabels:
    case kIsNull:
    case kList:
    case kWhen:
    case kContains:
    case kEndsWith:
    case kStartsWith:
      return never();
    case kAnd:
    case kOr:
    case kXor:
    case kNot:
      return sql::any_of({hazard_of_condition(expressions, node[0]),
                          node.kind != kNot ? hazard_of_condition(expressions, node[1]) : never()});
    case kCall:
      return of_call(expressions, node);
    case kCase:
      return of_case(expressions, node);
    case kChain:
      return of_chain(expressions, node);
    case kPositive:
      return needs_number(expressions.unmixed(expressions.lower(node[0])));
    case kProperty:
      return by_type(expressions, {expressions.lower(node[0])}, [&](const Values& typed) {
        if (is_temporal(typed[0])) return is_extreme_time(typed[0]);
        return semantics(expressions).rejects_wrong_types ? is_not(typed[0], {"object"}) : never();
      });
    case kCast:
    case kPower:
      return std::nullopt;
    default:
      return of_operator(expressions, node);
  }
}

}  // namespace pg_paths::query::gql
