#include "query/gql/results.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "query/bind/draws.h"
#include "query/gql/aggregates.h"
#include "query/gql/identity.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr std::size_t kMaxColumns = 1000;

struct Item {
  std::string name;
  Syntax variable;           // stands for the expression of one that `*` brought in
  const Syntax* expression;  // null for such a one
  Value value{};

  const Syntax& syntax() const { return expression != nullptr ? *expression : variable; }
};
using Items = std::vector<Item>;

bool is_same_expression(const Syntax& left, const Syntax& right) {
  return left.kind == right.kind && left.text == right.text &&
         std::equal(left.children.begin(), left.children.end(), right.children.begin(),
                    right.children.end(), is_same_expression);
}

bool has_aggregate(const Expressions& expressions, const Syntax& node) {
  if (node.kind == Kind::kQuery) return false;
  return is_aggregate_of_rows(expressions, node) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [&](const Syntax& child) { return has_aggregate(expressions, child); });
}

Items list_items(Expressions& expressions, const Syntax& clause) {
  const Lowering& lowering = expressions.lowering();
  Items items;
  if (const Syntax* star = clause.find(Kind::kStar)) {
    for (const NamedValue& known : expressions.scope().visible()) {
      items.push_back({known.name, made_leaf(Kind::kVariable, *star, known.name), nullptr});
    }
  }
  const std::size_t starred = items.size();
  for (const Syntax& child : clause.children) {
    if (child.kind != Kind::kItem) continue;
    if (items.size() >= kMaxColumns) {
      lowering.fail(child, sqlstate::kProgramLimitExceeded, "query returns too many columns",
                    "The limit is " + std::to_string(kMaxColumns) + ".");
    }
    const Syntax& expression = child[0];
    const bool is_named = child.children.size() > 1 || expression.kind == Kind::kVariable;
    if (!is_named && expression.kind != Kind::kMapProjection && clause.kind == Kind::kProjection) {
      lowering.fail(child, sqlstate::kSyntaxError, "syntax error: expected AS and a name in WITH");
    }
    const Item item{is_named ? child.children.back().text
                    : expression.kind == Kind::kMapProjection
                        ? expression[0].text
                        : std::string(lowering.text_of(expression)),
                    {},
                    &expression};
    const auto same = std::find_if(items.begin(), items.end(),
                                   [&](const Item& other) { return other.name == item.name; });
    if (same == items.end()) {
      items.push_back(item);
    } else if (clause.kind == Kind::kProjection && same->expression == nullptr && starred > 0) {
      *same = item;
    } else {
      lowering.fail(child, sqlstate::kDuplicateColumn,
                    "column " + in_quotes(item.name) + " is returned twice",
                    "Give one of them another name with AS.");
    }
  }
  return items;
}

// ORDER BY, SKIP, LIMIT and WHERE see the columns, and behind them whatever `expressions` has.
NamedValues finish(Expressions& expressions, sql::Rows& rows, const Syntax& clause, Items& items) {
  std::vector<std::string> read;
  for (const Syntax& part : clause.children) {
    if (part.kind != Kind::kOrder && part.kind != Kind::kWhere) continue;
    for (std::string& name : free_variables(part)) read.push_back(std::move(name));
  }
  NamedValues columns;
  for (Item& item : items) {
    // The others are computed only for the rows that a limit lets pass.
    const bool is_read = std::find(read.begin(), read.end(), item.name) != read.end();
    if (item.value.sql.is_volatile() ||
        (is_read && (clause.kind == Kind::kProjection || has_subquery(item.syntax())) &&
         !is_cheap(item.value))) {
      item.value = materialized(rows, item.value);
    }
    columns.push_back({item.name, item.value});
  }
  for (const Item& item : items) expressions.define(item.name, item.value);

  Pipeline pipeline(expressions);
  pipeline.rows = rows;
  for (const Syntax& part : clause.children) {
    if (part.kind == Kind::kOrder || part.kind == Kind::kWhere) pipeline.lower_simple_clause(part);
    if (part.kind == Kind::kPage) lower_page(pipeline, part);
  }
  rows = pipeline.rows;
  return columns;
}

// Only several kinds of step, or several searches, can give one path different costs.
bool has_one_cost_for_each_path(const Plan& plan) {
  std::size_t rules = 0;
  bool has_costs = false;
  for (const SearchPlan& search : plan.searches) {
    rules += search.graphs.rules.size();
    for (const store::Rules& own : search.graphs.rules) has_costs |= own.weight_name == "cost";
  }
  return !has_costs || (rules == 1 && plan.searches.front().arguments.empty());
}

