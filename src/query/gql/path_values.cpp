#include "query/gql/path_values.h"

#include <array>

#include "query/gql/gql_expressions.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr const char* kToTheEnd = "2147483647";

// Also of one that has been through a list of mixed values, whose parts are then documents.
Value part_of(const Value& path, Value::PathPart part) {
  if (path.shape == Shape::kPath) return path.parts[part];
  if (path.is_null()) return {};
  constexpr std::array kFields{"'vertices'", "'edges'", "'edges'", "'cost'"};
  const Sql field = sql::infix(expected(path, "a path"), "->", kFields.at(part));
  if (part == Value::kCost) return scalar(sql::cast(field, FLOAT8OID), FLOAT8OID);
  return part == Value::kHops ? scalar(sql::own("size", {field}), INT4OID) : list(field, {});
}

template <Value::PathPart Part>
Value path_part(Expressions& /*expressions*/, Values& arguments) {
  return part_of(arguments[0], Part);
}

template <int Position>
Value path_end(Expressions& expressions, Values& arguments) {
  const Value vertices = expressions.as_list(part_of(arguments[0], Value::kVertices));
  return expressions.item_at(vertices, std::to_string(Position));
}

Value slice(const Value& items, const Sql& first, const Sql& end) {
  return like(items,
              sql::own("slice", {items.sql, sql::cast(first, INT8OID), sql::cast(end, INT8OID)}));
}

Sql has_no_repeats(const Value& items) {
  return sql::infix(sql::builtin("jsonb_array_length", {sql::own("distinct", {items.sql})}), "=",
                    size_of(items));
}

Sql keeps_to_mode(Kind mode, const Value& vertices, const Value& edges) {
  if (mode == Kind::kTrail) return has_no_repeats(edges);
  if (mode == Kind::kAcyclic) return has_no_repeats(vertices);
  return sql::all_of({has_no_repeats(slice(vertices, "0", "-1")),
                      has_no_repeats(slice(vertices, "1", kToTheEnd))});
}

template <Kind Mode>
Value is_in_mode(Expressions& expressions, Values& arguments) {
  return boolean(keeps_to_mode(Mode, expressions.as_list(part_of(arguments[0], Value::kVertices)),
                               expressions.as_list(part_of(arguments[0], Value::kEdges))));
}

constexpr auto kFunctions = std::to_array<SpecialFunction>({
    {"edges", 1, 1, path_part<Value::kEdges>},
    {"is_acyclic", 1, 1, is_in_mode<Kind::kAcyclic>},
    {"is_simple", 1, 1, is_in_mode<Kind::kSimple>},
    {"is_trail", 1, 1, is_in_mode<Kind::kTrail>},
    {"nodes", 1, 1, path_part<Value::kVertices>},
    {"path_cost", 1, 1, path_part<Value::kCost>},
    {"path_first", 1, 1, path_end<0>},
    {"path_last", 1, 1, path_end<-1>},
    {"path_length", 1, 1, path_part<Value::kHops>},
    {"relationships", 1, 1, path_part<Value::kEdges>},
});

// A row for each number from 1 to `last`.
Sql count_to(sql::Rows& rows, const Sql& last) {
  return rows.loop(sql::builtin("generate_series", {"1", sql::cast(last, INT4OID)}));
}

// The weights of the first `hops` steps, added up.
Value weight_so_far(Expressions& expressions, const Value& path, const Syntax& lambda,
                    const Sql& hops) {
  sql::Rows steps = expressions.lowering().new_rows();
  const Sql step = sql::infix(count_to(steps, hops), "-", "1");
  const Expressions::Block block(expressions);
  expressions.define(lambda[0].text, expressions.item_at(path.parts[Value::kEdges], step));
  expressions.define(lambda[1].text, expressions.item_at(path.parts[Value::kVertices], step));
  Value weight = expressions.lower(lambda.children.back());
  if (!weight.is(INTERVALOID)) weight = expressions.as_number(weight);
  const Oid type = weight.is_integer() ? INT8OID : weight.type;
  const Sql total =
      steps.aggregate(weight.sql, [](const Sql& each) { return sql::builtin("sum", {each}); });
  return scalar(sql::cast(steps.only(total), type), type);
}

