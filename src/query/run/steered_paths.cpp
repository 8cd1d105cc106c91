#include "query/run/steered_paths.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "search/methods/listing/traversal.h"

namespace pg_paths::query {
namespace {

using graph::VertexId;
using search::Path;
using search::Request;
using search::Selector;
using search::Traversal;

// What both kinds share: paths come from a traversal where one can serve, and else from a search.
class Steering : public SteeredPaths {
 public:
  Steering(PathFinder& finder, const SearchPlan& plan, const Request& request,
           TestOutcome& test_outcome)
      : path_finder(finder),
        search_plan(plan),
        whole_request(request),
        last_outcome(test_outcome) {}

  bool is_growing() const override { return growing != nullptr; }
  std::vector<search::Hop> announce() override {
    return growing ? growing->announce() : std::vector<search::Hop>();
  }

 protected:
  bool can_grow(const Request& request) const {
    return (search_plan.feedback.prunes || search_plan.traversal) && !path_finder.has_automaton() &&
           Traversal::can_serve(path_finder.space(), request);
  }

  void grow(const Request& request, VertexId source) {
    growing.reset();  // first, so that its memory is free
    growing = path_finder.traverse(request, source,
                                   search_plan.traversal.value_or(search::Visits::kByMode));
  }

  const Path* offer(const Path* path, bool is_candidate = true) {
    last_outcome = {.is_candidate = is_candidate};
    return path;
  }

  PathFinder& path_finder;
  const SearchPlan& search_plan;
  const Request& whole_request;
  TestOutcome& last_outcome;
  std::unique_ptr<Traversal> growing;
  std::unique_ptr<search::PathIterator> finding;
};

// Without a number of paths to pick.
class AllPaths final : public Steering {
 public:
  AllPaths(PathFinder& finder, const SearchPlan& plan, const Request& request,
           TestOutcome& test_outcome)
      : Steering(finder, plan, request, test_outcome), sources_(&finder.space().memory()) {
    if (request.sources && can_grow(request)) {
      sources_ = search::list_sources(finder.space(), request.sources);
    } else {
      finding = finder.find(request);
    }
  }

  const Path* next() override {
    if (finding) return offer(finding->next());
    if (growing && !last_outcome.goes_on) growing->prune();
    for (;;) {
      while (const Path* path = growing ? growing->next() : nullptr) {
        const bool is_candidate = growing->is_candidate();
        if (is_candidate || search_plan.feedback.prunes) return offer(path, is_candidate);
      }
      if (next_source_ == sources_.size()) return nullptr;
      grow(whole_request, sources_[next_source_++]);
    }
  }

 private:
  Vector<VertexId> sources_;
  std::size_t next_source_ = 0;
};

class SelectedPaths final : public Steering {
 public:
  SelectedPaths(PathFinder& finder, const SearchPlan& plan, const Request& request,
                TestOutcome& test_outcome)
      : Steering(finder, plan, request, test_outcome),
        wanted_(request.count.value_or(0)),
        pairs_(&finder.space().memory()),
        targets_(&finder.space().memory()) {
    finding = finder.find(request);
  }

  const Path* next() override {
    read_outcome();
    if (!is_retrying_) {
      if (const Path* path = next_selected()) return path;
      is_retrying_ = true;
      finding.reset();
    }
    for (;;) {
      if (const Path* path = growing ? next_grown() : next_ranked()) return path;
      if (!retry()) return nullptr;
    }
  }

 private:
  using Ends = std::pair<VertexId, VertexId>;

  struct Tally {
    explicit Tally(MemoryBudget& memory) : offered(&memory) {}

    std::pmr::set<Vector<std::uint32_t>> offered;  // by the first search
    std::uint64_t passed = 0;                      // paths, or groups of them
    double last_value = 0;
    bool has_failure = false;
  };

  bool in_groups() const { return whole_request.selector == Selector::kCheapestGroups; }

  double value_of(const Path& path) const {
    return whole_request.objective == search::Objective::kHops
               ? static_cast<double>(path.hops.size())
               : search::reported_cost(whole_request.measure, path.cost);
  }

  bool has_room(const Tally& tally, double value) const {
    return tally.passed < wanted_ ||
           (in_groups() && search::value_within(whole_request.measure, value, tally.last_value));
  }

  // Tells apart the matches of one pair.
  Vector<std::uint32_t> signature(const Path& path) const {
    Vector<std::uint32_t> numbers(&path_finder.space().memory());
    numbers.push_back(static_cast<std::uint32_t>(path.hops.size()));
    for (const search::Hop& hop : path.hops) numbers.push_back(graph::index(hop.step));
    for (const search::Binding binding : path_finder.bindings()) {
      numbers.push_back(static_cast<std::uint32_t>(binding.element));
    }
    return numbers;
  }

