#include "query/sql/rows.h"

#include <algorithm>
#include <utility>

#include "base/error.h"

namespace pg_paths::query::sql {
namespace {

// Well below the server's limit on a select list.
constexpr std::size_t kMaxColumns = 1500;
// Parts of planning take time that grows with the cube of this, and look for no cancel.
constexpr std::size_t kMaxJoins = 500;

std::vector<Fragment> as_fragments(const std::vector<ColumnId>& columns) {
  std::vector<Fragment> fragments(columns.size());
  std::transform(columns.begin(), columns.end(), fragments.begin(), Fragment::column);
  return fragments;
}

bool reads(const Fragment& expression, const std::vector<Definition>& definitions) {
  return std::any_of(expression.inputs().begin(), expression.inputs().end(),
                     [&](const auto& input) {
                       return input.subquery || input.column >= definitions.front().column;
                     });
}

}  // namespace

ColumnId ColumnList::define(const Fragment& expression) {
  for (const Definition& known : definitions_) {
    if (known.expression == expression && !expression.is_volatile()) return known.column;
  }
  if (definitions_.size() == kMaxColumns) fail_too_large();
  return definitions_.emplace_back(Definition{ids_.next(), expression}).column;
}

Fragment ColumnList::add_aggregate(const Fragment& call) {
  const ColumnId column = define(call);
  for (Definition& known : definitions_) known.is_aggregate |= known.column == column;
  return Fragment::column(column);
}

void Rows::apply(Operation operation, bool is_volatile) {
  is_volatile |= tree_ && tree_->is_volatile;
  std::size_t joins = tree_ ? tree_->join_count : 0;
  if (const auto* joined = std::get_if<Joined>(&operation))
    joins += std::max<std::size_t>(1, joined->right->join_count);
  if (joins > kMaxJoins) {
    throw Error(sqlstate::kProgramLimitExceeded, "query has too many patterns and loops",
                "The limit is " + std::to_string(kMaxJoins) + ".");
  }
  tree_ = std::make_shared<const Tree>(Tree{tree_, std::move(operation), is_volatile, joins});
}

std::vector<ColumnId> Rows::new_columns(std::size_t count) {
  std::vector<ColumnId> columns(count);
  for (ColumnId& column : columns) column = ids_->next();
  return columns;
}

Fragment Rows::only(Fragment output) const {
  return Fragment::subquery(select({std::move(output)}));
}

Fragment Rows::array(Fragment output) const {
  return "ARRAY" + only(std::move(output));
}

Fragment Rows::exists() const {
  return "EXISTS " + Fragment::subquery({tree_, {}, true});
}

void Rows::finish_filtering() {
  if (std::exchange(is_filtering_, false)) apply(Fenced{});
}

void Rows::join_source(Operation source) {
  apply(Joined{std::make_shared<const Tree>(Tree{nullptr, std::move(source)}), false, is_ordered_});
}

void Rows::join(const Rows& right) {
  if (!right.tree_) return;
  apply(Joined{right.tree_, false, is_ordered_}, right.tree_->is_volatile);
  is_streaming_ |= right.is_streaming_;
  is_ordered_ |= right.is_ordered_;
  is_filtering_ |= right.is_filtering_;
}

void Rows::join_optional(const Rows& right) {
  if (!right.tree_) return;
  apply(Joined{right.tree_, true, is_ordered_}, right.tree_->is_volatile);
  is_streaming_ |= right.is_streaming_;
}

void Rows::search(SearchRows paths) {
  join_source(std::move(paths));
  is_streaming_ = true;
}

std::shared_ptr<ColumnList> Rows::scan(std::string from_item) {
  // Sorting again leaves the planner free to hash the table, but needs all the rows.
  const std::optional<Fragment> place = is_streaming_ ? std::nullopt : number_rows();
  if (place) is_ordered_ = false;
  auto columns = std::make_shared<ColumnList>(*ids_);
  join_source(TableRows{std::move(from_item), columns});
  if (place) sort(*place);
  return columns;
}

std::vector<Fragment> Rows::call(Fragment function, std::size_t column_count) {
  finish_filtering();
  const std::vector<ColumnId> columns = new_columns(column_count);
  join_source(FunctionRows{std::move(function), columns});
  return as_fragments(columns);
}

std::vector<Fragment> Rows::unite(std::vector<Select> branches) {
  const std::vector<ColumnId> columns = new_columns(branches.front().outputs.size());
  join_source(UnionAll{std::move(branches), columns});
  return as_fragments(columns);
}

Fragment Rows::compute(Fragment expression) {
  if (expression.is_volatile()) return project(std::move(expression));
  finish_filtering();
  const ColumnId column = ids_->next();
  apply(Computed{{column, std::move(expression)}});
  return Fragment::column(column);
}

Fragment Rows::project(Fragment expression) {
  const ColumnId column = ids_->next();
  const bool is_volatile = expression.is_volatile();
  Projected projected;
  const auto* last = tree_ ? std::get_if<Projected>(&tree_->operation) : nullptr;
  if (last != nullptr && !reads(expression, last->definitions)) {
    projected = *last;
    tree_ = TreePtr(tree_->input);
  }
  projected.definitions.push_back({column, std::move(expression)});
  apply(std::move(projected), is_volatile);
  is_filtering_ = false;
  return Fragment::column(column);
}

Fragment Rows::aggregate(Fragment value, const std::function<Fragment(const Fragment&)>& call) {
  // An aggregate that named no column of its own query would belong to the outer one.
  const Fragment own = project(std::move(value));
  const auto columns = std::make_shared<ColumnList>(*ids_);
  group(columns);
  return columns->add(call(own));
}

std::optional<Fragment> Rows::number_rows() {
  if (!is_ordered_) return std::nullopt;
  return project("pg_catalog.row_number() OVER ()");
}

void Rows::filter(Fragment condition) {
  if (condition.is_true()) return;
  const bool is_volatile = condition.is_volatile();
  apply(Filtered{std::move(condition)}, is_volatile);
  is_filtering_ = true;
}

void Rows::sort(Fragment keys) {
  apply(Sorted{std::move(keys)});
  is_ordered_ = true;
  is_streaming_ = false;
}

void Rows::page(Paged page) {
  apply(std::move(page));
}

void Rows::skip_repeats(const ColumnList& columns) {
  UnionAll firsts{{select({})}, {}, true};
  for (const Definition& definition : columns.definitions()) {
    firsts.branches[0].outputs.push_back(definition.expression);
    firsts.columns.push_back(definition.column);
  }
  tree_ = nullptr;
  const bool was_ordered = std::exchange(is_ordered_, false);
  join_source(std::move(firsts));
  is_ordered_ = was_ordered;
}

void Rows::group(ColumnListPtr columns) {
  const std::size_t key_count = columns->definitions().size();
  apply(Grouped{std::move(columns), key_count});
  is_streaming_ = is_ordered_ = false;
}

}  // namespace pg_paths::query::sql
