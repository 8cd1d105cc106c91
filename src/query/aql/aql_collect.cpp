#include "query/aql/aql_collect.h"

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <utility>

#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

bool is_named(const Syntax& call, std::initializer_list<std::string_view> names) {
  return std::any_of(names.begin(), names.end(),
                     [&](std::string_view name) { return equal_in_any_case(name, call[0].text); });
}

class Collector {
 public:
  explicit Collector(Pipeline& pipeline)
      : rows_(pipeline.rows),
        expressions_(pipeline.expressions),
        columns_(std::make_shared<sql::ColumnList>(expressions_.lowering().column_ids())) {}

  void lower(const Syntax& clause) {
    std::vector<std::pair<const Syntax*, Value>> variables;
    sql::Fragments order;
    for (const Syntax& key : clause.children) {
      if (key.kind != Kind::kLet) continue;
      const Value value = to_column(expressions_.as_item(expressions_.lower(key[1])));
      variables.emplace_back(&key[0], value);
      order.push_back(expressions_.sort_key(value, key));
    }
    if (clause.has(Kind::kInto) || clause.has(Kind::kAggregate)) place_ = rows_.number_rows();
    rows_.group(columns_);
    for (const Syntax& part : clause.children) {
      if (part.kind == Kind::kAggregate) variables.emplace_back(&part[0], aggregate(part[1]));
      if (part.kind == Kind::kInto) variables.emplace_back(&part[0], gather(member(part)));
      if (part.kind == Kind::kCountInto) variables.emplace_back(&part[0], count(part));
    }
    if (!order.empty()) rows_.sort(sql::join(order, ", "));
    expressions_.scope().replace({});
    for (auto& [name, value] : variables) expressions_.declare(*name, std::move(value));
  }

 private:
  Value to_column(const Value& value) { return like(value, columns_->add(value.sql)); }

  Value count(const Syntax& node) {
    const Sql all =
        expressions_.lowering().sum_of_counts(node).value_or(sql::builtin("count", {"*"}));
    return to_column(scalar(all, INT8OID));
  }

  // The list of the value in each row of a group.
  Value gather(const Value& value) {
    const Value item = expressions_.as_item(value);
    const Sql stored = expressions_.stored(item);
    return to_column(
        list(sql::own("collect", {place_ ? stored + " ORDER BY " + *place_ : stored}), item));
  }

  // What INTO keeps of a row.
  Value member(const Syntax& into) {
    const Syntax* keep = into.find(Kind::kKeep);
    if (keep == nullptr && into.children.size() > 1) return expressions_.lower(into[1]);
    NamedValues kept = keep == nullptr ? expressions_.scope().own() : NamedValues();
    for (std::size_t i = 0; keep != nullptr && i < keep->children.size(); ++i) {
      kept.push_back({(*keep)[i].text, expressions_.lower((*keep)[i])});
    }
    sql::Fragments fields;
    for (const auto& [name, value] : kept) {
      if (is_hidden_name(name)) continue;
      fields.push_back(expressions_.parameters().bind(TEXTOID, name).sql);
      fields.push_back(expressions_.json(value));
    }
    return scalar(sql::json_object(fields), JSONBOID);
  }

  Value aggregate(const Syntax& call) {
    const bool counts = call.kind == Kind::kCall && is_named(call, {"COUNT", "LENGTH"});
    if (counts && call.children.size() == 1) return count(call);
    if (call.kind != Kind::kCall || call.children.size() != 2 ||
        (!counts &&
         !is_named(call, {"AVERAGE", "AVG", "COUNT_DISTINCT", "COUNT_UNIQUE", "MAX", "MIN", "PUSH",
                          "SORTED_UNIQUE", "STDDEV", "STDDEV_POPULATION", "STDDEV_SAMPLE", "SUM",
                          "UNIQUE", "VARIANCE", "VARIANCE_POPULATION", "VARIANCE_SAMPLE"}))) {
      // One that is not supported at all is refused by its name.
      if (call.kind == Kind::kCall) expressions_.lower(call);
      expressions_.lowering().fail(call, sqlstate::kGroupingError,
                                   "expected an aggregate function of one value",
                                   "Use COUNT, SUM, MIN, MAX, AVERAGE, UNIQUE or the like, and "
                                   "compute with its result in a LET.");
    }
    const Value value = expressions_.lower(call[1]);
    if (counts) return count(call);
    if (const std::optional<Value> native = aggregate_natively(call, value))
      return to_column(*native);
    Value items = gather(value);
    if (is_named(call, {"PUSH"})) return items;

    // Each of the others is also a function of a list.
    const Expressions::Block block(expressions_);
    const std::string name = expressions_.lowering().new_hidden_name();
    expressions_.define(name, items);
    return expressions_.lower(
        made_node(Kind::kCall, call, {call[0], made_leaf(Kind::kVariable, call, name)}));
  }

  // Those that SQL can compute without keeping the values.
  std::optional<Value> aggregate_natively(const Syntax& call, const Value& value) {
    if (is_named(call, {"COUNT_DISTINCT", "COUNT_UNIQUE"})) {
      const Sql json =
          sql::coalesce({value.is_mixed() ? value.sql : expressions_.json(value), "'null'"});
      return scalar(sql::builtin("count", {"DISTINCT " + json}), INT8OID);
    }
    if (is_named(call, {"MIN", "MAX"}) && (value.is_number() || value.is(TEXTOID))) {
      return scalar(sql::builtin(is_named(call, {"MIN"}) ? "min" : "max", {value.sql}), value.type);
    }
    if (!value.is_number() || !is_named(call, {"SUM", "AVERAGE", "AVG"})) return std::nullopt;
    const Sql number = as_decimal(value);
    const Sql result = is_named(call, {"SUM"}) ? sql::coalesce({sql::builtin("sum", {number}), "0"})
                                               : sql::builtin("avg", {number});
    return scalar(sql::builtin("trim_scale", {result}), NUMERICOID);
  }

  sql::Rows& rows_;
  Expressions& expressions_;
  std::shared_ptr<sql::ColumnList> columns_;
  std::optional<Sql> place_;
};

}  // namespace

void lower_collect(Pipeline& pipeline, const Syntax& clause) {
  Collector(pipeline).lower(clause);
}

}  // namespace pg_paths::query::aql
