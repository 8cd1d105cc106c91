#include "query/paths/path_join.h"

#include <algorithm>
#include <utility>

#include "query/paths/ends.h"
#include "query/paths/search_call.h"
#include "query/paths/steps.h"
#include "query/rewrite/rewrites.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

using search::Objective;
using search::Pattern;
using search::Selector;

void filter(Pipeline& pipeline, const Expressed& conditions) {
  for (const Syntax* condition : conditions) {
    pipeline.rows.filter(pipeline.expressions.condition(*condition));
  }
}

class PathJoin {
 public:
  PathJoin(Pipeline& pipeline, BoundPattern& pattern)
      : pipeline_(pipeline),
        expressions_(pipeline.expressions),
        pattern_(pattern),
        call_(expressions_.lowering(), *pattern.graph),
        plan_(call_.plan()) {}

  JoinedPaths lower() {
    plan_.request = pattern_.request;
    plan_.graphs.use_cache = pattern_.use_cache;
    plan_.ends_are_ids = pattern_.source.ids.has_value();
    add_steps();

    const std::optional<Sql> sources = select(pattern_.source, pattern_.on_pairs);
    const std::optional<Sql> targets =
        pattern_.between.empty() ? sources : select(pattern_.target, pattern_.on_pairs);
    plan_.graphs.needs_all_vertices = !sources || !targets;
    const Value path = call_.path(pattern_.shows_cost);
    define_variables(path);
    join(call_.rows(sources, targets));
    filter(pipeline_, pattern_.on_pairs);
    filter(pipeline_, pattern_.on_results);
    return {path, plan_.vertices.value(), plan_.edges.value()};
  }

 private:
  enum class Nesting : std::uint8_t { kSingle, kList };

  std::optional<Sql> select(const PatternEnd& end, Expressed& left_over) {
    return select_ends(expressions_, *pattern_.graph, end, left_over);
  }

  bool is_idle(const PatternElement& element) const {
    return element.kind == Kind::kVertex && is_hidden_name(element.name) &&
           element.conditions.empty() && !element.is_read_later &&
           element.tables == pattern_.graph->vertices;
  }

  // The one element that does something, if there is just one.
  const PatternElement* only_element(const Sequence& sequence) const {
    const auto is_busy = [&](const PatternElement& element) { return !is_idle(element); };
    if (std::count_if(sequence.begin(), sequence.end(), is_busy) != 1) return nullptr;
    return &*std::find_if(sequence.begin(), sequence.end(), is_busy);
  }

  void add_steps() {
    if (pattern_.between.empty()) {
      add_empty_rules(call_);
      plan_.request.max_hops = 0;
      plan_.request.pairing = search::Pairing::kSameEnds;
      return;
    }
    add_sequence(pattern_.between, Nesting::kSingle);

    // A run of one kind of step needs no automaton.
    const PatternElement* run = only_element(pattern_.between);
    const PatternElement* step =
        run != nullptr && run->kind == Kind::kGroup ? only_element(run->parts) : run;
    if (step == nullptr || step->kind != Kind::kEdge) return;
    plan_.pattern.clear();
    plan_.request.min_hops = run->min;
    plan_.request.max_hops = run->max;
  }

  Pattern::Element add_node(PatternNode node) {
    plan_.pattern.push_back(std::move(node));
    return static_cast<Pattern::Element>(plan_.pattern.size() - 1);
  }

  Pattern::Element add_sequence(const Sequence& sequence, Nesting nesting) {
    std::vector<Pattern::Element> parts;
    for (const PatternElement& element : sequence) {
      if (!is_idle(element)) parts.push_back(add_element(element, nesting));
    }
    return add_node({Pattern::Kind::kSequence, std::nullopt, std::move(parts)});
  }

  Pattern::Element add_vertex(const PatternElement& vertex) {
    PatternNode node{Pattern::Kind::kVertex, add_vertex_rules(expressions_, call_, vertex)};
    if (!vertex.on_key.empty()) {
      const auto named = select({{vertex.name}, vertex.tables, vertex.on_key}, pattern_.on_paths);
      if (named) node.named_by = call_.pass(*named);
    }
    return add_node(std::move(node));
  }

