#include "query/gql/gql_expressions.h"

#include <algorithm>
#include <array>
#include <utility>

#include "query/bind/draws.h"
#include "query/gql/folds.h"
#include "query/gql/gql_functions.h"
#include "query/gql/gql_operators.h"
#include "query/gql/graph_functions.h"
#include "query/gql/labels.h"
#include "query/gql/path_values.h"
#include "query/gql/semantics.h"
#include "query/gql/subqueries.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

// A larger map is not worth knowing field by field, and its description could double with each LET.
constexpr std::size_t kMaxKnownFields = 100;

std::size_t count_parts(const Value& value) {
  std::size_t count = 1;
  for (const Value& part : value.parts) count += count_parts(part);
  return count;
}

Value map_from(Expressions& expressions, NamedValues fields) {
  std::size_t parts = 0;
  for (const NamedValue& field : fields) parts += count_parts(field.value);
  const bool is_known = parts <= kMaxKnownFields;
  sql::Fragments texts;
  std::vector<std::string> keys;
  Values kinds;
  // Of equal keys the last counts. In one order, equal maps have equal kinds.
  std::stable_sort(fields.begin(), fields.end(),
                   [](const auto& left, const auto& right) { return left.name < right.name; });
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto& [key, value] = fields[i];
    if (i + 1 < fields.size() && fields[i + 1].name == key) continue;
    kinds.push_back(expressions.as_item(value));
    keys.push_back(key);
    texts.push_back(expressions.parameters().bind(TEXTOID, key).sql);
    texts.push_back(is_known ? expressions.stored(kinds.back()) : expressions.json(value));
  }
  const Sql json = sql::json_object(texts);
  return is_known ? map_of(json, std::move(keys), kinds) : scalar(json, JSONBOID);
}

Value object(Expressions& expressions, const Syntax& node) {
  NamedValues fields;
  for (const Syntax& field : node.children) {
    fields.push_back({field[0].text, expressions.lower(field[1])});
  }
  return map_from(expressions, std::move(fields));
}

// `v {.name, .*, other, key: value}`
Value map_projection(Expressions& expressions, const Syntax& node) {
  const Value owner = expressions.unmixed(expressions.lower(node[0]));
  NamedValues fields;
  for (const Syntax& part : std::span(node.children).subspan(1)) {
    if (part.kind == Kind::kName) fields.push_back({part.text, expressions.property(owner, part)});
    if (part.kind == Kind::kVariable) fields.push_back({part.text, expressions.lower(part)});
    if (part.kind == Kind::kField) fields.push_back({part[0].text, expressions.lower(part[1])});
  }
  Value result = map_from(expressions, std::move(fields));
  if (node.has(Kind::kStar)) {
    result = scalar(sql::infix(properties_of(expressions, owner), "||", expressions.json(result)),
                    JSONBOID);
  }
  return like(result, sql::when(sql::negation(is_null(owner)), result.sql));
}

Sql is_candidate(Expressions& expressions, const Value& subject, const Syntax& when) {
  sql::Fragments tests;
  for (const Syntax& candidate : std::span(when.children).first(when.children.size() - 1)) {
    const bool compares = is_comparison(candidate.kind) && candidate.children.size() == 1;
    const Value other = expressions.lower(compares ? candidate[0] : candidate);
    tests.push_back(
        expressions.apply(compares ? candidate.kind : Kind::kEqual, subject, other).sql);
  }
  return sql::any_of(tests);
}

// `subject` is null where each WHEN has a condition.
Value branches_of(Expressions& expressions, const Syntax& node, const Value* subject) {
  sql::Fragments branches;
  Values results;
  for (const Syntax& part : std::span(node.children).subspan(subject != nullptr ? 1 : 0)) {
    if (part.kind == Kind::kWhen) {
      const Sql test = subject != nullptr ? is_candidate(expressions, *subject, part)
                                          : expressions.condition(part[0]);
      branches.push_back(" WHEN " + test + " THEN ");
    } else {
      branches.emplace_back(" ELSE ");
    }
    results.push_back(expressions.lower(part.children.back()));
  }
  const Value kind = unify_choices(expressions, results);
  Sql text = "CASE";
  for (std::size_t i = 0; i < results.size(); ++i) text += branches[i] + results[i].sql;
  return like(kind, text + " END");
}

