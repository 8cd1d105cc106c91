#include "query/gql/match.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "query/paths/ends.h"
#include "query/paths/path_pattern.h"
#include "query/paths/search_call.h"
#include "query/paths/steps.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

using search::Mode;
using search::Objective;
using search::Pattern;
using search::Selector;
using Sequence = std::vector<PatternElement>;

Mode read_mode(const Syntax& pattern) {
  if (pattern.has(Kind::kWalk)) return Mode::kWalk;
  if (pattern.has(Kind::kSimple)) return Mode::kSimple;
  return pattern.has(Kind::kAcyclic) ? Mode::kAcyclic : Mode::kTrail;
}

void read_selector(Expressions& expressions, const Syntax& pattern, search::Request& request) {
  request.selector = Selector::kAny;
  request.count.reset();
  if (const Syntax* selector = pattern.find(Kind::kSelector)) {
    const bool is_all = selector->has(Kind::kAll);
    if (selector->has(Kind::kShortest) || selector->has(Kind::kCheapest)) {
      const bool in_groups = is_all || pattern.has(Kind::kGroups);
      request.selector = in_groups ? Selector::kCheapestGroups : Selector::kCheapest;
    }
    if (selector->has(Kind::kShortest)) request.objective = Objective::kHops;
    if (!is_all || request.selector != Selector::kAny) request.count = 1;
    if (const Syntax* count = selector->find(Kind::kCount)) {
      request.count = expressions.count((*count)[0], "number of paths",
                                        std::numeric_limits<std::int64_t>::max());
    }
  }
  const Syntax* groups = pattern.find(Kind::kGroups);
  if (groups != nullptr && request.selector == Selector::kAny) {
    expressions.lowering().fail(*groups, sqlstate::kSyntaxError,
                                "syntax error: expected SHORTEST or CHEAPEST before GROUPS");
  }
}

// One pattern that needs a search.
class PatternSearch {
 public:
  PatternSearch(Pipeline& pipeline, const Syntax& syntax, PathPattern& pattern)
      : pipeline_(pipeline),
        expressions_(pipeline.expressions),
        syntax_(syntax),
        pattern_(pattern),
        call_(expressions_.lowering(), *pipeline.graph),
        plan_(call_.plan()) {}

  void lower() {
    plan_.request.mode = read_mode(syntax_);
    plan_.request.pairing = pattern_.pairing;
    read_selector(expressions_, syntax_, plan_.request);
    if (pattern_.expansion != nullptr) read_expansion(*pattern_.expansion);
    add_steps();

    const std::string sources = select_ends(pipeline_, pattern_.source, pattern_.on_pairs);
    const std::string targets = pattern_.between.empty()
                                    ? sources
                                    : select_ends(pipeline_, pattern_.target, pattern_.on_pairs);
    plan_.graphs.needs_all_vertices = sources == "NULL" || targets == "NULL";
    define_variables();
    join(sources, targets);
    for (const Syntax* condition : pattern_.on_pairs) {
      pipeline_.select.filter(expressions_.condition(*condition));
    }
  }

 private:
  enum class Nesting : std::uint8_t { kSingle, kList };

  void read_expansion(const Syntax& expansion) {
    if (pattern_.between.size() > 1 || pattern_.between[0].syntax->kind != Kind::kEdge ||
        syntax_.has(Kind::kSelector)) {
      expressions_.lowering().refuse(
          expansion, "*WSHORTEST, *ALLSHORTEST or *BFS beside other edges or a selector",
          "Give it a pattern of its own, or use a selector with COST.");
    }
    search::Request& request = plan_.request;
    request.selector = expansion.has(Kind::kAll) ? Selector::kCheapestGroups : Selector::kCheapest;
    request.count = request.pairing == search::Pairing::kSameEnds ? 0 : 1;
    request.pairing = search::Pairing::kDistinctEnds;
    if (expansion.has(Kind::kShortest)) request.objective = Objective::kHops;
    if (request.mode == Mode::kTrail && !syntax_.has(Kind::kTrail)) request.mode = Mode::kAcyclic;
  }

  bool is_idle(const PatternElement& element) const {
    return element.kind == Kind::kVertex && element.is_hidden() && element.conditions.empty() &&
           !element.is_read_later && element.tables == pipeline_.graph->vertices;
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
      const std::string named =
          select_ends(pipeline_, {{vertex.name}, vertex.tables, vertex.on_key}, pattern_.on_paths);
      if (named != "NULL") node.named_by = call_.pass(named);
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
    const std::string references = call_.add_variable(added, is_edge);
    Value value = element(references + "[1]", part.tables);
    if (nesting == Nesting::kList) {
      value = list(sql::builtin("to_jsonb", {references}), value);
      value.is_group = true;
    }
    inner_variables_.push_back({part.name, std::move(value)});
    return added;
  }