  Pattern::Element add_element(const PatternElement& part, Nesting nesting) {
    if (part.kind == Kind::kGroup) {
      const Pattern::Element body =
          add_sequence(part.parts, part.is_optional ? nesting : Nesting::kList);
      return add_node({Pattern::Kind::kRepeat, std::nullopt, {body}, part.min, part.max});
    }
    const bool is_edge = part.kind == Kind::kEdge;
    const Pattern::Element added =
        is_edge ? add_node({Pattern::Kind::kStep, add_edge_rules(expressions_, call_, part)})
                : add_vertex(part);
    const Sql references = call_.add_variable(added, is_edge);
    Value value = element(references + "[1]", part.tables);
    if (nesting == Nesting::kList) {
      value = list(sql::builtin("to_jsonb", {references}), value);
      value.is_group = true;
    }
    inner_variables_.push_back({part.name, std::move(value)});
    return added;
  }

  void define_variables(const Value& path) {
    for (const std::string& name : pattern_.source.names) {
      expressions_.define(name, element(plan_.source.value(), pattern_.source.tables));
    }
    for (NamedValue& variable : inner_variables_) {
      // All the edges of a run are its variable's, and their number is known without them.
      if (plan_.pattern.empty() && variable.value.is_group)
        variable.value.size = plan_.hops.value();
      expressions_.define(variable.name, std::move(variable.value));
    }
    for (const std::string& name : pattern_.target.names) {
      expressions_.define(name, element(plan_.target.value(), pattern_.target.tables));
    }
    if (pattern_.path_name != nullptr) expressions_.declare(*pattern_.path_name, path);
    if (pattern_.cost_name != nullptr) {
      const Sql duration = sql::builtin("make_interval", {"secs => " + plan_.cost.value()});
      expressions_.declare(*pattern_.cost_name, pattern_.cost_is_duration
                                                    ? scalar(duration, INTERVALOID)
                                                    : scalar(plan_.cost.value(), FLOAT8OID));
    }
  }

  void join(sql::SearchRows paths) {
    search::Request& request = plan_.request;
    if (pattern_.on_paths.empty() || !request.count) {
      pipeline_.rows.search(std::move(paths));
      return filter(pipeline_, pattern_.on_paths);
    }

    // The search cannot tell the candidates, so it lists all paths and SQL selects among them.
    Pipeline candidates(expressions_);
    candidates.rows.search(std::move(paths));
    filter(candidates, pattern_.on_paths);
    const Sql measure = request.objective == Objective::kHops
                            ? plan_.hops.value()
                            : sql::own("tie", {plan_.cost.value()});
    const bool in_groups = request.selector == Selector::kCheapestGroups;
    const Sql place = candidates.rows.project(
        sql::builtin(in_groups ? "dense_rank" : "row_number", {}) + " OVER (PARTITION BY " +
        plan_.source.value() + ", " + plan_.target.value() + " ORDER BY " + measure + ")");
    const Value count = expressions_.parameters().bind(INT8OID, std::to_string(*request.count));
    candidates.rows.filter(sql::infix(place, "<=", count.sql));
    pipeline_.rows.join(candidates.rows);
    request.selector = Selector::kAny;
    request.count.reset();
  }

  Pipeline& pipeline_;
  Expressions& expressions_;
  BoundPattern& pattern_;
  SearchCall call_;
  SearchPlan& plan_;
  NamedValues inner_variables_;
};

}  // namespace

JoinedPaths join_paths(Pipeline& pipeline, BoundPattern& pattern, Clauses following) {
  rewrite(pipeline.expressions, pattern, following);
  return PathJoin(pipeline, pattern).lower();
}

void join_vertices(Pipeline& pipeline, BoundPattern& pattern, Clauses following) {
  rewrite(pipeline.expressions, pattern, following);
  if (pattern.graph->schema->vertex_tables.empty()) {
    PathJoin(pipeline, pattern).lower();
    return;
  }
  bind_vertices(pipeline, pattern.source);
  for (const Expressed* conditions : {&pattern.on_paths, &pattern.on_pairs, &pattern.on_results}) {
    filter(pipeline, *conditions);
  }
}

}  // namespace pg_paths::query
