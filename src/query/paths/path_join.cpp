#include "query/paths/path_join.h"

#include <algorithm>
#include <map>
#include <utility>

#include "pg/catalog.h"
#include "query/paths/ends.h"
#include "query/paths/explanation.h"
#include "query/paths/search_call.h"
#include "query/paths/steps.h"
#include "query/paths/widest_step.h"
#include "query/rewrite/rewrites.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

using search::Objective;
using search::Pattern;
using search::Selector;
using Part = SearchPlan::Variable::Part;

void filter(Pipeline& pipeline, const Expressed& conditions) {
  for (const Syntax* condition : conditions) {
    pipeline.rows.filter(pipeline.expressions.filter(*condition));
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
    plan_.warns_of_missing_ends = pattern_.warns_of_missing_ends;
    plan_.traversal = pattern_.traversal;
    add_steps();
    if (pattern_.budget) {
      plan_.budget = add_edge_rules(expressions_, call_, *pattern_.budget, pattern_.on_vertices);
    }
    for (const PatternElement& finder : pattern_.loss_finders) {
      plan_.loss_finders.push_back(
          add_edge_rules(expressions_, call_, finder, pattern_.on_vertices));
    }
    put_widest_step_first(plan_);
    if (!pattern_.on_turns.empty()) add_turn_filter(expressions_, call_, pattern_.on_turns);

    const std::optional<Sql> sources = select(pattern_.source, pattern_.on_pairs);
    const std::optional<Sql> targets =
        pattern_.between.empty() ? sources : select(pattern_.target, pattern_.on_pairs);
    plan_.graphs.needs_all_vertices = stays_near() ? !sources && !targets : !sources || !targets;
    const Value path = call_.path(pattern_.shows_cost ? cost() : Value());
    define_variables(path);
    leave_work_to_search();
    join(call_.rows(sources, targets));
    filter(pipeline_, pattern_.on_pairs);
    filter(pipeline_, pattern_.on_results);
    if (Lowering& lowering = expressions_.lowering(); lowering.plan().is_explained) {
      plan_.explanation = explain_search(lowering, pattern_, plan_);
    }
    return {path, plan_.vertices.value(), plan_.edges.value()};
  }

 private:
  enum class Nesting : std::uint8_t { kSingle, kList };

  std::optional<Sql> select(const PatternEnd& end, Expressed& left_over) {
    return select_ends(expressions_, pattern_, end, left_over);
  }

  // Whether a search from one end is likely to leave most of the graph alone.
  bool stays_near() const {
    constexpr std::uint64_t kMostHopsOfLocalSearch = 3;
    const std::optional<std::uint64_t> most = count_hops(pattern_.between).most;
    return !pattern_.between.empty() && most && *most <= kMostHopsOfLocalSearch;
  }

  Value cost() const {
    return as_cost(scalar(
        pattern_.costs_are_hops ? sql::cast(plan_.hops.value(), FLOAT8OID) : plan_.cost.value(),
        FLOAT8OID));
  }

  // Counting, and choosing among targets, are right only if the statement drops no path.
  void leave_work_to_search() {
    const bool keeps_all = pattern_.on_paths.empty() && pattern_.on_prefixes.empty() &&
                           pattern_.on_pairs.empty() && pattern_.on_results.empty() &&
                           pattern_.prune == nullptr;
    plan_.reads_only_best =
        pattern_.reads_only_best && keeps_all && pattern_.ranked_value == nullptr;
    // The targets of several calls could overlap.
    const bool is_called_once = !pipeline_.rows.tree() && !pattern_.is_optional;
    if (keeps_all && (pattern_.yield == Yield::kPathCount || is_called_once)) {
      plan_.yield = pattern_.yield;
    }
    plan_.skips_known_targets = pattern_.distinct_targets != nullptr && keeps_all && is_called_once;
    if (plan_.skips_known_targets) {
      expressions_.lowering().distinct_by_search().insert(pattern_.distinct_targets);
    }
    std::map<const Syntax*, Sql>& counts = expressions_.lowering().search_counts();
    for (const Syntax* aggregate : pattern_.counting) {
      counts.erase(aggregate);
      if (plan_.yield != Yield::kPaths) counts[aggregate] = plan_.hops.value();
    }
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
    narrow_hops(plan_.request, {run->min, run->max});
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
        is_edge ? add_node({Pattern::Kind::kStep,
                            add_edge_rules(expressions_, call_, part, pattern_.on_vertices)})
                : add_vertex(part);
    const Sql references = call_.add_variable(is_edge ? Part::kEdges : Part::kVertices, added);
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
    if (pattern_.last_edge_name != nullptr) {
      expressions_.declare(
          *pattern_.last_edge_name,
          element(call_.add_variable(Part::kLastEdge) + "[1]", pattern_.graph->edges));
    }
    if (pattern_.path_name != nullptr) {
      expressions_.declare(*pattern_.path_name,
                           pattern_.shows_running_costs ? with_running_costs(path) : path);
    }
    if (pattern_.cost_name != nullptr) {
      const Sql duration = sql::builtin("make_interval", {"secs => " + plan_.cost.value()});
      expressions_.declare(*pattern_.cost_name,
                           pattern_.cost_is_duration ? scalar(duration, INTERVALOID) : cost());
    }
  }

  Value with_running_costs(const Value& path) {
    const Sql weights =
        pattern_.costs_are_hops
            ? sql::own("range", {"0", plan_.hops.value()})
            : sql::builtin("to_jsonb",
                           {sql::cast(call_.add_variable(Part::kCosts), FLOAT8ARRAYOID)});
    const std::vector<std::string> keys{"vertices", "edges", "weights"};
    const Values fields{path.parts[Value::kVertices], path.parts[Value::kEdges],
                        list(weights, as_cost(scalar({}, NUMERICOID)))};
    sql::Fragments members;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      members.insert(members.end(), {sql::name_as_text(keys[i]), fields[i].sql});
      expressions_.define(path_field_name(pattern_.path_name->text, keys[i]), fields[i]);
    }
    return map_of(sql::json_object(members), keys, fields);
  }

  Sql all_hold(const Expressed& conditions) {
    sql::Fragments tests;
    for (const Syntax* condition : conditions) tests.push_back(expressions_.filter(*condition));
    return sql::all_of(tests);
  }

  void join(sql::SearchRows paths) {
    const bool must_count =
        plan_.request.count && (!pattern_.on_paths.empty() || !pattern_.on_prefixes.empty() ||
                                pattern_.ranked_value != nullptr);
    if (must_count &&
        ((!are_rewrites_on() && pattern_.has_open_conditions()) || !pg::is_extension_updated())) {
      return select_afterwards(std::move(paths));
    }
    Sql test = Sql::truth(true);
    if (must_count) {
      const Sql counts = pattern_.ranked_value == nullptr
                             ? test
                             : sql::is_not_null(expressions_.lower(*pattern_.ranked_value).sql);
      test = sql::when(all_hold(pattern_.on_paths), call_.counts(counts));
    }
    if (pattern_.prune != nullptr) {
      const Value stops = expressions_.lower(*pattern_.prune);
      if (pattern_.prune_name != nullptr) expressions_.declare(*pattern_.prune_name, stops);
      test = call_.goes_on(sql::negation(expressions_.truth(stops)));
    } else if (!pattern_.on_prefixes.empty()) {
      const Sql goes_on = call_.goes_on(all_hold(pattern_.on_prefixes));
      test = must_count ? sql::when(goes_on, test) : goes_on;
    }
    if (test.is_true()) {
      pipeline_.rows.search(std::move(paths));
    } else {
      // The offset keeps the test in the scan of the search, with no rows waiting in between.
      Pipeline tested(expressions_);
      tested.rows.search(std::move(paths));
      tested.rows.filter(test);
      tested.rows.page({"0", std::nullopt});
      pipeline_.rows.join(tested.rows);
    }
    if (!must_count) filter(pipeline_, pattern_.on_paths);
  }

  // The search lists all paths, and SQL selects among those that pass.
  void select_afterwards(sql::SearchRows paths) {
    search::Request& request = plan_.request;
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
