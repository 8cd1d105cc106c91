#include "query/sql/select.h"

#include <span>
#include <utility>

#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// The planner neither merges such a subquery into the outer one nor pushes conditions into it.
constexpr const char* kFence = " OFFSET 0";

}  // namespace

std::string ColumnList::add(const std::string& expression) {
  for (const Column& column : columns_) {
    if (column.expression == expression) return column.name;
  }
  columns_.push_back({expression, lowering_.new_name()});
  return columns_.back().name;
}

std::string ColumnList::sql() const {
  std::vector<std::string> items;
  items.reserve(columns_.size());
  for (const Column& column : columns_) items.push_back(column.expression + " AS " + column.name);
  return sql::join(items, ", ");
}

Select::Stage& Select::stage(bool is_closed) {
  return is_closed ? stages_.emplace_back() : stages_.back();
}

std::vector<Select::Later>& Select::open_join() {
  Stage& joined = stage(is_ordered_ || !stages_.back().page.empty());
  joined.is_nested = is_ordered_;
  return joined.from;
}

// What is added next sees only the rows that the filters and limits so far let pass.
void Select::finish_filtering() {
  Stage& last = stages_.back();
  std::string order;
  if (std::exchange(is_filtering_, false) && last.page.empty()) {
    last.page = kFence;
    order = std::exchange(last.order, {});  // stays beside a limit that may follow
  }
  if (!last.page.empty()) stages_.emplace_back().order = std::move(order);
}

void Select::join(const std::string& item, const std::string& columns) {
  open_join().emplace_back([text = "LATERAL " + item + " AS " + lowering_.new_name() + "(" +
                                   columns + ")"] { return text; });
}

void Select::search(std::function<std::string(bool is_limited)> item, const std::string& columns) {
  std::vector<Later>& items = open_join();
  items.emplace_back([this, item = std::move(item), position = stages_.size() - 1,
                      alias = lowering_.new_name() + "(" + columns + ")"] {
    return "LATERAL " + item(reaches_limit(position)) + " AS " + alias;
  });
  is_streaming_ = true;
}

void Select::loop(const std::string& function, const std::string& column) {
  finish_filtering();
  join(function, column);
}

Value Select::scan(ElementTable& table) {
  // Sorting again leaves the planner free to hash the table, but needs all the rows.
  const std::optional<std::string> place = is_streaming_ ? std::nullopt : number_rows();
  if (place) is_ordered_ = false;
  auto columns = std::make_shared<ColumnList>(lowering_);
  open_join().emplace_back([columns, &table, name = lowering_.new_name()] {
    return "(SELECT " + columns->sql() + " FROM " + table.rows->from_item + " AS t) AS " + name;
  });
  if (place) sort(*place);
  Value row =
      element(lowering_.is_aql() ? "" : columns->add(table.vertex_reference("t")), {&table});
  row.row = std::make_shared<const Row>(
      Row{"t", {&table}, [columns](const std::string& sql) { return columns->add(sql); }});
  return row;
}

Value Select::compute(const Value& value) {
  const bool is_cheap = value.constant || value.row || value.shape == Shape::kPath ||
                        !value.size.empty() || value.sql.find('(') == std::string::npos;
  if (is_cheap) return value;
  finish_filtering();
  return moved(value, [&](const Value&) {
    std::string name = lowering_.new_name();
    // One row for each row, so it keeps their order.
    stages_.back().from.emplace_back([text = "LATERAL (SELECT " + value.sql + kFence + ") AS " +
                                             name + "(" + name + ")"] { return text; });
    return name;
  });
}

std::optional<std::string> Select::number_rows() {
  if (!is_ordered_) return std::nullopt;
  std::string name = lowering_.new_name();
  stages_.emplace_back().added_column = ", pg_catalog.row_number() OVER () AS " + name;
  stages_.emplace_back();
  return name;
}

void Select::filter(std::string condition) {
  if (condition == "true") return;
  stage(!stages_.back().page.empty()).conditions.push_back(std::move(condition));
  is_filtering_ = true;
}

void Select::sort(std::string keys) {
  stage(!stages_.back().page.empty()).order = std::move(keys);
  is_ordered_ = true;
  is_streaming_ = false;
}

void Select::page(std::string offset_and_limit) {
  stage(!stages_.back().page.empty()).page = std::move(offset_and_limit);
}

void Select::group(std::shared_ptr<const ColumnList> columns, std::size_t key_count) {
  Stage& grouped = stage(!stages_.back().order.empty() || !stages_.back().page.empty());
  grouped.columns = std::move(columns);
  grouped.grouping = key_count == 0 ? "()" : "1";
  for (std::size_t key = 2; key <= key_count; ++key) grouped.grouping += ", " + std::to_string(key);
  stages_.emplace_back();
  is_streaming_ = is_ordered_ = false;
}

bool Select::reaches_limit(std::size_t position) const {
  for (const Stage& later : std::span(stages_).subspan(position)) {
    if (!later.grouping.empty() || !later.order.empty()) return false;
    if (later.page.find("LIMIT") != std::string::npos) return true;
  }
  return false;
}

std::string Select::from_clause(const Stage& stage, const std::string& rows) const {
  std::vector<std::string> items;
  items.reserve(stage.from.size() + 1);
  for (const Later& item : stage.from) items.push_back(item());
  const std::string condition = sql::all_of(stage.conditions);
  if (!stage.is_nested) {
    items.insert(items.begin(), "(" + rows + ") AS s");
    return sql::join(items, ", ") + " WHERE " + condition;
  }
  // A subquery that reads a column of the outer rows has to be run for each of them.
  const std::string marker = lowering_.new_name();
  return "(SELECT *, true AS " + marker + " FROM (" + rows + ") AS s" + kFence +
         ") AS s, LATERAL (SELECT * FROM " + sql::join(items, ", ") + " WHERE " +
         sql::all_of({marker, condition}) + kFence + ") AS j";
}

std::string Select::sql(const std::string& select_list) const {
  std::string text = "SELECT";
  for (const Stage& stage : stages_) {
    std::string columns = stage.columns ? stage.columns->sql() : "*" + stage.added_column;
    if (&stage == &stages_.back()) columns = select_list;
    text = from_clause(stage, text);
    text.insert(0, "SELECT " + columns + " FROM ");
    if (!stage.grouping.empty()) text += " GROUP BY " + stage.grouping;
    if (!stage.order.empty()) text += " ORDER BY " + stage.order;
    text += stage.page;
  }
  return text;
}

}  // namespace pg_paths::query
