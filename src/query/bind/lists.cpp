// The part of Expressions that makes lists and takes them apart.

#include <algorithm>
#include <utility>

#include "query/bind/expressions.h"
#include "query/bind/operators.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// Whether `value` can go by the description `kind`, which grows to cover its tables.
bool merge_into(Value& kind, const Value& value) {
  if (kind.shape != value.shape || kind.shape == Shape::kPath) return false;
  if (kind.shape == Shape::kList) {
    if (kind.item().is_number() && value.item().is_number()) {
      kind.parts.front().type = common_type(kind.item(), value.item());
      return true;
    }
    return merge_into(kind.parts.front(), value.item());
  }
  if (value.sql.empty()) return false;
  for (ElementTable* table : value.tables) {
    if (std::find(kind.tables.begin(), kind.tables.end(), table) == kind.tables.end()) {
      kind.tables.push_back(table);
    }
  }
  return kind.type == value.type;
}

// The list of a Map or a Quantified.
const Syntax& looped_list(const Syntax& loop) {
  const Syntax* name = loop.find(Kind::kName);
  return name != nullptr ? *(name + 1) : loop[0];
}

}  // namespace

Value Expressions::unify(std::vector<Value>& values) {
  const auto first = std::find_if_not(values.begin(), values.end(), std::mem_fn(&Value::is_null));
  if (first == values.end()) return {};
  Value kind = moved(*first, [](const Value&) { return "NULL"; });
  const auto fits = [&](const Value& value) { return value.is_null() || merge_into(kind, value); };
  if (std::all_of(values.begin(), values.end(), fits)) return kind;

  const auto is_list = [](const Value& value) { return value.shape == Shape::kList; };
  const bool all_are_lists = std::all_of(values.begin(), values.end(), is_list);
  kind = {};
  for (const Value& value : values) kind.type = common_type(kind, value);
  for (Value& value : values) {
    value = scalar(kind.is(JSONBOID) ? json(value) : sql::cast(value.sql, kind.type), kind.type);
  }
  return all_are_lists ? list("NULL", {}) : kind;
}

Value Expressions::as_item(const Value& value) {
  const bool is_direct = value.shape != Shape::kPath && !value.sql.empty() && !value.is_null();
  return is_direct ? value : scalar(json(value), JSONBOID);
}

Value Expressions::as_list(const Value& value) {
  if (value.shape == Shape::kList) return value;
  if (lowering_.is_aql()) return list(sql::own("aql_list", {json(value)}), {});
  if (!value.is(JSONBOID) && !value.is_null()) fail_type("a list", value);
  return list(sql::own("list", {json(value)}), {});
}

Expressions::Loop Expressions::loop_over(const Value& list) {
  const std::string column = lowering_.new_name();
  const Value& item = list.item();
  if (item.shape != Shape::kElement) {
    return {sql::builtin("jsonb_array_elements", {list.sql}), column, item_from_json(item, column)};
  }
  // So that their rows are read together.
  const std::string announced =
      sql::own("announce", {list.sql, std::to_string(lowering_.new_number())});
  return {sql::builtin("jsonb_array_elements_text", {announced}), column,
          element(column, item.tables)};
}

Value Expressions::map(const Value& items, const std::function<Value(const Value&)>& map,
                       const std::function<std::string(const Value&)>& keep) {
  std::string whole = lowering_.new_name();
  const Loop loop = loop_over(moved(items, [&](const Value&) { return whole; }));
  const std::string filter = keep ? " WHERE " + keep(loop.item) : "";
  const Value result = as_item(map(loop.item));
  const std::string array =
      "ARRAY(SELECT " + result.sql + " FROM " + loop.from_item() + filter + ")";
  return list("(SELECT " + sql::builtin("to_jsonb", {array}) + " FROM (SELECT " + items.sql +
                  " OFFSET 0) AS s(" + whole + ") WHERE " + whole + " IS NOT NULL)",
              result);
}

Value Expressions::item_at(const Value& list, const std::string& position) {
  return item_from_json(list.item(), sql::infix(list.sql, "->", sql::cast(position, INT4OID)));
}

