#include "query/run/found_paths.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <deque>
#include <functional>
#include <memory>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_writer.h"
#include "query/run/bad_weights.h"
#include "query/run/execution.h"
#include "query/run/references.h"
#include "query/run/steered_paths.h"
#include "search/core/vertex_map.h"
#include "store/open/path_search.h"
#include "store/turns/turn_plan.h"

namespace pg_paths::query {
namespace {

using store::PathSearch;

std::string number_text(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr};
}

// A plan's graphs and turn filter, with the values that the statement has passed for them.
struct Reading {
  Reading(const SearchPlan& plan, const pg::Elements& values, bool sets_apart = false)
      : graphs(plan.graphs), has_bad_weights_apart(sets_apart) {
    if (values.values.size() != plan.argument_count) {
      throw Error(sqlstate::kInvalidParameterValue, "wrong number of arguments for a search");
    }
    store::TurnOptions options{plan.turn_filter, std::nullopt, plan.turn_parameters};
    for (const auto [position, rules, parameter] : plan.arguments) {
      if (values.nulls[position]) continue;
      (rules ? graphs.rules[*rules].parameters : options.parameters)[parameter].value =
          pg::text_view(values.values[position]);
    }
    if (options.filter) turns = std::make_shared<const store::TurnPlan>(options, graphs);
    if (has_bad_weights_apart) set_bad_weights_apart(plan, graphs);
  }

  store::GraphRequest graphs;
  bool has_bad_weights_apart;
  std::shared_ptr<const store::TurnPlan> turns;
};

class FoundPaths final : public pg::RowStream {
 public:
  FoundPaths(Execution& execution, int number, FunctionCallInfo fcinfo,
             const pg::Elements& arguments, const Reading& reading)
      : execution_(execution),
        serial_(execution.serial()),
        test_outcome_(execution.test_outcome(number)),
        plan_(execution.plan().searches[number]),
        announcer_(-1 - number),
        rows_(pg::result_row_type(fcinfo)),
        search_(reading.graphs, execution.call()),
        finder_(execution, plan_, search_, arguments),
        request_(plan_.request) {
    const auto find = [&](int position, std::vector<graph::VertexId>& found) -> search::Ends {
      const std::optional<Datum> ends = pg::argument(fcinfo, position);
      if (!ends) return std::nullopt;
      return found = find_ends(execution, plan_, search_.graph(), *ends);
    };
    request_.sources = find(1, sources_);
    request_.targets = find(2, targets_);
    meets_bad_weight_ =
        reading.has_bad_weights_apart &&
        is_bad_weight_on_the_way(search_.graph().graph(reading.graphs.rules.size() - 1), request_,
                                 search_.context());
    if (plan_.ends_are_ids && sources_.empty() && request_.min_hops == 0 && !request_.targets) {
      add_unconnected(pg::required_argument(fcinfo, 1, "sources"));
    }
    if (reading.turns)
      request_.turns = &search_.open_turns(reading.turns, reading.graphs, execution.call());
    // A sum that may fall again cannot prune. The statement tests it in any case.
    graph::Graph* budget = plan_.budget ? &search_.graph().graph(*plan_.budget) : nullptr;
    if (budget != nullptr && budget->cost_range() != graph::CostRange::kSomeNegative) {
      request_.budget = budget;
    } else {
      request_.max_budget = search::kInfinity;
    }
    if (plan_.yield == Yield::kPaths) paths_ = search_.timed([&] { return start(); });
    is_bare_ = is_bare();
  }

  bool meets_bad_weight() const { return meets_bad_weight_; }

  // Searches as far as the first row, so that an error on the way comes now.
  void find_first_row() {
    NullableDatum row{};
    has_no_rows_ = !next(row);
    if (!has_no_rows_) first_row_ = row;
  }

  bool next(NullableDatum& result) override {
    // A stream that some function opened during the query may outlive it.
    if (Execution::current().serial() != serial_ || has_no_rows_) return false;
    if (const std::optional<NullableDatum> row = std::exchange(first_row_, std::nullopt)) {
      result = *row;
      return true;
    }
    if (is_bare_) return next_bare(result);
    if (ahead_.empty()) read_ahead();
    if (ahead_.empty()) return false;
    result = {make_row(ahead_.front()), false};
    ahead_.pop_front();
    ++returned_;
    return true;
  }

