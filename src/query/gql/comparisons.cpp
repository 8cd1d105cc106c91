#include "query/gql/comparisons.h"

#include <algorithm>
#include <optional>

#include "pg/guard.h"
#include "pg/try_input.h"
#include "query/bind/numbers.h"
#include "query/gql/folds.h"
#include "query/gql/gql_expressions.h"
#include "query/gql/semantics.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

extern "C" {
#include "nodes/value.h"
#include "parser/parse_oper.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::query::gql {
namespace {

// The type that a constant, or the items of one, take beside `other`, as an untyped literal does in
// SQL.
std::optional<Oid> adopted_type(const Value& constant, const Value& other) {
  const Value& item = constant.shape == Shape::kList ? constant.item() : constant;
  if (other.constant) return std::nullopt;
  if (item.is_number()) {
    const bool adopts =
        (other.is(FLOAT4OID) && is_small_constant(constant, FLOAT4OID)) ||
        (item.is_float() && other.is(NUMERICOID) && is_small_constant(constant, FLOAT8OID));
    return adopts ? std::optional(other.type) : std::nullopt;
  }
  if (item.is(TEXTOID) && is_written_as_string(other)) return type_of_text(constant, other.type);
  if (!other.is_number()) return std::nullopt;
  const bool would_round = other.is_float() && !is_small_constant(constant, other.type);
  const Oid own = other.is_integer() ? INT8OID : would_round ? NUMERICOID : other.type;
  for (const Oid type : {own, Oid{NUMERICOID}}) {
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
  if (!value.is(TEXTOID) && !value.is(JSONBOID)) return value;
  const Oid type = type_of_text(value, other.type);
  return scalar(sql::cast(value.is(TEXTOID) ? value.sql : sql::own("string", {value.sql}), type),
                type);
}

bool are_comparable(const Value& left, const Value& right) {
  if (!left.is_typed() || !right.is_typed()) return false;
  if (left.type == right.type || (left.is_number() && right.is_number())) return true;
  return OidIsValid(result_type("=", left.type, right.type));
}

bool is_equality(Kind kind) {
  return kind == Kind::kEqual || kind == Kind::kNotEqual;
}

bool is_edge(const Value& element) {
  return !element.tables.empty() && element.tables.front()->is_edge();
}

// The key of two vertices that have no table, if equal keys may be spelled differently. Only edges
// hold such a key, and in the rules of a search each has it in its own way.
const store::Column* key_with_spellings(const Value& left, const Value& right) {
  if (left.tables.size() != 1 || left.tables != right.tables || (!left.row && !right.row)) {
    return nullptr;
  }
  const ElementTable& table = *left.tables.front();
  return table.rows == nullptr && table.has_key_spellings ? &table.key.front() : nullptr;
}

// Whether it equals another such value exactly if their JSON does.
bool has_equality_of_json(const Value& value) {
  if (value.shape == Shape::kElement) return !value.row || value.row->columns;
  return !value.is_mixed() && !value.is_float() && !is_written_as_string(value) &&
         !OidIsValid(value.collation);
}

// Values of different kinds are unequal, and have no order.
Sql compare_unlike(Kind kind, const Value& left, const Value& right) {
  if (!is_equality(kind)) return sql::null_of(BOOLOID);
  return sql::when(sql::negation(sql::any_of({is_null(left), is_null(right)})),
                   Sql::truth(kind == Kind::kNotEqual));
}

// A name matches a label in any letter case, unless it is exactly that of some table.
bool matches_in_any_case(Expressions& expressions, const Value& label, const Value& name) {
  const std::deque<ElementTable>& tables = expressions.lowering().tables().all();
  return label.is_label && name.is(TEXTOID) && !name.is_label &&
         std::none_of(tables.begin(), tables.end(), [&](const ElementTable& table) {
           return !table.labels_vary() && name.constant == table.label;
         });
}

Value in_lower_case(const Value& text) {
  return scalar(sql::builtin("lower", {text.sql}), TEXTOID);
}

// PostgreSQL's NaN is equal to itself and greater than any number. Cypher's is neither.
Sql without_nan(Kind kind, const Sql& test, const Value& left, const Value& right) {
  const auto may_be_nan = [](const Value& value) { return value.is_float() && !value.constant; };
  const bool is_less = kind == Kind::kLess || kind == Kind::kLessOrEqual;
  const Value& greater = is_less ? right : left;
  if (!may_be_nan(greater) || (is_equality(kind) && !may_be_nan(right))) return test;
  return kind == Kind::kNotEqual ? sql::any_of({test, sql::infix(greater.sql, "=", "'NaN'")})
                                 : sql::all_of({test, sql::infix(greater.sql, "<>", "'NaN'")});
}

// The jsonb of both, with references left as they are where both have them in the same places.
sql::Fragments in_one_form(Expressions& expressions, const Value& left, const Value& right) {
  if (left.shape == Shape::kPath && right.shape == Shape::kPath) {
    const auto steps = [](const Value& path) {
      return sql::own("add", {path.parts[Value::kVertices].sql, path.parts[Value::kEdges].sql});
    };
    return {steps(left), steps(right)};
  }
  if (left.shape != right.shape || !left.is_packed() || !right.is_packed()) {
    return {expressions.json(left), expressions.json(right)};
  }
  Values both{left, right};
  expressions.unify(both);
  return {both[0].sql, both[1].sql};
}

}  // namespace

Oid result_type(const char* name, Oid left, Oid right) {
  return pg::call([&] {
    List* qualified =
        lappend(lappend(NIL, makeString(pstrdup("pg_catalog"))), makeString(pstrdup(name)));
    Operator found = oper(nullptr, qualified, left, right, true, -1);
    if (found == nullptr) return InvalidOid;
    const Oid id = oprid(found);
    ReleaseSysCache(found);
    return get_op_rettype(id);
  });
}

bool is_written_as_string(const Value& value) {
  return value.is_typed() && !value.is_number() && !value.is(TEXTOID) && !value.is(BOOLOID);
}

Oid type_of_text(const Value& text, Oid beside) {
  const bool may_have_clock = text.constant.value_or(":").find(':') != std::string::npos;
  return beside == DATEOID && may_have_clock ? TIMESTAMPOID : beside;
}

bool spells(const Value& value, Oid type) {
  const bool is_list = value.shape == Shape::kList;
  if (!value.constant || !(is_list ? value.item() : value).is(TEXTOID)) return false;
  const Oid whole = is_list ? pg::call([&] { return get_array_type(type); }) : type;
  return is_canonical(*value.constant, whole) || pg::try_input(whole, *value.constant).has_value();
}

Sql compare(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  if (left.is_null() || right.is_null()) return sql::null_of(BOOLOID);
  const char* name = operator_name(kind);
  if (left.shape == Shape::kElement && right.shape == Shape::kElement) {
    if (is_edge(left) != is_edge(right)) return compare_unlike(kind, left, right);
    if (const store::Column* key = key_with_spellings(left, right)) {
      const auto key_of = [&](const Value& vertex) {
        const Sql text = sql::own("locator", {expressions.reference(vertex)});
        return sql::cast(text, key->type) + sql::collate_clause(key->collation);
      };
      return "(" + key_of(left) + sql::comparison(name, key->type) + key_of(right) + ")";
    }
    return sql::infix(expressions.reference(left), name, expressions.reference(right));
  }
  if (is_equality(kind) && (matches_in_any_case(expressions, left, right) ||
                            matches_in_any_case(expressions, right, left))) {
    return sql::infix(in_lower_case(left).sql, name, in_lower_case(right).sql);
  }
  const Value one = adapted(expressions, left, right);
  const Value other = adapted(expressions, right, left);
  if (are_comparable(one, other)) {
    if (one.is(INTERVALOID) && is_equality(kind) && semantics(expressions).keeps_days_apart) {
      return expressions
          .once_each({one, other},
                     [&](Values& known) {
                       return boolean(
                           sql::infix(duration_parts(known[0]), name, duration_parts(known[1])));
                     })
          .sql;
    }
    const auto [first, second] = comparable_numbers(expressions, one, other);
    const Oid type = first.type == second.type ? first.type : TEXTOID;
    const Sql test = "(" + first.sql + sql::comparison(name, type) + second.sql + ")";
    return semantics(expressions).has_binary_floats ? without_nan(kind, test, one, other) : test;
  }
  if (one.is_typed() && other.is_typed() && one.is_number() != other.is_number()) {
    return compare_unlike(kind, one, other);
  }
  if (!is_equality(kind)) {
    return sql::infix(sql::own("compare", {expressions.json(one), expressions.json(other)}), name,
                      "0");
  }
  const Sql equal = sql::own("equal", in_one_form(expressions, one, other));
  return kind == Kind::kEqual ? equal : sql::negation(equal);
}

Sql is_distinct(Expressions& expressions, const Value& left, const Value& right) {
  return sql::coalesce({compare(expressions, Kind::kNotEqual, left, right),
                        sql::infix(is_null(left), "<>", is_null(right))});
}

Sql is_in(Expressions& expressions, const Value& value, const Value& haystack) {
  Value items = expressions.as_list(haystack);
  if (matches_in_any_case(expressions, value, items.item()) ||
      matches_in_any_case(expressions, items.item(), value)) {
    return is_in(expressions, in_lower_case(value), expressions.map(items, in_lower_case));
  }
  const Value& item = items.item();
  const bool has_own_equality = value.is(INTERVALOID) && semantics(expressions).keeps_days_apart;
  if (items.constant && !has_own_equality) {
    const Oid type = adopted_type(items, value).value_or(item.type);
    Value adopted = list(items.sql, scalar({}, type));
    adopted.constant = items.constant;
    if (are_comparable(value, adopted.item()) && compare_exactly(value, adopted)) {
      return "(" + value.sql + sql::comparison("=", type) + expressions.any_item(items, type) + ")";
    }
  }
  if (value.shape == Shape::kElement && (item.shape == Shape::kElement || item.is_always_null) &&
      key_with_spellings(value, item) == nullptr) {
    return sql::own("in", {sql::builtin("to_jsonb", {expressions.reference(value)}), items.sql});
  }
  if (has_equality_of_json(value) && has_equality_of_json(item)) {
    const bool is_spelled_out = items.constant && item.is_number();
    const Value sought = is_spelled_out ? value : adapted(expressions, value, item);
    return sql::own("in", {expressions.json(sought), expressions.json(items)});
  }
  if (items.constant && item.is(TEXTOID)) {
    if (const std::optional<Oid> type = adopted_type(items, value)) {
      items = expressions.parameters().rebind(items, *type);
    }
  }
  return expressions
      .once(value,
            [&](const Value& sought) {
              return test_items(expressions, items, Kind::kAny, [&](const Value& each) {
                return expressions.apply(Kind::kEqual, sought, each).sql;
              });
            })
      .sql;
}

}  // namespace pg_paths::query::gql