Value cases(Expressions& expressions, const Syntax& node) {
  if (node[0].kind == Kind::kWhen) return branches_of(expressions, node, nullptr);
  return drawn_once(expressions, expressions.lower(node[0]),
                    [&](const Value& subject) { return branches_of(expressions, node, &subject); });
}

// `a < b <= c` is `a < b AND b <= c`.
Value chain(Expressions& expressions, const Value& left, std::span<const Syntax> links) {
  const Value next = expressions.lower(links[0].children.back());
  if (links.size() == 1) return expressions.apply(links[0].kind, left, next);
  return drawn_once(expressions, next, [&](const Value& right) {
    const Sql test = expressions.apply(links[0].kind, left, right).sql;
    return boolean(sql::all_of({test, chain(expressions, right, links.subspan(1)).sql}));
  });
}

Value cast(Expressions& expressions, const Syntax& node) {
  using Names = std::pair<std::string_view, const char*>;
  static constexpr auto kConversions = std::to_array<Names>({{"INT", "toInteger"},
                                                             {"INTEGER", "toInteger"},
                                                             {"INT32", "toInteger"},
                                                             {"INT64", "toInteger"},
                                                             {"BIGINT", "toInteger"},
                                                             {"FLOAT", "toFloat"},
                                                             {"FLOAT64", "toFloat"},
                                                             {"DOUBLE", "toFloat"},
                                                             {"STRING", "toString"},
                                                             {"VARCHAR", "toString"},
                                                             {"BOOL", "toBoolean"},
                                                             {"BOOLEAN", "toBoolean"},
                                                             {"DATE", "date"},
                                                             {"TIMESTAMP", "datetime"},
                                                             {"DATETIME", "datetime"},
                                                             {"TIME", "time"},
                                                             {"DURATION", "duration"}});
  for (const auto& [type, function] : kConversions) {
    if (!equal_in_any_case(type, node[1].text)) continue;
    return expressions.lower(
        made_node(Kind::kCall, node, {made_leaf(Kind::kName, node, function), node[0]}));
  }
  expressions.lowering().refuse(node[1], "CAST to " + in_quotes(node[1].text),
                                "Cast to INTEGER, FLOAT, STRING, BOOLEAN, or a date or time.");
}

// toFloat() gives null for text such as '1,5', and that would close the edge in silence.
Value text_as_cost(Expressions& expressions, const Syntax& conversion) {
  const Value text = expressions.lower(conversion[1]);
  return text.is(TEXTOID) ? scalar(sql::own("text_weight", {text.sql}), FLOAT8OID)
                          : expressions.lower(conversion);
}

// Cypher has 64-bit integers and doubles, and no decimals.
Value machine_number(Expressions& expressions, std::string digits, bool is_negative) {
  const bool is_whole = digits.find_first_not_of("0123456789") == std::string::npos;
  if (is_whole) digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
  if (is_negative && digits != "0") digits.insert(0, 1, '-');
  if (is_whole && number_type(digits) != INT8OID) {
    throw Error(sqlstate::kNumericValueOutOfRange, "integer is out of range",
                "An integer has 64 bits. Put .0 after a larger number.");
  }
  return expressions.parameters().bind(is_whole ? INT8OID : FLOAT8OID, std::move(digits));
}