 private:
  // Only the references that the statement reads.
  struct Found {
    std::size_t hops;
    double cost;
    std::string source{};
    std::string target{};
    std::vector<std::string> vertices{};
    std::vector<std::string> edges{};
    std::vector<std::string> bound{};
    std::vector<Datum> bound_ends{};
  };

  // Whether a row has no more than numbers and its ends, and nothing is read in advance.
  bool is_bare() const {
    const auto is_read = [](const auto& variable) { return variable.references.is_read; };
    return !is_done_ && plan_.yield == Yield::kPaths && !plan_.feedback.is_given() &&
           !plan_.vertices.is_read && !plan_.edges.is_read &&
           std::none_of(plan_.variables.begin(), plan_.variables.end(), is_read) &&
           (execution_.plan().tables.fields().empty() ||
            (!plan_.source.is_read && !plan_.target.is_read));
  }

  bool next_bare(NullableDatum& result) {
    const search::Path* path = search_.next_of(*paths_);
    while (path != nullptr && !is_new(*path)) path = search_.next_of(*paths_);
    if (path == nullptr) return false;
    Found found{path->hops.size(), path->cost};
    if (plan_.source.is_read) found.source = reference_to(path->source);
    if (plan_.target.is_read) found.target = reference_to(path->target);
    result = {make_row(found), false};
    return true;
  }

  std::unique_ptr<search::PathIterator> start() {
    if (has_inexact_ranks()) {
      make_room_for_rounding();
    } else if (plan_.reads_only_best) {
      keep_nearest_targets();
    }
    if (!plan_.traversal && !plan_.feedback.is_given()) return finder_.find(request_);
    std::unique_ptr<SteeredPaths> paths = steer_paths(finder_, plan_, request_, test_outcome_);
    steered_ = paths.get();
    return paths;
  }

  // A traversal from a vertex that the graph lacks still has the path of no edges.
  void add_unconnected(Datum id) {
    const std::optional<std::string> vertex = find_unconnected(execution_, plan_, id);
    if (!vertex) return;
    Found found{plan_.yield == Yield::kPaths ? 0U : 1U, 0, *vertex, *vertex, {*vertex}};
    for (const SearchPlan::Variable& variable : plan_.variables) {
      if (variable.part == SearchPlan::Variable::Part::kCosts) found.bound.emplace_back("0");
      found.bound_ends.push_back(Int32GetDatum(static_cast<int32>(found.bound.size())));
    }
    test_outcome_ = {};
    ahead_.push_back(std::move(found));
    is_done_ = true;
  }

  bool has_negative_costs(std::size_t rules) {
    return search_.graph().graph(rules).cost_range() == graph::CostRange::kSomeNegative;
  }

  bool has_inexact_ranks() {
    return std::any_of(plan_.loss_finders.begin(), plan_.loss_finders.end(),
                       [&](std::size_t rules) { return has_negative_costs(rules); });
  }

  // Rounding changes the order only of paths that tie, unless terms cancel each other out.
  void make_room_for_rounding() {
    request_.selector = search::Selector::kCheapestGroups;
    for (std::size_t rules = 0; rules < plan_.loss_finders.front(); ++rules) {
      if (rules == plan_.budget || !has_negative_costs(rules)) continue;
      request_.selector = search::Selector::kAny;
      request_.count.reset();
    }
  }

  // The k best paths from one source end at its k nearest targets.
  void keep_nearest_targets() {
    const std::uint64_t count = request_.count.value_or(0);
    if (sources_.size() != 1 || (request_.targets && targets_.size() <= count)) return;
    search::Request nearest = request_;
    nearest.nearest = count;
    nearest.count = 1;
    std::vector<graph::VertexId> targets;
    const std::unique_ptr<search::PathIterator> paths = finder_.find(nearest);
    while (const search::Path* path = paths->next()) targets.push_back(path->target);
    request_.targets = targets_ = std::move(targets);
  }

  std::size_t count() {
    if (plan_.yield == Yield::kPathCount && !finder_.has_automaton() &&
        plan_.traversal != search::Visits::kOnce) {
      if (const auto paths = search_.count(request_)) return *paths;
    }
    paths_ = start();
    std::size_t paths = 0;
    search::VertexSet targets(search_.context().memory(), 0);
    while (const search::Path* path = paths_->next()) {
      search_.context().poll();
      if (plan_.yield == Yield::kTargetCount) targets.find_or_add(path->target, path->target);
      ++paths;
    }
    return plan_.yield == Yield::kTargetCount ? targets.size() : paths;
  }