// An aggregate has one value for all the items, which is never what is meant.
void refuse_aggregates_in_loops(const Expressions& expressions, const Syntax& node) {
  if (node.kind == Kind::kQuery) return;
  const bool is_fold = node.kind == Kind::kReduce || node.kind == Kind::kAllReduce;
  const bool is_loop = node.kind == Kind::kMap || node.kind == Kind::kQuantified;
  const Syntax* items = is_fold ? &node[3] : is_loop ? &looped_list(node) : nullptr;
  for (const Syntax& child : node.children) {
    if (items != nullptr && &child > items && has_aggregate(expressions, child)) {
      expressions.lowering().fail(
          child, sqlstate::kGroupingError, "an aggregate is not allowed in a loop over a list",
          "Compute it in a WITH before, and use the name that AS gives it there.");
    }
    refuse_aggregates_in_loops(expressions, child);
  }
}

// Lowers expressions about groups of rows.
class Grouping {
 public:
  explicit Grouping(Pipeline& pipeline)
      : pipeline_(pipeline),
        rows_(pipeline.expressions),
        columns_(std::make_shared<sql::ColumnList>(rows_.lowering().column_ids())),
        groups_(rows_.lowering(), rows_.parameters()) {
    // What is the same in all rows needs no grouping.
    const NamedValues& own = rows_.scope().own();
    for (const auto& [name, value] : rows_.scope().visible()) {
      const auto has_name = [&name = name](const NamedValue& known) { return known.name == name; };
      if (value.constant || std::none_of(own.begin(), own.end(), has_name)) {
        groups_.define(name, value);
      }
    }
    groups_.intercept([this](const Syntax& node) { return lower_specially(node); });
  }

  Expressions& expressions() { return groups_; }

  Value add_key(const Syntax& expression) {
    const Value value = rows_.lower(expression);
    Value key = to_columns(rows_.as_item(value));
    key.is_group = value.is_group;
    if (value.is_null()) key = value;
    if (expression.kind == Kind::kVariable) groups_.define(expression.text, key);
    if (!free_variables(expression).empty()) keys_.emplace_back(&expression, key);
    return key;
  }

  // After the last key. Groups come in the order of their first rows.
  void group(bool aggregates) {
    if (aggregates && !rows_.scope().is_outermost())
      row_columns_.marker = pipeline_.rows.project(Sql::truth(true));
    const std::optional<Sql>& place = row_columns_.place = pipeline_.rows.number_rows();
    const bool has_keys = !columns_->definitions().empty();
    pipeline_.rows.group(columns_);
    if (place && has_keys) pipeline_.rows.sort(columns_->add(sql::builtin("min", {*place})));
  }

  // In the place of group(), where only the first few groups are read. False if it cannot be.
  bool skip_repeats() {
    if (!can_hash_ || columns_->definitions().empty() || !pipeline_.rows.is_streaming())
      return false;
    pipeline_.rows.skip_repeats(*columns_);
    return true;
  }

 private:
  Value to_columns(const Value& value) {
    // So that a LIMIT can still stop the search.
    const bool is_plain_path =
        value.shape == Shape::kPath && has_one_cost_for_each_path(rows_.lowering().plan());
    if (has_own_identity(rows_, value) && !is_plain_path) {
      can_hash_ = false;
      return add_group_key(rows_, *columns_, value);
    }
    return moved(value, [&](const Value& part) {
      can_hash_ &= sql::can_hash(part.type);
      return columns_->add(part.sql);
    });
  }

  // Whether a loop or a subquery inside the expression has given one of its variables a new
  // meaning.
  bool is_shadowed(const Syntax& node) const {
    const std::vector<std::string> names = free_variables(node);
    return std::any_of(names.begin(), names.end(), [&](const std::string& name) {
      return groups_.find(name) != outermost_->find(name);
    });
  }

  std::optional<Value> lower_specially(const Syntax& node) {
    const bool is_variable = node.kind == Kind::kVariable;
    if (is_variable && groups_.find(node.text) != nullptr) return std::nullopt;
    if (is_aggregate_of_rows(rows_, node) && is_aggregate_of_rows(groups_, node)) {
      const Value result = aggregate_rows(rows_, node, row_columns_);
      return like(result, columns_->add(result.sql));
    }
    for (const auto& [expression, key] : keys_) {
      if (is_same_expression(*expression, node) && !is_shadowed(node)) return key;
    }
    // A pattern would take a variable that it cannot see for a new one.
    const auto has_pattern = [](const Syntax& child) {
      return child.kind == Kind::kQuery || child.kind == Kind::kMatch ||
             child.kind == Kind::kPattern;
    };
    if (!is_variable && std::none_of(node.children.begin(), node.children.end(), has_pattern))
      return std::nullopt;
    for (const std::string& name : free_variables(node)) {
      if (groups_.find(name) != nullptr || rows_.find(name) == nullptr) continue;
      rows_.lowering().fail(
          node, sqlstate::kGroupingError,
          "variable " + in_quotes(name) + " has no single value in a group of rows",
          "Use it in an aggregate, or make it a key: a column of its own, and listed in any GROUP "
          "BY.");
    }
    return std::nullopt;
  }

