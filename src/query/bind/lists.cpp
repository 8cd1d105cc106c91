// The part of Expressions that makes lists and takes them apart.

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "query/bind/expressions.h"
#include "query/bind/literals.h"
#include "query/sql/sql.h"

namespace pg_paths::query {

const Syntax& looped_list(const Syntax& loop) {
  const Syntax* name = loop.find(Kind::kName);
  return name != nullptr ? *(name + 1) : loop[0];
}

Value Expressions::as_item(const Value& value) {
  if (!value.sql.empty() && !value.is_null()) return value;
  Value item = scalar(json(value), JSONBOID);
  item.is_always_null = value.is_null();
  return item;
}

Sql Expressions::stored(const Value& item) const {
  if (item.is_null()) return sql::null_of(JSONBOID);
  return item.type == JSONBOID ? item.sql : dialect().to_json(item);
}

Value Expressions::list_of(sql::Rows rows, const Value& value) {
  const Value item = as_item(value);
  const Sql items =
      rows.aggregate(stored(item), [](const Sql& each) { return sql::own("collect", {each}); });
  return list(rows.only(items), item);
}

Value Expressions::list_of(const Values& items) {
  const auto write = [&](const Values& values, bool as_shown) {
    sql::Fragments texts;
    for (const Value& value : values) {
      pg::check_interrupts();
      texts.push_back(as_shown ? json(value) : stored(value));
    }
    return sql::json_array(sql::array(texts, JSONBOID));
  };
  Values alike = items;
  const Value kind = as_item(unify(alike));
  Value whole = list(write(alike, false), kind);
  if (kind.is_mixed()) whole.shown = write(items, true);
  return whole;
}

Value Expressions::loop_over(sql::Rows& rows, const Value& list) {
  const Value& item = list.item();
  if (item.shape != Shape::kElement) {
    return item_from_json(item, rows.loop(sql::own("items", {list.sql})));
  }
  // So that their rows are read together.
  const Sql announced = sql::own("announce", {list.sql, std::to_string(lowering_.new_number())});
  return element(rows.loop(sql::own("texts", {announced})), item.tables);
}

Value Expressions::with_value(const Value& value, const std::function<Value(const Value&)>& use) {
  sql::Rows once = lowering_.new_rows();
  const Value known = like(value, value.sql.is_simple() ? value.sql : once.compute(value.sql));
  const Value result = as_item(use(known));
  const Sql unless_null = sql::when(sql::is_not_null(known.sql), result.sql);
  return like(result, once.tree() ? once.only(unless_null) : unless_null);
}

Value Expressions::map(const Value& items, const std::function<Value(const Value&)>& map,
                       const std::function<Sql(const Value&)>& keep) {
  return with_value(items, [&](const Value& whole) {
    sql::Rows rows = lowering_.new_rows();
    const Value item = loop_over(rows, whole);
    if (keep) rows.filter(keep(item));
    return list_of(rows, map(item));
  });
}

Value Expressions::item_at(const Value& list, const Sql& position) {
  return item_from_json(list.item(), sql::infix(list.sql, "->", sql::cast(position, INT4OID)));
}

Sql Expressions::any_item(const Value& constant_list, Oid type) {
  const Sql array = parameters_.rebind_as_array(constant_list, type);
  if (constant_list.constant.value_or("").size() < kLongArgumentBytes || !reads_references_) {
    return "ANY (" + array + ")";
  }
  // The planner would weigh each item of an array that it can see, and heed no cancel meanwhile.
  return "ANY (SELECT " + sql::builtin("unnest", {"(SELECT " + array + ")"}) + ")";
}

Value Expressions::list_literal(const Syntax& node) {
  // Literals are tried apart, so that a long list takes one parameter and not one for each.
  Parameters unused;
  Expressions literals(lowering_, unused);
  std::vector<std::optional<std::string>> constants;
  Value kind;
  for (const Syntax& child : node.children) {
    const Kind leaf = child.kind == Kind::kNegate ? child[0].kind : child.kind;
    if (leaf != Kind::kNumber && child.kind != Kind::kString && child.kind != Kind::kParameter &&
        child.kind != Kind::kNull) {
      break;
    }
    const Value item = literals.lower(child);
    kind.type = dialect().type_of_constants(kind, item);
    if (!item.constant && !item.is_null()) break;
    constants.push_back(item.constant);
  }
  if (constants.size() == node.children.size() && kind.is_typed()) {
    return parameters_.bind_list(kind.type, constants);
  }

  if (std::optional<Value> value = bind_long_literal(node, parameters_)) return *value;

  Values items;
  for (const Syntax& child : node.children) items.push_back(lower(child));
  return list_of(items);
}

Value Expressions::subscript(const Syntax& node) {
  const Value owner = unmixed(lower(node[0]));
  if (node[1].kind == Kind::kSlice) {
    const Value whole = as_list(owner);
    Sql first = "0";
    Sql end = "2147483647";
    for (const Syntax& bound : node[1].children) {
      const bool is_upper = bound.kind == Kind::kUpper;
      (is_upper ? end : first) = as_number(lower(is_upper ? bound[0] : bound)).sql;
    }
    return list(sql::own("slice", {whole.sql, sql::cast(first, INT8OID), sql::cast(end, INT8OID)}),
                whole.item());
  }
  const Value key = unmixed(lower(node[1]));
  if (key.is(TEXTOID) && key.constant) {
    return property(owner, made_leaf(Kind::kName, node[1], *key.constant));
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

}  // namespace pg_paths::query