  // The next path depends on what the statement says of this one, so none is read in advance.
  void read_one() {
    const search::Path* path = search_.next_of(*paths_);
    is_done_ = path == nullptr;
    if (is_done_) return;
    ahead_.push_back(describe(*path));
    if (execution_.plan().tables.fields().empty()) return references_.clear();
    const std::vector<search::Hop> soon = steered_->announce();
    for (const search::Hop& hop : soon) {
      references_.push_back(reference_to(hop.to));
      if (!plan_.reads_edges()) continue;
      references_.push_back(edge_reference(*plan_.graph, search_.graph(), edge_of(hop.step)));
    }
    if (!soon.empty() || !steered_->is_growing()) {
      execution_.documents().announce(announcer_, std::move(references_));
    }
    references_.clear();
  }

  // Rows are read for many paths at once, but a search that a LIMIT stops early must not have run
  // much further: the first paths come singly, and then a quarter of the number returned so far.
  void read_ahead() {
    constexpr std::size_t kPathsSingly = 100;
    constexpr std::size_t kMaxReferences = 8192;
    if (is_done_) return;
    if (plan_.feedback.is_given()) return read_one();
    if (plan_.yield != Yield::kPaths) {
      is_done_ = true;
      if (const std::size_t n = search_.timed([&] { return count(); })) ahead_.push_back({n, 0});
      return;
    }
    const bool reads_rows = !execution_.plan().tables.fields().empty();
    const std::size_t wanted = reads_rows && returned_ >= kPathsSingly ? returned_ / 4 : 1;
    while (!is_done_ && ahead_.size() < wanted &&
           std::max(ahead_.size(), references_.size()) < kMaxReferences) {
      const search::Path* path = search_.next_of(*paths_);
      is_done_ = path == nullptr;
      if (!is_done_ && is_new(*path)) ahead_.push_back(describe(*path));
    }
    if (reads_rows) execution_.documents().announce(announcer_, std::move(references_));
    references_.clear();
  }

  bool is_new(const search::Path& path) {
    // One source has each target once in any case, if one path of each pair is wanted.
    const bool is_one_each = sources_.size() == 1 && request_.count == 1U &&
                             request_.selector != search::Selector::kCheapestGroups;
    if (!plan_.skips_known_targets || is_one_each) return true;
    search_.context().poll();
    if (!known_targets_) known_targets_.emplace(search_.context().memory(), 0);
    const std::size_t known = known_targets_->size();
    known_targets_->find_or_add(path.target, path.target);
    return known_targets_->size() > known;
  }

  std::string reference_to(graph::VertexId id) {
    std::string reference = vertex_reference(*plan_.graph, search_.graph(), id);
    if (!has_key_spellings_) return reference;
    const QueryTables& tables = execution_.plan().tables;
    const ElementTable& table = tables.all()[parse_reference(reference, tables).table];
    return execution_.documents().spellings().first_of(table, std::move(reference));
  }

  std::string vertex(const search::Path& path, std::size_t position) {
    const graph::VertexId id = position == 0 ? path.source : path.hops[position - 1].to;
    return references_.emplace_back(reference_to(id));
  }

  std::string edge(const search::Path& path, std::size_t position) {
    const graph::EdgeId id = graph::edge_of(path.hops[position].step);
    return references_.emplace_back(edge_reference(*plan_.graph, search_.graph(), id));
  }

  Found describe(const search::Path& path) {
    Found found{path.hops.size(), path.cost};
    if (plan_.vertices.is_read) search_.graph().prefetch_keys(path.hops);
    if (plan_.source.is_read) found.source = vertex(path, 0);
    if (plan_.target.is_read) {
      found.target = references_.emplace_back(reference_to(path.target));
    }
    for (std::size_t i = 0; i <= found.hops; ++i) {
      search_.context().poll();
      if (plan_.vertices.is_read) found.vertices.push_back(vertex(path, i));
      if (plan_.edges.is_read && i < found.hops) found.edges.push_back(edge(path, i));
    }
    const auto is_read = [](const auto& variable) { return variable.references.is_read; };
    if (std::none_of(plan_.variables.begin(), plan_.variables.end(), is_read)) return found;
    for (const SearchPlan::Variable& variable : plan_.variables) {
      if (is_read(variable)) bind(variable, path, found.bound);
      found.bound_ends.push_back(Int32GetDatum(static_cast<int32>(found.bound.size())));
    }
    return found;
  }