  Pipeline& pipeline_;
  Expressions& rows_;
  std::shared_ptr<sql::ColumnList> columns_;
  Expressions groups_;
  const Variables* outermost_ = &groups_.scope();
  std::vector<std::pair<const Syntax*, Value>> keys_;
  RowColumns row_columns_;
  bool can_hash_ = true;
};

// Without GROUP BY, the items that have no aggregate are the keys.
NamedValues group_implicitly(Pipeline& pipeline, const Syntax& clause, Items& items) {
  Grouping grouping(pipeline);
  std::vector<Item*> aggregating;
  for (Item& item : items) {
    if (has_aggregate(pipeline.expressions, item.syntax())) {
      aggregating.push_back(&item);
    } else {
      item.value = grouping.add_key(item.syntax());
    }
  }
  const bool may_aggregate = !aggregating.empty() || clause.has(Kind::kOrder);
  const Syntax* page = clause.find(Kind::kPage);
  const bool stops_early = !may_aggregate && page != nullptr && page->has(Kind::kLimit);
  if (!stops_early || !grouping.skip_repeats()) grouping.group(may_aggregate);
  for (Item* item : aggregating) item->value = grouping.expressions().lower(item->syntax());
  return finish(grouping.expressions(), pipeline.rows, clause, items);
}

NamedValues group_by(Pipeline& pipeline, const Syntax& clause, const Syntax& keys, Items& items) {
  Grouping grouping(pipeline);
  for (const Syntax& key : keys.children) {
    const auto named = std::find_if(items.begin(), items.end(), [&](const Item& item) {
      return key.kind == Kind::kVariable && item.name == key.text;
    });
    grouping.add_key(named != items.end() ? named->syntax() : key);
  }
  grouping.group(true);
  for (Item& item : items) item.value = grouping.expressions().lower(item.syntax());
  if (clause.has(Kind::kDistinct)) {
    const auto columns =
        std::make_shared<sql::ColumnList>(pipeline.expressions.lowering().column_ids());
    for (Item& item : items) {
      if (item.value.is_null()) continue;
      item.value = add_group_key(grouping.expressions(), *columns, item.value);
    }
    pipeline.rows.group(columns);
    Expressions distinct(pipeline.expressions.lowering(), pipeline.expressions.parameters());
    return finish(distinct, pipeline.rows, clause, items);
  }
  return finish(grouping.expressions(), pipeline.rows, clause, items);
}

NamedValues project_items(Pipeline& pipeline, const Syntax& clause) {
  Expressions& expressions = pipeline.expressions;
  Items items = list_items(expressions, clause);
  for (const Item& item : items) refuse_aggregates_in_loops(expressions, item.syntax());
  if (const Syntax* keys = clause.find(Kind::kGroupBy)) {
    return group_by(pipeline, clause, *keys, items);
  }
  const auto aggregates = [&](const Item& item) {
    return has_aggregate(expressions, item.syntax());
  };
  const bool is_distinct_already = expressions.lowering().distinct_by_search().erase(&clause) > 0;
  if ((clause.has(Kind::kDistinct) && !items.empty() && !is_distinct_already) ||
      std::any_of(items.begin(), items.end(), aggregates)) {
    return group_implicitly(pipeline, clause, items);
  }
  for (Item& item : items) item.value = expressions.lower(item.syntax());
  const Expressions::Block block(expressions);
  return finish(expressions, pipeline.rows, clause, items);
}

}  // namespace

NamedValues lower_projection(Pipeline& pipeline, const Syntax& clause) {
  NamedValues columns;
  with_draws(pipeline, clause, [&] { columns = project_items(pipeline, clause); });
  return columns;
}

void pass_on(Pipeline& pipeline, NamedValues columns) {
  for (auto& [name, value] : columns) {
    if (!is_cheap(value)) value = materialized(pipeline.rows, value);
  }
  pipeline.expressions.scope().replace(std::move(columns));
}

Value materialized(sql::Rows& rows, const Value& value) {
  if (value.is_null()) return value;
  Value column = like(value, rows.project(value.sql));
  column.is_group = value.is_group;
  return column;
}

void lower_page(Pipeline& pipeline, const Syntax& page) {
  Expressions& expressions = pipeline.expressions;
  sql::Paged paged;
  for (const Syntax& bound : page.children) {
    const Value value = expressions.unmixed(expressions.lower(bound[0]));
    const bool is_computed = !value.constant && (value.is_integer() || value.is(JSONBOID)) &&
                             free_variables(bound).empty();
    // A constant is not a parameter here, since the best plan depends on it.
    (bound.kind == Kind::kLimit ? paged.limit : paged.offset) =
        is_computed ? sql::cast(expressions.as_number(value).sql, INT8OID)
                    : std::to_string(page_bound(expressions, bound));
  }
  pipeline.rows.page(std::move(paged));
}

}  // namespace pg_paths::query::gql