  void define_variables() {
    for (const std::string& name : pattern_.source.names) {
      expressions_.define(name, element(plan_.source.sql, pattern_.source.tables));
    }
    for (Expressions::Variable& variable : inner_variables_) {
      // All the edges of a run are its variable's, and their number is known without them.
      if (plan_.pattern.empty() && variable.value.is_group) variable.value.size = plan_.hops.sql;
      expressions_.define(variable.name, std::move(variable.value));
    }
    for (const std::string& name : pattern_.target.names) {
      expressions_.define(name, element(plan_.target.sql, pattern_.target.tables));
    }
    if (const Syntax* name = syntax_.find(Kind::kName)) expressions_.declare(*name, call_.path());
    if (pattern_.expansion == nullptr) return;
    if (const Syntax* total = pattern_.expansion->find(Kind::kName)) {
      expressions_.declare(*total, scalar(plan_.cost.sql, FLOAT8OID));
    }
  }

  void join(const std::string& sources, const std::string& targets) {
    std::vector<std::string> tests;
    for (const Syntax* condition : pattern_.on_paths) {
      tests.push_back(expressions_.condition(*condition));
    }
    search::Request& request = plan_.request;
    if (tests.empty() || !request.count) {
      call_.join_to(pipeline_.select, sources, targets);
      return pipeline_.select.filter(sql::all_of(tests));
    }

    // The search cannot tell the candidates, so it lists all paths and SQL selects among them.
    const std::string measure =
        request.objective == Objective::kHops ? plan_.hops.sql : sql::own("tie", {plan_.cost.sql});
    const std::string rank =
        sql::builtin(request.selector == Selector::kCheapestGroups ? "dense_rank" : "row_number",
                     {}) +
        " OVER (PARTITION BY " + plan_.source.sql + ", " + plan_.target.sql + " ORDER BY " +
        measure + ")";
    const std::string place = expressions_.lowering().new_name();
    pipeline_.select.join("(SELECT *, " + rank + " FROM " + call_.from_item(sources, targets) +
                              " AS m(" + call_.columns() + ") WHERE " + sql::all_of(tests) + ")",
                          call_.columns() + ", " + place);
    const Value count = expressions_.parameters().bind(INT8OID, std::to_string(*request.count));
    pipeline_.select.filter(sql::infix(place, "<=", count.sql));
    request.selector = Selector::kAny;
    request.count.reset();
  }

  Pipeline& pipeline_;
  Expressions& expressions_;
  const Syntax& syntax_;
  PathPattern& pattern_;
  SearchCall call_;
  SearchPlan& plan_;
  std::vector<Expressions::Variable> inner_variables_;
};

void lower_pattern(Pipeline& pipeline, const Syntax& syntax, std::vector<const Syntax*>& where) {
  Expressions& expressions = pipeline.expressions;
  std::vector<const Syntax*> remaining = where;
  PathPattern pattern(expressions, *pipeline.graph, syntax, remaining);
  if (pattern.needed_first != nullptr) {
    bind_vertices(pipeline, *pattern.needed_first);
    return lower_pattern(pipeline, syntax, where);
  }
  where = std::move(remaining);

  const bool only_names_vertices = pattern.between.empty() && !syntax.has(Kind::kName) &&
                                   !syntax.has(Kind::kSelector) && !syntax.has(Kind::kGroups);
  if (!only_names_vertices || pipeline.graph->schema->vertex_tables.empty()) {
    return PatternSearch(pipeline, syntax, pattern).lower();
  }
  bind_vertices(pipeline, pattern.source);
  for (const Syntax* condition : pattern.on_pairs) {
    pipeline.select.filter(expressions.condition(*condition));
  }
}

}  // namespace

void lower_match(Pipeline& pipeline, const Syntax& match, std::span<const Syntax> filters) {
  std::vector<const Syntax*> where;
  if (const Syntax* own = match.find(Kind::kWhere)) split_conjunction((*own)[0], where);
  for (const Syntax& filter : filters) split_conjunction(filter[0], where);
  for (const Syntax& pattern : match.children) {
    if (pattern.kind == Kind::kPattern) lower_pattern(pipeline, pattern, where);
  }
  for (const Syntax* condition : where) {
    pipeline.select.filter(pipeline.expressions.condition(*condition));
  }
}

}  // namespace pg_paths::query
