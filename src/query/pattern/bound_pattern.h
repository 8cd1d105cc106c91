#pragma once

// A request for paths after binding, whichever dialect made it: a sequence of elements, with each
// label, property and condition handed to the part of the search that can test it. Rewrites change
// this, and paths/ then turns it into a search and a join.

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "query/bind/expressions.h"

namespace pg_paths::query {

using Expressed = std::vector<const Syntax*>;  // conditions, all of which must hold

// What a variable stands for in an expression about one step.
enum class Role : std::uint8_t { kEdge, kLeft, kEntered };

struct StepVariable {
  std::string name;
  Role role;
  ElementTables tables;
};

std::vector<std::string> names_of(const std::vector<StepVariable>& variables);

struct Condition {
  const Syntax* expression;
  std::vector<StepVariable> variables{};  // for an edge's
  bool is_guarded = false;                // see bind/hazards.h
};
using Conditions = std::vector<Condition>;

// As in store::Rules.
struct WeightPolicy {
  store::NullWeight null_weight = store::NullWeight::kDefault;
  double default_weight = 1;
  bool allow_negative = false;
};

// What a search makes of the terms of a total that the statement computes for itself.
struct TermUse {
  enum class Purpose : std::uint8_t {
    kCharge,    // against a budget
    kRank,      // as the weight
    kFindLoss,  // a weight that is negative where the one for kRank is not quite the term
  };

  Purpose purpose;
  bool is_summed = true;
  bool ties_matter = false;
};

// A vertex, an edge, or a quantified sequence of elements.
struct PatternElement {
  Kind kind;
  const Syntax* syntax;

  // Of a vertex or an edge. One that is anonymous, or repeats a variable, has a hidden name.
  std::string name{};
  ElementTables tables{};
  Conditions conditions{};

  // Of an edge: how to walk each of the graph's edge tables, and at what cost.
  std::vector<store::Direction> directions{};
  std::optional<Condition> cost{};
  WeightPolicy weight_policy{};
  std::optional<TermUse> term_use{};  // set if a rewrite has made the cost of such a term

  // Of an inner vertex without a row: the search can test those that name its keys.
  Conditions on_key{};
  bool is_read_later = false;  // by a condition on the finished path

  std::vector<PatternElement> parts{};
  std::uint32_t min = 1;
  std::optional<std::uint32_t> max = 1;
  bool is_optional = false;  // under `?`, a variable is not a list

  bool is_vertex() const { return kind == Kind::kVertex; }
};
using Sequence = std::vector<PatternElement>;

struct HopRange {
  std::uint64_t least;
  std::optional<std::uint64_t> most;
};
HopRange count_hops(const Sequence& sequence);

struct PatternEnd {
  std::vector<std::string> names;
  ElementTables tables;
  Conditions conditions;
  std::string ids_text{};    // as the query spells them
  std::optional<Sql> ids{};  // an array of `table/key` strings, in the place of conditions

  // What is left to be tested on the paths found. Whoever sets it adds the test of `tables` there.
  enum class Testing : std::uint8_t { kBefore, kLabelsAfter, kAfter };
  Testing testing = Testing::kBefore;
};

struct BoundPattern {
  const GraphTables* graph;

  PatternEnd source{};
  PatternEnd target{};  // unused if there are no elements
  Sequence between{};   // starts and ends with an edge or a group

  // Mode, selector and pairing, and bounds beside those of the elements. It has no ends.
  search::Request request{};
  bool use_cache = true;
  bool is_optional = false;  // a row without a match stays

  // Its vertices and edges, with the tables that each may belong to.
  std::vector<std::pair<std::string, ElementTables>> variables{};
  // Name nodes, or null.
  const Syntax* path_name = nullptr;
  const Syntax* cost_name = nullptr;
  bool cost_is_duration = false;
  bool shows_cost = true;  // as a part of the path

  // Conditions that only the finished path can be tested for, before the selector applies.
  Expressed on_paths{};
  // Those that hold for all paths of a pair or for none.
  Expressed on_pairs{};
  // Those on the selected paths.
  Expressed on_results{};
  // Those of `on_paths` and `on_pairs` that have been tested before, except where they may fail.
  Expressed retested{};

  // Of AQL's loops.
  std::optional<search::Visits> traversal{};
  const Syntax* prune = nullptr;           // a traversal goes no further where this holds
  const Syntax* prune_name = nullptr;      // for its value
  const Syntax* last_edge_name = nullptr;  // is also among the variables
  bool path_is_object = false;             // so its length is not its number of hops
  bool shows_running_costs = false;
  bool warns_of_missing_ends = false;

  // What rewrites have made of the conditions and of the clauses that follow.
  Conditions on_vertices{};  // on each vertex of the path
  Conditions on_turns{};     // on an edge and the one after it
  Expressed on_prefixes{};   // if one fails for a path, it fails for all that start with it
  Expressed bounding{};      // those behind the request's bounds and the budget
  std::optional<PatternElement> budget{};  // the edge, at what it takes of `request.max_budget`
  const Syntax* ranked_value = nullptr;    // a path for which it is null does not use up the count
  bool costs_are_hops = false;             // the edges' costs only rank the paths
  std::vector<PatternElement> loss_finders{};  // those edges whose ranks may be inexact
  bool reads_only_best = false;
  const Syntax* distinct_targets = nullptr;  // the clause that keeps those, and nothing else
  Yield yield = Yield::kPaths;
  Expressed counting{};  // the aggregates that the yield would serve

  bool is_retested(const Syntax* condition) const {
    return std::find(retested.begin(), retested.end(), condition) != retested.end();
  }
  // Whether a path that the search finds is likely to fail some condition.
  bool has_open_conditions() const {
    return !on_prefixes.empty() ||
           !std::all_of(on_paths.begin(), on_paths.end(),
                        [this](const Syntax* condition) { return is_retested(condition); });
  }

  // Syntax that the compiler made up, kept for as long as the pattern points to it.
  std::deque<Syntax> made{};
  const Syntax* keep(Syntax node) { return &made.emplace_back(std::move(node)); }
};

}  // namespace pg_paths::query
