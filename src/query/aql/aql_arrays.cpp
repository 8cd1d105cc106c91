#include "query/aql/aql_arrays.h"

#include <functional>
#include <utility>

#include "query/paths/path_join.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

// Whether as many elements pass as the node's quantifier says. False for what is no list.
Value test_elements(Expressions& expressions, const Syntax& node, const Syntax* condition) {
  const Value source = expressions.lower(node[0]);
  sql::Rows deciding = expressions.lowering().new_rows();
  if (const Value item = expressions.loop_over(deciding, expressions.as_list(source));
      condition != nullptr) {
    const Expressions::Block block(expressions);
    expressions.define_item(node, item);
    if (node.kind == Kind::kSome) expressions.define("CURRENT", item);
    const Sql test = expressions.condition(*condition);
    deciding.filter(node.has(Kind::kAll) ? sql::negation(test) : test);
  } else if (node.has(Kind::kAll)) {
    deciding.filter(Sql::truth(false));
  }

  Sql holds = deciding.exists();
  if (node.has(Kind::kAll) || node.has(Kind::kNone)) holds = sql::negation(holds);
  const Syntax* least = node.find(Kind::kAtLeast);
  if (const Syntax* wanted = least != nullptr ? least : node.find(Kind::kCount)) {
    const Sql count =
        deciding.aggregate("1", [](const Sql& each) { return sql::builtin("count", {each}); });
    const auto compare = [&](const char* name, const Syntax& bound) {
      return sql::infix(count, name, expressions.as_number(expressions.lower(bound)).sql);
    };
    const Syntax& number = (*wanted)[0];
    holds = deciding.only(least != nullptr ? compare(">=", number)
                          : number.kind == Kind::kRange
                              ? sql::all_of({compare(">=", number[0]), compare("<=", number[1])})
                              : compare("=", number));
  }
  const Sql is_list = source.shape == Shape::kList
                          ? sql::is_not_null(source.sql)
                          : sql::own("aql_is_list", {expressions.json(source)});
  return definite_boolean(sql::all_of({is_list, holds}));
}

// `[* FILTER ... LIMIT ... RETURN ...]`, in the order of its parts.
Value limited_expansion(Expressions& expressions, const Syntax& map, const Syntax& page) {
  const Syntax before = made_node(Kind::kMap, map, {&map[0], &page});
  const Value whole = expressions.lower(before);
  Sql first = "0";
  Sql count;
  for (const Syntax& bound : page.children) {
    const Sql number = expressions.as_number(expressions.lower(bound[0])).sql;
    (bound.kind == Kind::kLimit ? count : first) =
        sql::cast("LEAST(GREATEST(" + number + ", 0), 1e9)", INT8OID);
  }
  const Expressions::Block block(expressions);
  const std::string name = expressions.lowering().new_hidden_name();
  expressions.define(
      name,
      list(sql::own("slice", {whole.sql, first, sql::infix(first, "+", count)}), whole.item()));
  Syntax after = made_node(Kind::kMap, map, {&page, &map.children.back() + 1});
  after.children[0] = made_leaf(Kind::kVariable, map, name);
  return expressions.lower(after);
}

bool is_dollar_name(const Expressions& expressions, const Syntax& key) {
  return key.kind == Kind::kParameter && expressions.lowering().text_of(key).starts_with('$');
}

// A bind variable may hold a path of attributes, and a position may be far out of range.
std::optional<Value> constant_subscript(Expressions& expressions, const Syntax& node) {
  if (node[1].kind != Kind::kParameter && node[1].kind != Kind::kNumber) return std::nullopt;
  const Value key = lower_key(expressions, node[1]);
  if (is_dollar_name(expressions, node[1])) {
    return expressions.property(expressions.lower(node[0]), key.constant.value_or(""));
  }
  constexpr std::size_t kMostDigits = 9;
  const bool is_far = key.is_integer() && key.constant.value_or("").size() > kMostDigits;
  const bool is_path = key.constant && key.shape == Shape::kList && key.item().is(TEXTOID);
  if (!is_far && !is_path) return std::nullopt;
  const Value owner = expressions.lower(node[0]);
  if (is_far) return Value();
  return from_json(sql::infix(expressions.json(owner), "#>",
                              expressions.parameters().rebind_as_array(key, TEXTOID)));
}

}  // namespace

Value lower_key(Expressions& expressions, const Syntax& key) {
  return is_dollar_name(expressions, key) ? expressions.parameters().bind(TEXTOID, "$" + key.text)
                                          : expressions.lower(key);
}

std::optional<Value> lower_array_operator(Expressions& expressions, const Syntax& node) {
  switch (node.kind) {
    case Kind::kQuantified:
      return test_elements(expressions, node, &node.children.back());
    case Kind::kSome: {
      const Syntax* filter = node.find(Kind::kWhere);
      return test_elements(expressions, node, filter != nullptr ? &(*filter)[0] : nullptr);
    }
    case Kind::kFlatten: {
      const Value whole = expressions.as_list(expressions.lower(node[0]));
      return list(sql::own("aql_flatten", {expressions.json(whole), "1"}), {});
    }
    case Kind::kMap: {
      const Syntax* page = node.find(Kind::kPage);
      if (page == nullptr) return std::nullopt;
      return limited_expansion(expressions, node, *page);
    }
    case Kind::kIndex:
      return constant_subscript(expressions, node);
    case Kind::kProperty: {
      if (node[0].kind != Kind::kVariable) return std::nullopt;
      const Value* field = expressions.find(path_field_name(node[0].text, node[1].text));
      return field != nullptr ? std::optional(*field) : std::nullopt;
    }
    default:
      return std::nullopt;
  }
}

}  // namespace pg_paths::query::aql