  const Path* submit(const Path& path, Tally& tally) {
    judged_ = &tally;
    judged_value_ = value_of(path);
    return offer(&path);
  }

  void read_outcome() {
    if (growing && !last_outcome.goes_on) growing->prune();
    Tally* tally = std::exchange(judged_, nullptr);
    if (tally == nullptr) return;
    if (!last_outcome.counts) {
      tally->has_failure = true;
    } else if (!in_groups() || tally->passed == 0 ||
               !search::values_tie(whole_request.measure, judged_value_, tally->last_value)) {
      tally->last_value = judged_value_;
      if (++tally->passed == wanted_) {
        ++served_;
        last_served_ = std::max(last_served_, judged_value_);
      }
    }
  }

  // Afterwards `pairs_` has those with a failure.
  const Path* next_selected() {
    const bool is_one_pair = whole_request.sources && whole_request.sources->size() == 1 &&
                             whole_request.targets && whole_request.targets->size() == 1;
    if (is_one_pair && !pairs_.empty() && pairs_.begin()->second.has_failure) return nullptr;
    for (;;) {
      path_finder.space().context.poll();
      const Path* path = finding->next();
      if (path == nullptr || Ends(path->source, path->target) != ends_) {
        const auto last = pairs_.find(ends_);
        if (last != pairs_.end() && !last->second.has_failure) pairs_.erase(last);
        if (path == nullptr) return nullptr;
        ends_ = {path->source, path->target};
      }
      Tally& tally = pairs_.try_emplace(ends_, path_finder.space().memory()).first->second;
      if (tally.has_failure) continue;
      tally.offered.insert(signature(*path));
      return submit(*path, tally);
    }
  }

  // Starts on the next pair, or on all those of the next source if a traversal can serve them.
  bool retry() {
    growing.reset();
    finding.reset();
    for (const VertexId target : targets_) pairs_.erase({ends_.first, target});
    targets_.clear();
    if (pairs_.empty()) return false;

    Request again = whole_request;
    if (again.selector == Selector::kAny) again.objective = search::Objective::kHops;
    again.selector = Selector::kCheapest;
    again.count.reset();
    const bool grows = can_grow(again);
    ends_ = pairs_.begin()->first;
    served_ = 0;
    last_served_ = -search::kInfinity;
    for (const auto& [ends, tally] : pairs_) {
      if (ends.first != ends_.first || (!grows && ends != ends_)) break;
      targets_.push_back(ends.second);
      if (tally.passed < wanted_) continue;
      ++served_;
      last_served_ = std::max(last_served_, tally.last_value);
    }
    again.sources = std::span(&ends_.first, 1);
    again.targets = targets_;
    if (grows) {
      grow(again, ends_.first);
    } else {
      finding = path_finder.find(again);
    }
    return true;
  }

  bool is_served() const { return served_ == targets_.size(); }

  const Path* next_ranked() {
    if (!finding || (is_served() && !in_groups())) return nullptr;
    Tally& tally = pairs_.at(ends_);
    while (const Path* path = finding->next()) {
      if (!has_room(tally, value_of(*path))) break;
      if (!tally.offered.contains(signature(*path))) return submit(*path, tally);
    }
    return nullptr;
  }

  const Path* next_grown() {
    if (!growing || (is_served() && !in_groups())) return nullptr;
    const Path* path = growing->next();
    if (path == nullptr) return nullptr;
    if (is_served() && growing->floor() > search::pruning_limit(last_served_)) return nullptr;
    if (!growing->is_candidate()) return offer(path, false);
    Tally& tally = pairs_.at({path->source, path->target});
    const bool is_new =
        has_room(tally, value_of(*path)) && !tally.offered.contains(signature(*path));
    return is_new ? submit(*path, tally) : offer(path, false);
  }

  std::uint64_t wanted_;
  std::pmr::map<Ends, Tally> pairs_;
  Ends ends_{graph::kNoVertex, graph::kNoVertex};
  Tally* judged_ = nullptr;  // awaits the outcome for a path of `judged_value_`
  double judged_value_ = 0;
  bool is_retrying_ = false;
  Vector<VertexId> targets_;  // that are being searched for again
  std::size_t served_ = 0;    // those of them with enough paths
  double last_served_ = 0;    // the greatest value that one of those has let pass
};

}  // namespace

std::unique_ptr<SteeredPaths> steer_paths(PathFinder& finder, const SearchPlan& plan,
                                          const Request& request, TestOutcome& test_outcome) {
  if (request.count) return std::make_unique<SelectedPaths>(finder, plan, request, test_outcome);
  return std::make_unique<AllPaths>(finder, plan, request, test_outcome);
}

}  // namespace pg_paths::query