// The number of edges that a List of variables has matched.
Sql count_edges(Expressions& expressions, const Syntax& variables) {
  Sql total = "0";
  for (const Syntax& variable : variables.children) {
    const Value edges = expressions.lower(variable);
    total = sql::infix(
        total, "+",
        edges.shape == Shape::kList ? size_of(edges) : sql::when(is_null(edges), "0", "1"));
  }
  return total;
}

}  // namespace

FunctionTable path_functions() {
  return {kFunctions, {}};
}

Sql size_of(const Value& list) {
  return list.size.empty() ? sql::builtin("jsonb_array_length", {list.sql}) : list.size;
}

Value join_two_paths(Expressions& expressions, const Value& first, const Value& second) {
  for (const Value* operand : {&first, &second}) {
    if (operand->shape != Shape::kPath) fail_type("a path", *operand);
  }
  return expressions.with_value(first, [&](const Value& left) {
    return expressions.with_value(second, [&](const Value& right) {
      const auto joined = [&](Value::PathPart part, const Value& tail) {
        return like(tail, sql::own("add", {left.parts[part].sql, tail.sql}));
      };
      const auto added = [&](Value::PathPart part) {
        return like(left.parts[part], sql::infix(left.parts[part].sql, "+", right.parts[part].sql));
      };
      const Value& vertices = right.parts[Value::kVertices];
      const Sql meet = sql::infix(expressions.item_at(left.parts[Value::kVertices], "-1").sql, "=",
                                  expressions.item_at(vertices, "0").sql);
      const Value whole = path(joined(Value::kVertices, slice(vertices, "1", kToTheEnd)),
                               joined(Value::kEdges, right.parts[Value::kEdges]),
                               added(Value::kHops), added(Value::kCost));
      const Sql checked = sql::own(
          "require", {meet, "'cannot join paths: the second does not start where the first ends'"});
      return like(whole, sql::when(checked, whole.sql));
    });
  });
}

Value test_prefixes(Expressions& expressions, const Syntax& test) {
  const Value whole = expressions.lower(test[0]);
  const Value& vertices = whole.parts[Value::kVertices];
  const Value& edges = whole.parts[Value::kEdges];
  const Syntax& lambda = test[1];

  sql::Rows failing = expressions.lowering().new_rows();
  const Sql hops = count_to(failing, whole.parts[Value::kHops].sql);
  const Value cost = test.has(Kind::kWeight) ? weight_so_far(expressions, whole, test[2][0], hops)
                                             : scalar(hops, INT4OID);
  const Sql number =
      cost.is(INTERVALOID) ? sql::builtin("date_part", {"'epoch'", cost.sql}) : cost.sql;
  const Values arguments{expressions.item_at(edges, sql::infix(hops, "-", "1")),
                         expressions.item_at(vertices, hops),
                         path(slice(vertices, "0", sql::infix(hops, "+", "1")),
                              slice(edges, "0", hops), scalar(sql::cast(hops, INT8OID), INT8OID),
                              as_cost(scalar(sql::cast(number, FLOAT8OID), FLOAT8OID))),
                         as_cost(cost)};
  const Expressions::Block block(expressions);
  for (std::size_t i = 0; i + 1 < lambda.children.size(); ++i) {
    expressions.define(lambda[i].text, arguments.at(i));
  }
  failing.filter("(" + expressions.condition(lambda.children.back()) + " IS NOT TRUE)");
  return boolean(sql::negation(failing.exists()));
}

Value test_sub_path(Expressions& expressions, const Syntax& test) {
  const Value whole = expressions.lower(test[1]);
  sql::Rows failing = expressions.lowering().new_rows();
  Sql first = count_edges(expressions, test[2]);
  Sql hops = count_edges(expressions, test[3]);
  if (const Syntax* width = test.find(Kind::kNumber)) {
    // Each round of a quantifier is a path of its own.
    const Sql round = count_to(failing, sql::infix(hops, "/", width->text));
    hops = width->text;
    first = sql::infix(first, "+", sql::infix(sql::infix(round, "-", "1"), "*", hops));
  }
  const Sql end = sql::infix(first, "+", hops);
  failing.filter(sql::negation(keeps_to_mode(
      test[0].kind, slice(whole.parts[Value::kVertices], first, sql::infix(end, "+", "1")),
      slice(whole.parts[Value::kEdges], first, end))));
  return boolean(sql::negation(failing.exists()));
}

}  // namespace pg_paths::query::gql
