#include "query/gql/gql_operators.h"

#include <algorithm>
#include <optional>

#include "pg/guard.h"
#include "pg/try_input.h"
#include "query/sql/sql.h"

extern "C" {
#include "nodes/value.h"
#include "parser/parse_oper.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::query::gql {
namespace {

// Runs as server code. InvalidOid if pg_catalog has no such operator.
Oid result_type(const char* name, Oid left, Oid right) {
  List* qualified =
      lappend(lappend(NIL, makeString(pstrdup("pg_catalog"))), makeString(pstrdup(name)));
  Operator found = oper(nullptr, qualified, left, right, true, -1);
  if (found == nullptr) return InvalidOid;
  const Oid id = oprid(found);
  ReleaseSysCache(found);
  return get_op_rettype(id);
}

// Dates, enums and the like: JSON holds them as strings, which do not compare as they do.
bool is_written_as_string(const Value& value) {
  return value.is_typed() && !value.is_number() && !value.is(TEXTOID) && !value.is(BOOLOID);
}

// Whether a constant string, or each of a constant list of strings, is a value of the type.
bool spells(const Value& value, Oid type) {
  const bool is_list = value.shape == Shape::kList;
  if (!value.constant || !(is_list ? value.item() : value).is(TEXTOID)) return false;
  const Oid whole = is_list ? pg::call([&] { return get_array_type(type); }) : type;
  return is_canonical(*value.constant, whole) || pg::try_input(whole, *value.constant).has_value();
}

// The type that a constant, or the items of one, take beside `other`, as an untyped literal does in
// SQL.
std::optional<Oid> adopted_type(const Value& constant, const Value& other) {
  const Value& item = constant.shape == Shape::kList ? constant.item() : constant;
  if (other.constant) return std::nullopt;
  if (item.is_number()) return other.is(FLOAT4OID) ? std::optional(other.type) : std::nullopt;
  if (item.is(TEXTOID) && is_written_as_string(other)) return other.type;
  if (!other.is_number()) return std::nullopt;
  for (const Oid type : {other.is_integer() ? INT8OID : other.type, Oid{NUMERICOID}}) {
    if (spells(constant, type)) return type;
  }
  return std::nullopt;
}

Value adapted(Expressions& expressions, const Value& value, const Value& other) {
  if (value.shape != Shape::kScalar) return value;
  if (const std::optional<Oid> type = value.constant ? adopted_type(value, other) : std::nullopt) {
    return expressions.parameters().rebind(value, *type);
  }
  if (!is_written_as_string(other)) return value;
  if (value.is(TEXTOID)) return scalar(sql::cast(value.sql, other.type), other.type);
  if (!value.is(JSONBOID)) return value;
  return scalar(sql::cast(sql::own("string", {value.sql}), other.type), other.type);
}

// In arithmetic on a date, a time or a duration, a string that spells one stands for it.
Value temporal_operand(Expressions& expressions, const Value& value, const Value& other) {
  const bool is_temporal = other.is(DATEOID) || other.is(TIMEOID) || other.is(TIMESTAMPOID) ||
                           other.is(TIMESTAMPTZOID) || other.is(INTERVALOID);
  if (!is_temporal || !value.is(TEXTOID)) return value;
  for (const Oid type : {Oid{INTERVALOID}, other.type}) {
    if (spells(value, type)) return expressions.parameters().rebind(value, type);
  }
  return value;
}

bool are_comparable(const Value& left, const Value& right) {
  if (!left.is_typed() || !right.is_typed()) return false;
  if (left.type == right.type || (left.is_number() && right.is_number())) return true;
  return OidIsValid(pg::call([&] { return result_type("=", left.type, right.type); }));
}

Sql compare(Expressions& expressions, Kind kind, const Value& one, const Value& other) {
  if (one.is_null() || other.is_null()) return sql::null_of(BOOLOID);
  const char* name = operator_name(kind);
  if (one.shape == Shape::kElement && other.shape == Shape::kElement) {
    return sql::infix(expressions.reference(one), name, expressions.reference(other));
  }
  const Value left = adapted(expressions, one, other);
  const Value right = adapted(expressions, other, one);
  if (are_comparable(left, right)) {
    const Oid type = left.type == right.type ? left.type : TEXTOID;
    return "(" + left.sql + sql::comparison(name, type) + right.sql + ")";
  }
  const Sql left_json = expressions.json(left);
  const Sql right_json = expressions.json(right);
  if (kind == Kind::kEqual || kind == Kind::kNotEqual)
    return sql::infix(left_json, name, right_json);
  return sql::infix(sql::own("compare", {left_json, right_json}), name, "0");
}

Sql is_in(Expressions& expressions, const Value& value, const Value& haystack) {
  Value items = expressions.as_list(haystack);
  if (items.constant) {
    const Oid type = adopted_type(items, value).value_or(items.item().type);
    if (are_comparable(value, scalar({}, type))) {
      return "(" + value.sql + sql::comparison("=", type) + "ANY (" +
             expressions.parameters().rebind_as_array(items, type) + "))";
    }
  }
  if (value.shape == Shape::kElement && items.item().shape == Shape::kElement) {
    return sql::own("in", {sql::builtin("to_jsonb", {expressions.reference(value)}), items.sql});
  }
  const Value sought = adapted(expressions, value, items.item());
  if (is_written_as_string(sought)) {
    items = expressions.map(items,
                            [&](const Value& item) { return adapted(expressions, item, sought); });
  }
  const Sql sought_json = expressions.json(sought);
  return sql::own("in", {sought_json, expressions.json(items)});
}

Value concatenate(Expressions& expressions, const Value& left, const Value& right) {
  if (left.shape == Shape::kList && right.shape == Shape::kList) {
    Values lists{left, right};
    const Value kind = expressions.unify(lists);
    return like(kind, sql::own("add", {lists[0].sql, lists[1].sql}));
  }
  if (left.is_typed() && right.is_typed()) {
    return scalar(sql::own("concat", {sql::cast(left.sql, TEXTOID), sql::cast(right.sql, TEXTOID)}),
                  TEXTOID);
  }
  const Sql left_json = expressions.json(left);
  return scalar(sql::own("add", {left_json, expressions.json(right)}), JSONBOID);
}

// Wide enough not to overflow or round sooner than the language's own numbers would.
Value widened(Expressions& expressions, const Value& value, Kind kind) {
  Value operand = value.is_typed() ? value : expressions.as_number(value);
  if (!operand.is_number()) return operand;
  Oid type = operand.is_integer() ? INT8OID : operand.type;
  if (kind == Kind::kPower) type = FLOAT8OID;
  if (kind == Kind::kModulo && !operand.is_integer()) type = NUMERICOID;
  return type == operand.type ? operand : scalar(sql::cast(operand.sql, type), type);
}

Value calculate(Expressions& expressions, Kind kind, const Value& one, const Value& other) {
  if (one.is_null() || other.is_null()) return {};
  const auto is_sequence = [](const Value& value) {
    return value.is(TEXTOID) || value.is(JSONBOID) || value.shape == Shape::kList;
  };
  if (kind == Kind::kConcatenate ||
      (kind == Kind::kAdd && (is_sequence(one) || is_sequence(other)))) {
    return concatenate(expressions, one, other);
  }
  const char* name = operator_name(kind);
  const Value left = widened(expressions, one, kind);
  const Value right = widened(expressions, other, kind);
  const Oid type = pg::call([&] { return result_type(name, left.type, right.type); });
  if (!OidIsValid(type)) fail_type("a number", left.is_number() ? right : left);
  const Sql result = sql::infix(left.sql, name, right.sql);
  const bool is_padded = kind == Kind::kDivide && type == NUMERICOID;
  return from_sql(is_padded ? sql::builtin("trim_scale", {result}) : result, type);
}

}  // namespace

Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  if (is_comparison(kind)) return boolean(compare(expressions, kind, left, right));
  const auto truths = [&] {
    return std::vector{expressions.truth(left), expressions.truth(right)};
  };
  const auto texts = [&] {
    return sql::join({expressions.as_text(left), expressions.as_text(right)}, ", ");
  };
  switch (kind) {
    case Kind::kAnd:
      return boolean(sql::all_of(truths()));
    case Kind::kOr:
      return boolean(sql::any_of(truths()));
    case Kind::kXor:
      return boolean(sql::builtin("boolne", {sql::join(truths(), ", ")}));
    case Kind::kIn:
      return boolean(is_in(expressions, left, right));
    case Kind::kStartsWith:
      return boolean(sql::builtin("starts_with", {texts()}));
    case Kind::kEndsWith:
      return boolean(sql::own("ends_with", {texts()}));
    case Kind::kContains:
      return boolean(sql::infix(sql::builtin("strpos", {texts()}), ">", "0"));
    case Kind::kMatches:
      return boolean(sql::own("matches_whole", {texts()}));
    case Kind::kAdd:
    case Kind::kSubtract:
      return calculate(expressions, kind, left, temporal_operand(expressions, right, left));
    default:
      return calculate(expressions, kind, left, right);
  }
}

Value unify_choices(Expressions& expressions, Values& choices) {
  const auto typed = std::find_if(choices.begin(), choices.end(), is_written_as_string);
  if (typed == choices.end()) return expressions.unify(choices);
  const Oid type = typed->type;
  for (Value& choice : choices) {
    if (choice.is(TEXTOID) && spells(choice, type)) {
      choice = expressions.parameters().rebind(choice, type);
    } else if (type == INTERVALOID && choice.is_number()) {
      choice = scalar(
          sql::builtin("make_interval", {"secs => " + sql::cast(choice.sql, FLOAT8OID)}), type);
    }
  }
  return expressions.unify(choices);
}

}  // namespace pg_paths::query::gql
