#pragma once

// What the stress test asks, and how it checks an answer: against a search of its own over what a
// plain SELECT in the same statement returns.

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "support/connection.h"

namespace pg_paths::stress {

using client::Result;
using std::to_string;

// Searches stay among the vertices below this.
inline constexpr int kVertices = 64;

struct Question {
  std::string arguments;
  std::string cost;
  std::string condition;
  bool both_ways = false;
  // Any other is the table by itself or a view of it, whose vertices are all ends of edges.
  std::string graph = "stress";
};

// `novelty` makes some of them new to the cache. Each search path has a fare() of its own.
inline std::vector<Question> questions(int novelty) {
  const std::string n = to_string(novelty);
  const std::string km = "coalesce(km, 1)";
  const auto filtered = [&](const std::string& filter) {
    return Question{", weight => 'km', edge_filter => '" + filter + "'", km, filter};
  };
  return {
      {"", "1", "true"},
      {", weight => 'km'", km, "true"},
      {", weight => 'km', default_weight => NULL", "km", "km IS NOT NULL"},
      {", weight => 'km', direction => 'any'", km, "true", true},
      filtered("km % 3 > 0"),
      filtered("note % 5 > 0"),
      filtered("(km + " + n + ") % 7 > 0"),
      filtered("km > 2 AND now() IS NOT NULL"),
      filtered("target IN (SELECT id FROM towns WHERE toll > 0)"),
      {", weight => 'km', vertex_filter => 'open'", km, "src.open AND dst.open"},
      {", weight => 'src.toll + 2 * dst.toll'", "src.toll + 2 * dst.toll", "true"},
      {", weight => 'fare(km)'", "coalesce(fare(km), 1)", "true"},
      {", weight => '(note + " + n + ") % 9'", "(note + " + n + ") % 9", "true"},
      {", weight => 'km'", km, "true", false, "roads"},
      {", edge_filter => 'km % 3 > 0'", "1", "km % 3 > 0", false, "roads"},
      {", weight => 'km'", km, "km IS DISTINCT FROM 5", false, "open_roads"},
      {", weight => 'km', use_cache => false", km, "true"},
      {", edge_filter => 'km <> $1', params => '{" + to_string(novelty % 30) + "}'", "1",
       "km <> " + to_string(novelty % 30)},
      // An index starts with this column.
      filtered("note = 1 AND km <> " + n),
  };
}

struct Ends {
  int source;
  std::optional<int> target;  // null for all
};

// Rows of (from, to, cost, edges): first the steps, then the paths, whose `from` is NULL.
inline std::string comparison_sql(const Question& question, const Ends& ends) {
  const std::string near = " < " + to_string(kVertices);
  const auto steps = [&](const std::string& from, const std::string& to) {
    const std::string towns =
        " JOIN towns src ON src.id = e." + from + " JOIN towns dst ON dst.id = e." + to;
    return "SELECT e." + from + ", e." + to + ", " + question.cost + ", e.id::text FROM roads e" +
           (question.graph == "stress" ? towns : "") + " WHERE e.source" + near + " AND e.target" +
           near + " AND " + question.condition + " UNION ALL ";
  };
  return steps("source", "target") + (question.both_ways ? steps("target", "source") : "") +
         "SELECT NULL, target, cost::int, array_to_string(edges, ' ') FROM cheapest_paths('" +
         question.graph + "', '{" + to_string(ends.source) + "}'::bigint[]" +
         (ends.target ? ", '{" + to_string(*ends.target) + "}'" : "") + question.arguments +
         ") WHERE hops > 0";
}

class Comparison {
 public:
  Comparison(const Result& rows, const Ends& ends) : source_(ends.source), target_(ends.target) {
    for (int i = 0; i < rows.rows(); ++i) {
      if (rows.is_null(i, 0)) {
        costs_[rows.integer(i, 1)] = rows.integer(i, 2);
        routes_[rows.integer(i, 1)] = rows.text(i, 3);
      } else {
        steps_[{rows.integer(i, 0), rows.text(i, 3)}] = {rows.integer(i, 1), rows.integer(i, 2)};
      }
    }
  }

  bool agrees() const {
    for (const auto& [target, route] : routes_) {
      if (!leads_to(target, route)) return false;
    }
    return costs_ == least_costs();
  }

 private:
  struct Step {
    std::int64_t to;
    std::int64_t cost;
  };

  std::map<std::int64_t, std::int64_t> least_costs() const {
    std::map<std::int64_t, std::int64_t> least{{source_, 0}};
    for (bool improved = true; std::exchange(improved, false);) {
      for (const auto& [start, step] : steps_) {
        const auto from = least.find(start.first);
        if (from == least.end()) continue;
        const std::int64_t cost = from->second + step.cost;
        const auto [to, is_new] = least.try_emplace(step.to, cost);
        improved |= is_new || cost < to->second;
        to->second = std::min(to->second, cost);
      }
    }
    std::erase_if(least, [&](const auto& found) {
      return found.first == source_ || (target_ && found.first != *target_);
    });
    return least;
  }

  bool leads_to(std::int64_t target, const std::string& route) const {
    Step reached{source_, 0};
    std::istringstream edges(route);
    for (std::string edge; edges >> edge;) {
      const auto step = steps_.find({reached.to, edge});
      if (step == steps_.end()) return false;
      reached = {step->second.to, reached.cost + step->second.cost};
    }
    return reached.to == target && reached.cost == costs_.at(target);
  }

  std::int64_t source_;
  std::optional<int> target_;
  std::map<std::pair<std::int64_t, std::string>, Step> steps_;  // by vertex left and edge
  std::map<std::int64_t, std::int64_t> costs_;
  std::map<std::int64_t, std::string> routes_;
};

}  // namespace pg_paths::stress
