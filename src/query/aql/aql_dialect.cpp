#include "query/aql/aql_dialect.h"

#include "query/aql/aql_arrays.h"
#include "query/aql/aql_clauses.h"
#include "query/aql/aql_functions.h"
#include "query/aql/aql_operators.h"
#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

Value object(Expressions& expressions, const Syntax& node) {
  sql::Fragments fields;
  for (const Syntax& field : node.children) {
    const bool is_shorthand = field.children.size() == 1;
    const Value key = is_shorthand ? expressions.parameters().bind(TEXTOID, field[0].text)
                                   : lower_key(expressions, field[0]);
    fields.push_back(expressions.as_text(key));
    fields.push_back(expressions.json(expressions.lower(field.children.back())));
  }
  return scalar(sql::json_object(fields), JSONBOID);
}

Value choice(Expressions& expressions, const Syntax& node) {
  const Value test = expressions.lower(node[0]);
  const Sql holds = expressions.truth(test);
  Values results{node.children.size() == 3 ? expressions.lower(node[1]) : test};
  results.push_back(expressions.lower(node.children.back()));
  const Value kind = expressions.unify(results);
  return like(kind, sql::when(holds, results[0].sql, results[1].sql));
}

class Aql final : public Dialect {
 public:
  Aql()
      : Dialect({.documents = DocumentStyle::kIds,
                 .arguments_name = "bind_vars",
                 .cost_name = "weight",
                 .to_number = "TO_NUMBER",
                 .allows_unknown_names = true,
                 .has_only_json_types = true}) {}

  Syntax parse(std::string_view query, const lang::Host& host) const override {
    return lang::parse_aql(query, host);
  }

  sql::Select lower_query(Expressions& expressions, const Syntax& query,
                          TupleDesc /*row_type*/) const override {
    return lower_statement(expressions, query);
  }

  std::optional<Value> lower(Expressions& expressions, const Syntax& node) const override {
    switch (node.kind) {
      case Kind::kQuery:
        return lower_subquery(expressions, node);
      case Kind::kObject:
        return object(expressions, node);
      case Kind::kCall:
        return lower_call(expressions, node);
      case Kind::kChoice:
        return choice(expressions, node);
      case Kind::kNot:
        return definite_boolean(sql::negation(expressions.condition(node[0])));
      default:
        return lower_array_operator(expressions, node);
    }
  }

  bool aggregates_rows(const Expressions& /*expressions*/, const Syntax& node) const override {
    return node.kind == Kind::kAggregate || node.kind == Kind::kCountInto;
  }

  Value apply(Expressions& expressions, Kind kind, const Value& left,
              const Value& right) const override {
    return aql::apply(expressions, kind, left, right);
  }

  Sql truth(Expressions& expressions, const Value& value) const override {
    return aql::truth(expressions, value);
  }

  Value as_number(Expressions& expressions, const Value& value) const override {
    if (value.constant && value.is_number()) return scalar(as_decimal(value), NUMERICOID);
    return scalar(value.is_number() ? sql::coalesce({as_decimal(value), "0"})
                                    : sql::own("aql_number", {expressions.json(value)}),
                  NUMERICOID);
  }

  Sql as_text(Expressions& expressions, const Value& value) const override {
    if (value.is(TEXTOID) && value.constant) return value.sql;
    return sql::coalesce({sql::own("aql_string", {expressions.json(value)}), "''"});
  }

  Value as_list(Expressions& expressions, const Value& value) const override {
    return list(sql::own("aql_list", {expressions.json(value)}), {});
  }

  // Its operators take values of any type, and give null where others fail.
  std::optional<Sql> hazard(Expressions& expressions, const Syntax& node) const override {
    const bool has_pattern = node.kind == Kind::kLike || node.kind == Kind::kMatches;
    const bool may_fail = node.kind == Kind::kRange ||
                          (has_pattern && !expressions.lower(node[1]).constant) ||
                          (node.kind == Kind::kCall && !never_fails(node));
    return may_fail ? std::nullopt : std::optional(Sql::truth(false));
  }

  Sql hazard_of_truth(Expressions& /*expressions*/, const Syntax& /*node*/) const override {
    return Sql::truth(false);
  }

  Sql non_numeric_weight(Expressions& /*expressions*/, const Syntax& /*weight*/) const override {
    return sql::null_of(FLOAT8OID);
  }

  Value property_of_other_value(Expressions& /*expressions*/, const Value& /*owner*/,
                                const Syntax& /*name*/) const override {
    return {};
  }

  Sql sort_key(Expressions& expressions, const Value& value, const Syntax& key) const override {
    // The cast keeps "true" from being taken for a column's position.
    return (value.is_typed() ? sql::cast(value.sql, value.type)
                             : sql::own("sort_key", {expressions.json(value)})) +
           (key.has(Kind::kDescending) ? " DESC NULLS LAST" : " NULLS FIRST");
  }
};

}  // namespace

const Dialect& dialect() {
  static const Aql kDialect;
  return kDialect;
}

}  // namespace pg_paths::query::aql
