#include "query/gql/results.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "query/gql/aggregates.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr std::size_t kMaxColumns = 1000;

struct Item {
  std::string name;
  std::string text;
  const Syntax* aggregating;  // null for one that has its value already
  Value value;
};

bool has_aggregate(const Expressions& expressions, const Syntax& node) {
  return is_aggregate_of_rows(expressions, node) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [&](const Syntax& child) { return has_aggregate(expressions, child); });
}

std::vector<Item> list_items(Expressions& expressions, const Syntax& clause) {
  const Lowering& lowering = expressions.lowering();
  std::vector<Item> items;
  if (clause.has(Kind::kStar)) {
    for (const auto& [name, value] : expressions.scope().visible()) {
      items.push_back({name, name, nullptr, value});
    }
  }
  for (const Syntax& child : clause.children) {
    if (child.kind != Kind::kItem) continue;
    if (items.size() == kMaxColumns) {
      lowering.fail(child, sqlstate::kProgramLimitExceeded, "query returns too many columns",
                    "The limit is " + std::to_string(kMaxColumns) + ".");
    }
    const Syntax& expression = child[0];
    Item item{{}, std::string(lowering.text_of(expression)), nullptr, {}};
    item.name = expression.kind == Kind::kVariable ? expression.text : item.text;
    if (child.children.size() > 1) item.name = child[1].text;
    const auto has_name = [&](const Item& other) { return other.name == item.name; };
    if (std::any_of(items.begin(), items.end(), has_name)) {
      lowering.fail(child, sqlstate::kDuplicateColumn,
                    "column " + in_quotes(item.name) + " is returned twice",
                    "Give one of them another name with AS.");
    }
    if (has_aggregate(expressions, expression)) {
      item.aggregating = &expression;
    } else {
      item.value = expressions.lower(expression);
    }
    items.push_back(std::move(item));
  }
  return items;
}

NamedValues sort_and_page(Expressions& expressions, sql::Rows& rows, const Syntax& clause,
                          const std::vector<Item>& items) {
  NamedValues columns;
  for (const Item& item : items) {
    expressions.define(item.name, item.value);
    columns.push_back({item.name, item.value});
  }
  Pipeline ordered(expressions);
  ordered.rows = rows;
  for (const Syntax& part : clause.children) {
    if (part.kind == Kind::kOrder || part.kind == Kind::kPage) ordered.lower_simple_clause(part);
  }
  rows = ordered.rows;
  return columns;
}

// The items without an aggregate are the keys.
NamedValues group(Pipeline& pipeline, const Syntax& clause, std::vector<Item>& items) {
  Expressions& rows = pipeline.expressions;
  Lowering& lowering = rows.lowering();
  const auto columns = std::make_shared<sql::ColumnList>(lowering.column_ids());
  const auto to_column = [&](const Value& part) { return columns->add(part.sql); };
  for (Item& item : items) {
    if (item.aggregating != nullptr) continue;
    if (item.value.is_null()) item.value = scalar(rows.json(item.value), JSONBOID);
    item.value = moved(item.value, to_column);
  }
  const std::optional<Sql> place = pipeline.rows.number_rows();
  pipeline.rows.group(columns);
  if (place && !columns->definitions().empty())
    pipeline.rows.sort(columns->add(sql::builtin("min", {*place})));

  Expressions groups(lowering, rows.parameters());
  groups.intercept([&](const Syntax& node) -> std::optional<Value> {
    const bool is_variable = node.kind == Kind::kVariable;
    if (is_variable && groups.find(node.text) != nullptr) return std::nullopt;
    if (is_aggregate_of_rows(rows, node))
      return moved(aggregate_rows(rows, node, place), to_column);
    for (const Item& item : items) {
      if (item.aggregating == nullptr && item.text == lowering.text_of(node) &&
          !free_variables(node).empty()) {
        return item.value;
      }
    }
    const Value* outer = is_variable ? rows.find(node.text) : nullptr;
    if (outer == nullptr) return std::nullopt;
    if (outer->constant) return *outer;
    lowering.fail(node, sqlstate::kGroupingError,
                  "variable " + in_quotes(node.text) + " has no single value in a group of rows",
                  "Return it as a column of its own, or use it in an aggregate.");
  });
  for (Item& item : items) {
    if (item.aggregating != nullptr) item.value = groups.lower(*item.aggregating);
  }
  return sort_and_page(groups, pipeline.rows, clause, items);
}

}  // namespace

NamedValues lower_return(Pipeline& pipeline, const Syntax& clause) {
  std::vector<Item> items = list_items(pipeline.expressions, clause);
  const auto aggregates = [](const Item& item) { return item.aggregating != nullptr; };
  if (clause.has(Kind::kDistinct) || std::any_of(items.begin(), items.end(), aggregates)) {
    return group(pipeline, clause, items);
  }
  return sort_and_page(pipeline.expressions, pipeline.rows, clause, items);
}

}  // namespace pg_paths::query::gql
