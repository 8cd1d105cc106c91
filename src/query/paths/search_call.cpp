#include "query/paths/search_call.h"

#include "query/sql/sql.h"

namespace pg_paths::query {

SearchCall::SearchCall(Lowering& lowering, const GraphTables& graph)
    : plan_(lowering.plan().searches.emplace_back()), number_(lowering.plan().searches.size() - 1) {
  plan_.graph = &graph;
  plan_.graphs.schema = graph.schema;
  for (Output* output :
       {&plan_.source, &plan_.target, &plan_.hops, &plan_.cost, &plan_.vertices, &plan_.edges}) {
    output->sql = add_column(lowering);
  }
  bound_ = add_column(lowering);
  bound_ends_ = add_column(lowering);
}

// Quoted only where it is read, so that settle_outputs() can tell.
std::string SearchCall::add_column(Lowering& lowering) {
  const std::string name = lowering.new_name();
  columns_ += (columns_.empty() ? "" : ", ") + name;
  return '"' + name + '"';
}

void SearchCall::add_argument(const Value& value, std::size_t parameter) {
  plan_.arguments.push_back({pass(value.sql), plan_.graphs.rules.size(), parameter});
}

std::size_t SearchCall::pass(const std::string& value) {
  arguments_.push_back(sql::cast(value, TEXTOID));
  return plan_.argument_count++;
}

std::string SearchCall::add_variable(search::Pattern::Element element, bool is_edge) {
  const std::size_t number = plan_.variables.size();
  const auto end_of = [&](std::size_t variable) {
    return bound_ends_ + "[" + std::to_string(variable + 1) + "]";
  };
  const std::string first = number == 0 ? "1" : sql::infix(end_of(number - 1), "+", "1");
  plan_.variables.push_back(
      {element, is_edge, {"(" + bound_ + "[" + first + ":" + end_of(number) + "])"}});
  return plan_.variables.back().references.sql;
}

Value SearchCall::path() const {
  Value vertices =
      list(sql::builtin("to_jsonb", {plan_.vertices.sql}), element({}, plan_.graph->vertices));
  vertices.size = sql::infix(plan_.hops.sql, "+", "1");
  Value edges = list(sql::builtin("to_jsonb", {plan_.edges.sql}), element({}, plan_.graph->edges));
  edges.size = plan_.hops.sql;
  Value path{"NULL", JSONBOID, Shape::kPath};
  path.parts = {std::move(vertices), std::move(edges), scalar(plan_.hops.sql, INT8OID),
                scalar(plan_.cost.sql, FLOAT8OID)};
  return path;
}

std::string SearchCall::from_item(const std::string& sources, const std::string& targets,
                                  bool seems_endless) const {
  const std::string arguments =
      arguments_.empty() ? "NULL" : "ARRAY[" + sql::join(arguments_, ", ") + "]";
  // In a select list, the function is asked for one row at a time.
  return "(SELECT (m).* FROM (SELECT " +
         sql::own(seems_endless ? "many_matches" : "matches",
                  {std::to_string(number_), sources, targets, arguments}) +
         " AS m) AS s)";
}

void SearchCall::join_to(Select& select, const std::string& sources,
                         const std::string& targets) const {
  select.search([call = *this, sources,
                 targets](bool is_limited) { return call.from_item(sources, targets, is_limited); },
                columns_);
}

void settle_outputs(SearchPlan& search, const std::string& statement) {
  const auto settle = [&](Output& output) {
    return output.is_read = statement.find(output.sql) != std::string::npos;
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
