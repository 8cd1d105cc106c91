#include "api/query/select.h"

#include <utility>

#include "api/query/sql.h"

namespace pg_paths::api::query {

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

void Select::add_item(Later item) {
  const Stage& last = stages_.back();
  stage(!last.order.empty() || !last.page.empty()).from.push_back(std::move(item));
}

void Select::join(const std::string& item, const std::string& columns) {
  add_item([text = "LATERAL " + item + " AS " + lowering_.new_name() + "(" + columns + ")"] {
    return text;
  });
}

Value Select::scan(ElementTable& table) {
  auto columns = std::make_shared<ColumnList>(lowering_);
  add_item([columns, &table, name = lowering_.new_name()] {
    return "(SELECT " + columns->sql() + " FROM " + table.rows->from_item + " AS t) AS " + name;
  });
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
  return moved(value, [&](const Value&) {
    std::string name = lowering_.new_name();
    // One row for each row, so it need not wait for a sort or a limit.
    stages_.back().from.emplace_back([text = "LATERAL (SELECT " + value.sql + " OFFSET 0) AS " +
                                             name + "(" + name + ")"] { return text; });
    return name;
  });
}

void Select::filter(std::string condition) {
  if (condition != "true") {
    stage(!stages_.back().page.empty()).conditions.push_back(std::move(condition));
  }
}

void Select::sort(std::string keys) {
  stage(!stages_.back().page.empty()).order = std::move(keys);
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
}

std::string Select::sql(const std::string& select_list) const {
  std::string text = "SELECT";
  for (const Stage& stage : stages_) {
    std::string columns = stage.columns ? stage.columns->sql() : "*";
    if (&stage == &stages_.back()) columns = select_list;
    text.insert(0, "SELECT " + columns + " FROM (");
    text += ") AS s";
    for (const Later& item : stage.from) text += ", " + item();
    if (!stage.conditions.empty()) text += " WHERE " + sql::all_of(stage.conditions);
    if (!stage.grouping.empty()) text += " GROUP BY " + stage.grouping;
    if (!stage.order.empty()) text += " ORDER BY " + stage.order;
    text += stage.page;
  }
  return text;
}

}  // namespace pg_paths::api::query
