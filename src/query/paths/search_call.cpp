#include "query/paths/search_call.h"

namespace pg_paths::query {
namespace {

Sql result_field(const char* name) {
  return std::string("(") + sql::kSearchAlias + ")." + name;
}

}  // namespace

SearchCall::SearchCall(Lowering& lowering, const GraphTables& graph)
    : plan_(lowering.plan().searches.emplace_back()),
      number_(lowering.plan().searches.size() - 1),
      columns_(std::make_shared<sql::ColumnList>(lowering.column_ids())) {
  plan_.graph = &graph;
  plan_.graphs.schema = graph.schema;
  plan_.source.column = columns_->define(result_field("source"));
  plan_.target.column = columns_->define(result_field("target"));
  plan_.hops.column = columns_->define(result_field("hops"));
  plan_.cost.column = columns_->define(result_field("cost"));
  plan_.vertices.column = columns_->define(result_field("vertices"));
  plan_.edges.column = columns_->define(result_field("edges"));
}

void SearchCall::add_argument(const Value& value, std::size_t parameter) {
  plan_.arguments.push_back({pass(value.sql), plan_.graphs.rules.size(), parameter});
}

std::size_t SearchCall::pass(const Sql& value) {
  arguments_.push_back(sql::cast(value, TEXTOID));
  return plan_.argument_count++;
}

Sql SearchCall::add_variable(search::Pattern::Element element, bool is_edge) {
  const std::size_t number = plan_.variables.size();
  const auto end_of = [&](std::size_t variable) {
    return result_field("bound_ends") + "[" + std::to_string(variable + 1) + "]";
  };
  const Sql first = number == 0 ? "1" : sql::infix(end_of(number - 1), "+", "1");
  const Sql slice = result_field("bound") + "[" + first + ":" + end_of(number) + "]";
  plan_.variables.push_back({element, is_edge, {columns_->define(slice)}});
  return plan_.variables.back().references.value();
}

Value SearchCall::path(bool shows_cost) const {
  return query::path(
      list(sql::builtin("to_jsonb", {plan_.vertices.value()}), element({}, plan_.graph->vertices)),
      list(sql::builtin("to_jsonb", {plan_.edges.value()}), element({}, plan_.graph->edges)),
      scalar(plan_.hops.value(), INT8OID),
      shows_cost ? scalar(plan_.cost.value(), FLOAT8OID) : Value());
}

sql::SearchRows SearchCall::rows(const std::optional<Sql>& sources,
                                 const std::optional<Sql>& targets) const {
  const Sql arguments = arguments_.empty() ? Sql::null() : sql::array(arguments_, TEXTOID);
  return {sql::join({std::to_string(number_), sources.value_or(Sql::null()),
                     targets.value_or(Sql::null()), arguments},
                    ", "),
          columns_};
}

void settle_outputs(SearchPlan& search, const std::unordered_set<sql::ColumnId>& read_columns) {
  const auto settle = [&](Output& output) {
    return output.is_read = read_columns.contains(output.column);
  };
  settle(search.source);
  settle(search.target);
  settle(search.cost);
  bool reads_edges = settle(search.edges);
  bool reads_steps = settle(search.hops);
  reads_steps |= settle(search.vertices);
  for (SearchPlan::Variable& variable : search.variables) {
    if (settle(variable.references)) (variable.is_edge ? reads_edges : reads_steps) = true;
  }
  search.request.costs_only = !reads_steps && !reads_edges;
  if (!reads_edges) return;
  for (ElementTable* table : search.graph->edges) {
    table->locator = choose_locator(*table);
    search.graphs.needs_edge_rows |= table->locator != Locator::kKey;
  }
}

}  // namespace pg_paths::query