  void bind(const SearchPlan::Variable& variable, const search::Path& path,
            std::vector<std::string>& bound) {
    using enum SearchPlan::Variable::Part;
    if (variable.part == kCosts) {
      double total = 0;
      bound.emplace_back("0");
      for (const search::Hop& hop : path.hops) bound.push_back(number_text(total += hop.cost));
    } else if (variable.part == kLastEdge) {
      if (!path.hops.empty()) bound.push_back(edge(path, path.hops.size() - 1));
    } else if (plan_.pattern.empty()) {
      for (std::size_t i = 0; i < path.hops.size(); ++i) bound.push_back(edge(path, i));
    } else {
      for (const search::Binding binding : finder_.bindings()) {
        if (binding.element != variable.element) continue;
        bound.push_back(variable.part == kEdges ? edge(path, binding.position)
                                                : vertex(path, binding.position));
      }
    }
  }

  // What the statement does not read is NULL.
  Datum make_row(Found& found) {
    const auto array = [](const std::vector<std::string>& references) {
      std::vector<Datum> texts(references.size());
      std::transform(references.begin(), references.end(), texts.begin(), pg::make_text);
      return pg::make_array(texts, TEXTOID);
    };
    const bool binds = !found.bound_ends.empty();
    std::array values{plan_.source.is_read ? pg::make_text(found.source) : 0,
                      plan_.target.is_read ? pg::make_text(found.target) : 0,
                      Int64GetDatum(static_cast<int64>(found.hops)),
                      Float8GetDatum(found.cost),
                      plan_.vertices.is_read ? array(found.vertices) : 0,
                      plan_.edges.is_read ? array(found.edges) : 0,
                      binds ? array(found.bound) : 0,
                      binds ? pg::make_array(found.bound_ends, INT4OID) : 0};
    std::array nulls{!plan_.source.is_read,   !plan_.target.is_read, false,  false,
                     !plan_.vertices.is_read, !plan_.edges.is_read,  !binds, !binds};
    return rows_.row(values, nulls);
  }

  Execution& execution_;
  std::uint64_t serial_;
  TestOutcome& test_outcome_;
  const SearchPlan& plan_;
  int announcer_;
  pg::RowWriter rows_;
  PathSearch search_;
  PathFinder finder_;
  std::vector<graph::VertexId> sources_;
  std::vector<graph::VertexId> targets_;
  search::Request request_;
  std::unique_ptr<search::PathIterator> paths_;
  SteeredPaths* steered_ = nullptr;  // the same, if it is of that kind
  std::optional<search::VertexSet> known_targets_;
  std::deque<Found> ahead_;
  std::vector<std::string> references_;
  std::size_t returned_ = 0;
  bool has_key_spellings_ = std::any_of(plan_.graph->vertices.begin(), plan_.graph->vertices.end(),
                                        std::mem_fn(&ElementTable::has_key_spellings));
  std::optional<NullableDatum> first_row_;
  bool has_no_rows_ = false;
  bool meets_bad_weight_ = false;
  bool is_done_ = false;
  bool is_bare_ = false;
};

}  // namespace

std::unique_ptr<pg::RowStream> open_found_paths(FunctionCallInfo fcinfo) {
  Execution& execution = Execution::current();
  const int number = DatumGetInt32(pg::required_argument(fcinfo, 0, "search"));
  execution.test_outcome(number);  // checks the number
  const std::optional<Datum> array = pg::argument(fcinfo, 3);
  const pg::Elements arguments = array ? pg::array_elements(*array) : pg::Elements{};
  const SearchPlan& plan = execution.plan().searches[number];
  const auto open = [&](bool sets_bad_weights_apart) {
    return std::make_unique<FoundPaths>(execution, number, fcinfo, arguments,
                                        Reading(plan, arguments, sets_bad_weights_apart));
  };
  if (plan.bad_weight_tests.empty()) return open(false);
  try {
    std::unique_ptr<FoundPaths> paths = open(false);
    paths->find_first_row();
    return paths;
  } catch (const Error& error) {
    if (!may_be_about_a_weight(error)) throw;
    std::unique_ptr<FoundPaths> paths = open(true);
    if (paths->meets_bad_weight()) throw;
    return paths;
  }
}

}  // namespace pg_paths::query
