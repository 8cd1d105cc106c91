#pragma once

// What a query is compiled to: one SQL statement, and the searches that the statement calls. This
// folder holds all that the compiler and the running query both need to know.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include <map>
#include "query/model/elements.h"
#include "search/core/request.h"
#include "search/core/visits.h"
#include "search/pattern/pattern.h"
#include "store/model/open_graph.h"

namespace pg_paths::query {

// A search::Pattern::Node before its graph is open.
struct PatternNode {
  search::Pattern::Kind kind;
  std::optional<std::size_t> rules{};
  std::vector<search::Pattern::Element> parts{};
  std::uint32_t min = 0;
  std::optional<std::uint32_t> max{};
  std::optional<std::size_t> named_by{};  // the argument that lists the vertices that may pass
};

// Something that a search can return. It is computed only if the statement reads it.
struct Output {
  sql::ColumnId column{};
  bool is_read = false;

  Sql value() const { return Sql::column(column); }
};

// What the statement tells a search about each of its paths, before it asks for the next.
struct Feedback {
  bool prunes = false;  // whether longer paths may start with it
  bool counts = false;  // whether it is one of those that the selector is to pick

  bool is_given() const { return prunes || counts; }
};

// The rows of a search.
enum class Yield : std::uint8_t {
  kPaths,
  kPathCount,    // one whose `hops` is the number of paths, unless that is 0
  kTargetCount,  // likewise for their distinct targets
};

// What EXPLAIN says of a search.
struct Explanation {
  std::string from;
  std::string to;
  std::string method;
  std::vector<std::string> prunes;
  std::vector<std::string> tested_afterwards;
  bool can_be_exponential = false;
};

struct SearchPlan {
  // A parameter of some rules whose value the statement computes.
  struct Argument {
    std::size_t position;
    std::optional<std::size_t> rules;  // null for the turn filter
    std::size_t parameter;
  };

  // A list for each path: of what an element matched, or of its last edge, or of its running costs.
  struct Variable {
    enum class Part : std::uint8_t { kVertices, kEdges, kLastEdge, kCosts };

    search::Pattern::Element element;
    Part part;
    Output references;
  };

  const GraphTables* graph = nullptr;
  store::GraphRequest graphs;
  search::Request request;                   // without its ends
  std::vector<PatternNode> pattern;          // empty for any number of steps by the first rules
  bool first_rules_allow_all_steps = false;  // of the pattern, at the same costs
  bool ends_are_ids = false;                 // `table/key` strings, and not references
  std::vector<Argument> arguments;
  std::size_t argument_count = 0;  // with those of the pattern's nodes
  std::optional<std::string> turn_filter{};
  std::vector<store::Parameter> turn_parameters{};
  std::optional<std::size_t> budget{};  // its rules; it only prunes, and may be left out
  // Set if some weights of the first rules are errors. These have a condition for each weight.
  std::vector<store::EdgeRules> bad_weight_tests{};
  // Rules with a negative weight wherever the weights only come near what the statement sorts by.
  std::vector<std::size_t> loss_finders{};

  // Set if paths must come as a traversal meets them. A pruned one is then still a result.
  std::optional<search::Visits> traversal{};
  Feedback feedback{};
  Yield yield = Yield::kPaths;
  bool reads_only_best = false;  // no more than `request.count` paths, whatever their targets
  bool skips_known_targets = false;
  bool warns_of_missing_ends = false;
  Explanation explanation{};

  Output source;
  Output target;
  Output hops;
  Output cost;
  Output vertices;
  Output edges;
  std::vector<Variable> variables;

  bool reads_edges() const {
    return edges.is_read || std::any_of(variables.begin(), variables.end(), [](const auto& list) {
             return list.references.is_read &&
                    (list.part == Variable::Part::kEdges || list.part == Variable::Part::kLastEdge);
           });
  }
};

struct Plan {
  explicit Plan(DocumentStyle style) : tables(style) {}

  std::string sql;
  std::vector<store::Parameter> parameters;
  std::map<std::size_t, Datum> json_parameters;  // the values of some, by position
  QueryTables tables;
  std::deque<SearchPlan> searches;
  bool is_explained = false;
};

}  // namespace pg_paths::query