Value Expressions::list_literal(const Syntax& node) {
  // Literals are tried apart, so that a long list takes one parameter and not one for each.
  Parameters unused;
  Expressions literals(lowering_, unused);
  std::vector<std::optional<std::string>> constants;
  Value kind;
  for (const Syntax& child : node.children) {
    if (child.height > 2 || child.kind == Kind::kElement || !free_variables(child).empty()) break;
    if (child.height == 2 && (child.kind != Kind::kNegate || child[0].kind != Kind::kNumber)) break;
    const Value item = literals.lower(child);
    kind.type = common_type(kind, item);
    if (!item.constant && !item.is_null()) break;
    constants.push_back(item.constant);
  }
  if (constants.size() == node.children.size() && kind.is_typed()) {
    return parameters_.bind_list(kind.type, constants);
  }

  std::vector<Value> items;
  items.reserve(node.children.size());
  for (const Syntax& child : node.children) items.push_back(lower(child));
  kind = unify(items);
  if (kind.is_null()) kind.type = JSONBOID;
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Value& item : items) texts.push_back(sql::cast(item.sql, kind.type));
  const std::string array = "ARRAY[" + sql::join(texts, ", ") + "]";
  return list(
      texts.empty() ? sql::builtin("jsonb_build_array", {}) : sql::builtin("to_jsonb", {array}),
      kind);
}

Value Expressions::subscript(const Syntax& node) {
  const Value owner = lower(node[0]);
  if (node[1].kind == Kind::kSlice) {
    const Value whole = as_list(owner);
    std::string first = "0";
    std::string end = "2147483647";
    for (const Syntax& bound : node[1].children) {
      const bool is_upper = bound.kind == Kind::kUpper;
      (is_upper ? end : first) = as_number(*this, lower(is_upper ? bound[0] : bound)).sql;
    }
    return list(sql::own("slice", {whole.sql, sql::cast(first, INT8OID), sql::cast(end, INT8OID)}),
                whole.item());
  }
  const Value key = lower(node[1]);
  if (key.is(TEXTOID) && key.constant) {
    return property(owner, {Kind::kName, *key.constant, node[1].begin, node[1].end, 1, {}});
  }
  if (owner.shape == Shape::kList && key.is_integer()) return item_at(owner, key.sql);
  return scalar(sql::own("item", {json(owner), json(key)}), JSONBOID);
}

void Expressions::define_item(const Syntax& loop, const Value& item) {
  define(std::string(kCurrentItem), item);
  if (const Syntax* name = loop.find(Kind::kName)) {
    define(name->text, item);
  } else if (loop.kind == Kind::kMap) {
    define("CURRENT", item);
  }
}

Value Expressions::comprehension(const Syntax& node) {
  Value result = as_list(lower(looped_list(node)));
  for (const Syntax& step : node.children) {
    const auto in_scope = [&](const Value& item) {
      const Block block(*this);
      define_item(node, item);
      return step.kind == Kind::kWhere ? boolean(condition(step[0])) : lower(step[0]);
    };
    if (step.kind == Kind::kItem) result = map(result, in_scope);
    if (step.kind != Kind::kWhere) continue;
    result = map(
        result, [](const Value& item) { return item; },
        [&](const Value& item) { return in_scope(item).sql; });
  }
  return result;
}

Value Expressions::quantified(const Syntax& node) {
  const Value source = lower(looped_list(node));
  const Value tests = map(as_list(source), [&](const Value& item) {
    const Block block(*this);
    define_item(node, item);
    return boolean(condition(node.children.back()));
  });
  // Three-valued, as IN is.
  const std::string sought = node.has(Kind::kAll) ? "'false'" : "'true'";
  const std::string found = sql::own("in", {sql::cast(sought, JSONBOID), tests.sql});
  const std::string holds = node.has(Kind::kAny) ? found : sql::negation(found);
  if (!lowering_.is_aql()) return boolean(holds);
  return boolean(sql::all_of({sql::own("aql_is_list", {json(source)}), holds}));
}

}  // namespace pg_paths::query
