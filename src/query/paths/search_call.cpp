#include "query/paths/search_call.h"

#include <algorithm>
#include <utility>

#include "query/rewrite/rewrites.h"

namespace pg_paths::query {
namespace {

Sql result_field(const char* name) {
  return std::string("(") + sql::kSearchAlias + ")." + name;
}

using search::Pattern;

// The hops of a part of the pattern that is just a run of steps, and matches each in one way.
std::optional<HopRange> run_length(const SearchPlan& search, Pattern::Element element) {
  const PatternNode& node = search.pattern[static_cast<std::size_t>(element)];
  if (node.kind == Pattern::Kind::kStep) return HopRange{1, 1};
  if (node.rules || node.named_by) return std::nullopt;
  HopRange sum{0, 0};
  for (const Pattern::Element part : node.parts) {
    const std::optional<HopRange> hops = run_length(search, part);
    if (!hops || (sum.most != sum.least && hops->most != hops->least)) return std::nullopt;
    sum.most = sum.most && hops->most ? std::optional(*sum.most + *hops->most) : std::nullopt;
    sum.least += hops->least;
  }
  if (node.kind != Pattern::Kind::kRepeat) return sum;
  if (sum.least != 1 || sum.most != 1U) return std::nullopt;
  return HopRange{node.min, node.max};
}

// Steps that are all alike, and that no variable tells apart, need no automaton.
void drop_automaton(SearchPlan& search) {
  const auto is_step = [](const PatternNode& node) { return node.kind == Pattern::Kind::kStep; };
  const auto steps = static_cast<std::size_t>(
      std::count_if(search.pattern.begin(), search.pattern.end(), is_step));
  const auto needs_bindings = [&](const SearchPlan::Variable& variable) {
    return variable.references.is_read &&
           (steps > 1 || variable.part != SearchPlan::Variable::Part::kEdges);
  };
  if (steps == 0 || std::any_of(search.variables.begin(), search.variables.end(), needs_bindings)) {
    return;
  }
  const std::optional<HopRange> hops =
      run_length(search, static_cast<Pattern::Element>(search.pattern.size() - 1));
  std::vector<store::Rules>& rules = search.graphs.rules;
  if (!hops || hops->most.value_or(hops->least) > graph::kMaxCount) return;
  if (steps > 1) {
    if (!search.arguments.empty() ||
        std::cmp_not_equal(std::count(rules.begin(), rules.end(), rules[0]), rules.size())) {
      return;
    }
    rules.resize(1);
  }
  search.pattern.clear();
  narrow_hops(search.request, *hops);
}

}  // namespace

void narrow_hops(search::Request& request, const HopRange& hops) {
  request.min_hops = std::max(request.min_hops, static_cast<std::uint32_t>(hops.least));
  if (!hops.most) return;
  const auto most = static_cast<std::uint32_t>(*hops.most);
  request.max_hops = std::min(request.max_hops.value_or(most), most);
}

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

void SearchCall::add_argument(const Value& value, std::optional<std::size_t> rules,
                              std::size_t parameter) {
  plan_.arguments.push_back({pass(value.sql), rules, parameter});
}

std::size_t SearchCall::pass(const Sql& value) {
  arguments_.push_back(sql::cast(value, TEXTOID));
  return plan_.argument_count++;
}

Sql SearchCall::add_variable(SearchPlan::Variable::Part part, search::Pattern::Element element) {
  const std::size_t number = plan_.variables.size();
  const auto end_of = [&](std::size_t variable) {
    return result_field("bound_ends") + "[" + std::to_string(variable + 1) + "]";
  };
  const Sql first = number == 0 ? "1" : sql::infix(end_of(number - 1), "+", "1");
  const Sql slice = result_field("bound") + "[" + first + ":" + end_of(number) + "]";
  plan_.variables.push_back({element, part, {columns_->define(slice)}});
  return plan_.variables.back().references.value();
}

Value SearchCall::path(const Value& cost) const {
  return query::path(
      list(sql::builtin("to_jsonb", {plan_.vertices.value()}), element({}, plan_.graph->vertices)),
      list(sql::builtin("to_jsonb", {plan_.edges.value()}), element({}, plan_.graph->edges)),
      scalar(plan_.hops.value(), INT8OID), cost);
}

Sql SearchCall::goes_on(const Sql& condition) {
  plan_.feedback.prunes = true;
  return sql::own("goes_on", {std::to_string(number_), condition}).make_volatile();
}

Sql SearchCall::counts(const Sql& condition) {
  plan_.feedback.counts = true;
  return sql::own("counts", {std::to_string(number_), condition}).make_volatile();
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
  settle(search.edges);
  bool reads_steps = settle(search.hops) && search.yield == Yield::kPaths;
  reads_steps |= settle(search.vertices);
  for (SearchPlan::Variable& variable : search.variables)
    reads_steps |= settle(variable.references);
  search.request.costs_only = !reads_steps && !search.edges.is_read && !search.feedback.counts;
  if (are_rewrites_on()) drop_automaton(search);
  if (!search.reads_edges()) return;
  for (ElementTable* table : search.graph->edges) {
    table->locator = choose_locator(*table);
    search.graphs.needs_edge_rows |= table->locator != Locator::kKey;
  }
}

}  // namespace pg_paths::query
