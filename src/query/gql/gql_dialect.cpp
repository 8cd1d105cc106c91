#include "query/gql/gql_dialect.h"

#include "query/gql/gql_functions.h"
#include "query/gql/gql_operators.h"
#include "query/gql/labels.h"
#include "query/gql/match.h"
#include "query/gql/output.h"
#include "query/gql/results.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

Value object(Expressions& expressions, const Syntax& node) {
  sql::Fragments fields;
  for (const Syntax& field : node.children) {
    fields.push_back(expressions.lower(field[0]).sql);
    fields.push_back(expressions.json(expressions.lower(field[1])));
  }
  return scalar(sql::json_object(fields), JSONBOID);
}

Value cases(Expressions& expressions, const Syntax& node) {
  std::optional<Value> subject;
  sql::Fragments branches;
  Values results;
  for (const Syntax& part : node.children) {
    if (part.kind == Kind::kWhen) {
      const Sql test =
          subject ? expressions.apply(Kind::kEqual, *subject, expressions.lower(part[0])).sql
                  : expressions.condition(part[0]);
      branches.push_back(" WHEN " + test + " THEN ");
    } else if (part.kind == Kind::kElse) {
      branches.emplace_back(" ELSE ");
    } else {
      subject = expressions.lower(part);
      continue;
    }
    results.push_back(expressions.lower(part.children.back()));
  }
  const Value kind = unify_choices(expressions, results);
  Sql text = "CASE";
  for (std::size_t i = 0; i < results.size(); ++i) text += branches[i] + results[i].sql;
  return like(kind, text + " END");
}

Value quantified(Expressions& expressions, const Syntax& node) {
  const Value source = expressions.as_list(expressions.lower(looped_list(node)));
  const Value tests = expressions.map(source, [&](const Value& item) {
    const Expressions::Block block(expressions);
    expressions.define_item(node, item);
    return boolean(expressions.condition(node.children.back()));
  });
  // Three-valued, as IN is.
  const Sql sought = node.has(Kind::kAll) ? "'false'" : "'true'";
  const Sql found = sql::own("in", {sql::cast(sought, JSONBOID), tests.sql});
  return boolean(node.has(Kind::kAny) ? found : sql::negation(found));
}

class Gql final : public Dialect {
 public:
  Gql()
      : Dialect({.documents = DocumentStyle::kKeys,
                 .arguments_name = "params",
                 .cost_name = "cost",
                 .to_number = "toFloat",
                 .allows_unknown_names = false}) {}

  Syntax parse(std::string_view query, const lang::Host& host) const override {
    return lang::parse_gql(query, host);
  }

  sql::Select lower_query(Expressions& expressions, const Syntax& query,
                          TupleDesc row_type) const override {
    check_clause_count(expressions.lowering(), query);
    Pipeline pipeline(expressions);
    for (Clauses rest(query.children); rest.size() > 1;) {
      const Syntax& clause = rest.front();
      rest = rest.subspan(1);
      if (clause.kind == Kind::kMatch) {
        lower_match(pipeline, clause, rest);
      } else if (clause.kind == Kind::kFor) {
        const std::size_t name = clause[0].kind == Kind::kName ? 0 : 1;
        expressions.declare(clause[name], pipeline.loop(clause[1 - name]));
      } else {
        pipeline.lower_simple_clause(clause);
      }
    }
    return select_output(pipeline, lower_return(pipeline, query.children.back()), row_type);
  }

  std::optional<Value> lower(Expressions& expressions, const Syntax& node) const override {
    switch (node.kind) {
      case Kind::kObject:
        return object(expressions, node);
      case Kind::kCall:
        return lower_call(expressions, node);
      case Kind::kCase:
        return cases(expressions, node);
      case Kind::kQuantified:
        return quantified(expressions, node);
      case Kind::kHasLabels:
        return boolean(has_labels(expressions, expressions.lower(node[0]), node[1][0]));
      case Kind::kIsNull: {
        const Value value = expressions.lower(node[0]);
        return boolean(value.row ? Sql::truth(false) : sql::is_null(value.sql));
      }
      case Kind::kNot:
        return boolean(sql::negation(expressions.condition(node[0])));
      default:
        return std::nullopt;
    }
  }

  Value apply(Expressions& expressions, Kind kind, const Value& left,
              const Value& right) const override {
    return gql::apply(expressions, kind, left, right);
  }

  Sql truth(Expressions& /*expressions*/, const Value& value) const override {
    if (value.is(BOOLOID)) return value.sql;
    if (!value.is_dynamic()) fail_type("a boolean", value);
    return sql::cast(value.sql, BOOLOID);
  }

  Value as_number(Expressions& /*expressions*/, const Value& value) const override {
    if (value.is_number()) return value;
    if (!value.is_dynamic()) fail_type("a number", value);
    return scalar(sql::cast(value.sql, NUMERICOID), NUMERICOID);
  }

  Sql as_text(Expressions& /*expressions*/, const Value& value) const override {
    if (value.shape != Shape::kScalar) fail_type("a string", value);
    if (value.is(TEXTOID)) return value.sql;
    return value.is(JSONBOID) ? sql::own("text", {value.sql}) : sql::cast(value.sql, TEXTOID);
  }

  Value as_list(Expressions& expressions, const Value& value) const override {
    if (!value.is_dynamic()) fail_type("a list", value);
    return list(sql::own("list", {expressions.json(value)}), {});
  }

  Sql odd_weight(Expressions& expressions, const Syntax& weight) const override {
    expressions.lowering().fail(weight, sqlstate::kDatatypeMismatch, "cost is not a number",
                                "Convert a string with toFloat().");
  }

  Value odd_property(Expressions& expressions, const Value& owner,
                     const Syntax& name) const override {
    if (owner.shape == Shape::kPath) {
      expressions.lowering().fail_unknown(name, sqlstate::kUndefinedColumn, "property",
                                          {"vertices", "edges", traits().cost_name});
    }
    if (!owner.is_group) fail_type("a vertex, an edge or a map", owner);
    return expressions.map(owner,
                           [&](const Value& item) { return expressions.property(item, name); });
  }

  Sql sort_key(Expressions& expressions, const Value& value, const Syntax& key) const override {
    std::string direction = key.has(Kind::kDescending) ? " DESC" : "";
    if (key.has(Kind::kNullsFirst)) direction += " NULLS FIRST";
    if (key.has(Kind::kNullsLast)) direction += " NULLS LAST";
    // The cast keeps "true" from being taken for a column's position.
    if (value.is_typed()) return sql::cast(value.sql, value.type) + direction;
    return sql::own("sort_key", {expressions.json(value)}) + direction;
  }
};

}  // namespace

const Dialect& dialect() {
  static const Gql kDialect;
  return kDialect;
}

}  // namespace pg_paths::query::gql
