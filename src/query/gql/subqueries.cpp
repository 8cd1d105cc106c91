#include "query/gql/subqueries.h"

#include "query/gql/gql_clauses.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

// Its own rows, in a scope of their own.
class Subquery {
 public:
  Subquery(Expressions& expressions, const Syntax& place)
      : block_(expressions), pipeline_(expressions) {
    if (expressions.reads_references()) return;
    expressions.lowering().refuse(place, "a subquery or a pattern in a repeated step or a cost",
                                  "Test a condition with all() in the WHERE of MATCH. Keep a cost "
                                  "in a column of the table, or of a view.");
  }

  Value exists(const Syntax& query) {
    lower_for_existence(pipeline_, query);
    return boolean(pipeline_.rows.exists());
  }

  Value count(const Syntax& query) {
    lower_clauses(pipeline_, query);
    const auto columns = std::make_shared<sql::ColumnList>(expressions().lowering().column_ids());
    pipeline_.rows.group(columns);
    return scalar(pipeline_.rows.only(columns->add(sql::builtin("count", {"*"}))), INT8OID);
  }

  Value all_values(const Syntax& query) {
    const Value value = only_column(query);
    return expressions().list_of(pipeline_.rows, value);
  }

  Value first_value(const Syntax& query) {
    const Value value = expressions().as_item(only_column(query));
    pipeline_.rows.page({std::nullopt, "1"});
    return like(value, pipeline_.rows.only(value.sql));
  }

 private:
  Expressions& expressions() const { return pipeline_.expressions; }

  Value only_column(const Syntax& query) {
    const NamedValues columns = lower_clauses(pipeline_, query);
    if (columns.size() == 1) return columns.front().value;
    expressions().lowering().fail(query, sqlstate::kSyntaxError,
                                  "this subquery must return one column",
                                  "Return a list or a map of the values.");
  }

  Expressions::Block block_;
  Pipeline pipeline_;
};

Syntax query_of(const Syntax& pattern) {
  return made_node(Kind::kQuery, pattern, {made_node(Kind::kMatch, pattern, {pattern})});
}

Syntax returning(const Syntax& match, const Syntax& value) {
  const Syntax item =
      made_node(Kind::kItem, value, {value, made_leaf(Kind::kName, value, "value")});
  return made_node(Kind::kQuery, match, {match, made_node(Kind::kReturn, value, {item})});
}

// Nothing could read a new variable, so one is most likely a slip.
void check_variables_exist(Expressions& expressions, const Syntax& pattern) {
  for (const Syntax& element : pattern.children) {
    const Syntax* name = element.find(Kind::kName);
    if (name != nullptr && !element.has(Kind::kWhere)) {
      expressions.lower(made_leaf(Kind::kVariable, *name, name->text));
    }
  }
}

// shortestPath() is a path or null, and allShortestPaths() a list.
Value shortest_paths(Expressions& expressions, Syntax pattern) {
  const bool wants_all = pattern[0].has(Kind::kAll);
  const std::string name = expressions.lowering().new_hidden_name();
  const Syntax path = made_leaf(Kind::kVariable, pattern, name);
  pattern.children.insert(pattern.children.begin(), made_leaf(Kind::kName, pattern, name));
  const Syntax query = returning(query_of(pattern)[0], path);
  Subquery subquery(expressions, pattern);
  return wants_all ? subquery.all_values(query) : subquery.first_value(query);
}

}  // namespace

Value lower_subquery(Expressions& expressions, const Syntax& node) {
  switch (node.kind) {
    case Kind::kExists:
      return Subquery(expressions, node).exists(node[0]);
    case Kind::kCounted:
      return Subquery(expressions, node).count(node[0]);
    case Kind::kCollected:
      return Subquery(expressions, node).all_values(node[0]);
    case Kind::kValueOf:
      return Subquery(expressions, node).first_value(node[0]);
    case Kind::kPatternMap:
      return Subquery(expressions, node).all_values(returning(node[0], node[1]));
    default:
      if (node[0].has(Kind::kSelector)) return shortest_paths(expressions, node[0]);
      check_variables_exist(expressions, node[0]);
      return Subquery(expressions, node).exists(query_of(node[0]));
  }
}

Value count_matches(Expressions& expressions, const Syntax& test) {
  check_variables_exist(expressions, test[0]);
  return Subquery(expressions, test).count(query_of(test[0]));
}

}  // namespace pg_paths::query::gql
