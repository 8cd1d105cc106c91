#include "query/gql/gql_dialect.h"

#include "query/gql/aggregates.h"
#include "query/gql/folds.h"
#include "query/gql/gql_clauses.h"
#include "query/gql/gql_expressions.h"
#include "query/gql/gql_hazards.h"
#include "query/gql/gql_operators.h"
#include "query/gql/output.h"
#include "query/gql/semantics.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

class Gql final : public Dialect {
 public:
  explicit Gql(lang::Language language) : Gql(language, language == lang::Language::kCypher) {}

  const Semantics& semantics() const { return semantics_; }

  Syntax parse(std::string_view query, const lang::Host& host) const override {
    return language_ == lang::Language::kCypher ? lang::parse_cypher(query, host)
                                                : lang::parse_gql(query, host);
  }

  sql::Select lower_query(Expressions& expressions, const Syntax& query,
                          TupleDesc row_type) const override {
    Pipeline pipeline(expressions);
    const NamedValues columns = lower_clauses(pipeline, query);
    return select_output(pipeline, columns, row_type);
  }

  std::optional<Value> lower(Expressions& expressions, const Syntax& node) const override {
    return lower_own_expression(expressions, node);
  }

  bool aggregates_rows(const Expressions& expressions, const Syntax& node) const override {
    return is_aggregate_of_rows(expressions, node);
  }

  Value apply(Expressions& expressions, Kind kind, const Value& left,
              const Value& right) const override {
    return gql::apply(expressions, kind, left, right);
  }

  Sql truth(Expressions& /*expressions*/, const Value& value) const override {
    if (value.is(BOOLOID)) return value.sql;
    return sql::cast(expected(value, "a boolean"), BOOLOID);
  }

  Value as_number(Expressions& /*expressions*/, const Value& value) const override {
    if (value.is_number()) return value;
    return scalar(sql::cast(expected(value, "a number"), NUMERICOID), NUMERICOID);
  }

  Sql as_text(Expressions& /*expressions*/, const Value& value) const override {
    if (value.shape != Shape::kScalar) fail_type("a string", value);
    if (value.is(TEXTOID)) return value.sql;
    return value.is(JSONBOID) ? sql::own("text", {value.sql}) : sql::cast(value.sql, TEXTOID);
  }

  Value as_list(Expressions& /*expressions*/, const Value& value) const override {
    if (!value.is_dynamic()) fail_type("a list", value);
    return list(sql::own("list", {sql::cast(value.sql, JSONBOID)}), {});
  }

  std::optional<Sql> hazard(Expressions& expressions, const Syntax& node) const override {
    return hazard_of(expressions, node);
  }

  Sql hazard_of_truth(Expressions& expressions, const Syntax& node) const override {
    return hazard_of_condition(expressions, node);
  }

  Sql filter(Expressions& expressions, const Syntax& condition) const override {
    return lower_filter(expressions, condition);
  }

  // A whole float keeps its point, so that it stays a float inside a list or map.
  Sql to_json(const Value& value) const override {
    return semantics_.has_binary_floats && value.is(FLOAT8OID) ? sql::own("float", {value.sql})
                                                               : Dialect::to_json(value);
  }

  Sql non_numeric_weight(Expressions& expressions, const Syntax& weight) const override {
    expressions.lowering().fail(weight, sqlstate::kDatatypeMismatch, "cost is not a number",
                                "Convert a string with toFloat(), and any other value with CASE.");
  }

  Value property_of_other_value(Expressions& expressions, const Value& owner,
                                const Syntax& name) const override {
    if (is_temporal(owner)) return temporal_component(expressions, owner, name);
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
    if (value.shape == Shape::kElement && semantics_.sorts_elements_by_id &&
        !value.tables.empty()) {
      return sort_key(expressions, expressions.property(value, "_id"), key) + ", " +
             expressions.reference(value) + direction;
    }
    return sql::own("order_key", {expressions.json(value)}) + direction;
  }

 private:
  Gql(lang::Language language, bool as_cypher)
      : Dialect({.documents = DocumentStyle::kKeys,
                 .arguments_name = "params",
                 .cost_name = "cost",
                 .to_number = "toFloat",
                 .allows_unknown_names = as_cypher,
                 .keeps_integers = as_cypher,
                 .has_unique_ids = as_cypher}),
        language_(language),
        semantics_{.sums_nothing_to_zero = as_cypher,
                   .keeps_patterns_apart = as_cypher,
                   .has_binary_floats = as_cypher,
                   .allows_empty_bounds = as_cypher,
                   .hides_added_properties = as_cypher,
                   .rejects_wrong_types = as_cypher,
                   .isolates_calls = as_cypher,
                   .keeps_dates = as_cypher,
                   .keeps_days_apart = as_cypher,
                   .bounds_bfs_by_distance = as_cypher,
                   .uses_cypher_functions = as_cypher,
                   .sorts_elements_by_id = as_cypher,
                   .unwinds_any_value = as_cypher,
                   .totals_durations = as_cypher} {}

  lang::Language language_;
  Semantics semantics_;
};

}  // namespace

const Dialect& dialect() {
  static const Gql kDialect(lang::Language::kGql);
  return kDialect;
}

const Dialect& cypher_dialect() {
  static const Gql kDialect(lang::Language::kCypher);
  return kDialect;
}

const Semantics& semantics(const Expressions& expressions) {
  return static_cast<const Gql&>(expressions.dialect()).semantics();
}

}  // namespace pg_paths::query::gql