// Where GQL gives null for an owner or key of the wrong kind, this is an error.
Value strict_subscript(Expressions& expressions, const Syntax& node) {
  const Value owner = expressions.unmixed(expressions.lower(node[0]));
  const Value key = expressions.unmixed(expressions.lower(node[1]));
  if (owner.is_null() || key.is_null()) return {};
  if (owner.is_typed() || owner.shape == Shape::kPath) fail_type("a list or a map", owner);
  if (owner.shape == Shape::kList) {
    if (!key.is_integer() && !key.is(JSONBOID)) fail_type("an integer", key);
    const Sql position = expressions.as_number(key).sql;
    const bool is_near = key.constant && key.constant->size() < sizeof("99999999");
    return expressions.item_at(
        owner, is_near ? position : sql::own("clamp", {sql::cast(position, INT8OID)}));
  }
  if (owner.shape != Shape::kScalar && !key.is(TEXTOID) && !key.is(JSONBOID)) {
    fail_type("a string", key);
  }
  if (owner.shape != Shape::kScalar && key.is(TEXTOID) && key.constant) {
    return expressions.property(owner, made_leaf(Kind::kName, node[1], *key.constant));
  }
  return scalar(sql::own("subscript", {expressions.json(owner), expressions.json(key)}), JSONBOID);
}

std::optional<Value> lower_as_cypher(Expressions& expressions, const Syntax& node) {
  const Semantics& rules = semantics(expressions);
  if (rules.has_binary_floats && node.kind == Kind::kNumber) {
    return machine_number(expressions, node.text, false);
  }
  if (rules.has_binary_floats && node.kind == Kind::kNegate && node[0].kind == Kind::kNumber) {
    return machine_number(expressions, node[0].text, true);
  }
  if (rules.has_binary_floats && node.kind == Kind::kVariable &&
      (node.text == "NaN" || node.text == "Inf" || node.text == "Infinity") &&
      expressions.find(node.text) == nullptr) {
    return scalar(sql::cast(sql::name_as_text(node.text), FLOAT8OID), FLOAT8OID);
  }
  if (rules.rejects_wrong_types && node.kind == Kind::kIndex && node[1].kind != Kind::kSlice) {
    return strict_subscript(expressions, node);
  }
  if (rules.rejects_wrong_types && node.kind == Kind::kProperty) {
    Value owner = expressions.lower(node[0]);
    if (owner.is(JSONBOID)) owner.sql = expected(owner, "a vertex, an edge or a map");
    return expressions.property(owner, node[1]);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Value> lower_own_expression(Expressions& expressions, const Syntax& node) {
  switch (node.kind) {
    case Kind::kObject:
      return object(expressions, node);
    case Kind::kMapProjection:
      return map_projection(expressions, node);
    case Kind::kCall:
      return lower_call(expressions, node);
    case Kind::kCast:
      return cast(expressions, node);
    case Kind::kCase:
      return cases(expressions, node);
    case Kind::kChain:
      return chain(expressions, expressions.lower(node[0][0]), node.children);
    case Kind::kQuantified:
      return lower_quantified(expressions, node);
    case Kind::kReduce:
    case Kind::kAllReduce:
      return lower_reduce(expressions, node);
    case Kind::kExists:
    case Kind::kCounted:
    case Kind::kCollected:
    case Kind::kValueOf:
    case Kind::kPatternTest:
    case Kind::kPatternMap:
      return lower_subquery(expressions, node);
    case Kind::kPrefixTest:
      return test_prefixes(expressions, node);
    case Kind::kSubPathTest:
      return test_sub_path(expressions, node);
    case Kind::kCost:
      return text_as_cost(expressions, node[0]);
    case Kind::kHasLabels:
      if (node.children.size() == 1) return boolean(is_among_tables(expressions.lower(node[0])));
      return boolean(
          has_labels(expressions, expressions.unmixed(expressions.lower(node[0])), node[1][0]));
    case Kind::kIsNull:
      return boolean(is_null(expressions.lower(node[0])));
    case Kind::kNot:
      return boolean(sql::negation(expressions.condition(node[0])));
    default:
      return lower_as_cypher(expressions, node);
  }
}

Sql expected(const Value& value, const char* kinds) {
  if (!value.is_dynamic()) fail_type(kinds, value);
  return sql::own("expect", {sql::cast(value.sql, JSONBOID), std::string("'") + kinds + "'"});
}

Sql is_null(const Value& value) {
  if (value.row && !value.is_optional) return Sql::truth(false);
  return sql::is_null(value.shape == Shape::kPath ? value.parts[Value::kHops].sql : value.sql);
}

}  // namespace pg_paths::query::gql
