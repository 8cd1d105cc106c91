#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timing.h"

namespace pg_paths::bench {

enum class Unit : std::uint8_t { kMilliseconds, kBytes, kCallsPerSecond, kCalls };

// How a row's ratio is taken, and what it should reach.
struct Goal {
  enum class Kind : std::uint8_t { kSpeedUp, kMultiple };  // baseline / ours, or ours / baseline
  Kind kind;
  std::optional<double> bound;  // none: the row only informs
};

inline Goal faster_by(std::optional<double> factor = std::nullopt) {
  return {Goal::Kind::kSpeedUp, factor};
}

inline Goal at_most(std::optional<double> multiple = std::nullopt) {
  return {Goal::Kind::kMultiple, multiple};
}

struct Heading {
  std::string work;
  std::string baseline;
  Goal goal;
};

struct Figures {
  double ours = 0;
  std::optional<double> baseline = std::nullopt;  // none if it was left out
  std::size_t questions = 0;                      // behind both figures
  Unit unit = Unit::kMilliseconds;
  bool baseline_stopped = false;  // by the time limit, so that its figure is too low
  bool ours_stopped = false;      // likewise
  double ours_overall = 0;        // over all of our questions
  std::size_t our_questions = 0;
};

inline Figures share_of_calls(std::size_t some, std::size_t all) {
  return {.ours = static_cast<double>(some),
          .baseline = static_cast<double>(all),
          .unit = Unit::kCalls};
}

struct Row {
  std::string_view target;
  Heading heading;
  std::string graph;
  Figures figures;
  std::vector<double> ratios{};  // of several runs, rising

  std::optional<double> ratio() const;
  bool met() const;
};

// Collects the rows, and what went wrong.
class Report {
 public:
  // The rows and checks that follow are about this graph.
  void begin_graph(std::string name) { graph_ = std::move(name); }

  // And they belong to this kind of work. The name must outlive the report.
  void begin_target(std::string_view name) { target_ = name; }

  void add(Heading heading, const Figures& figures);

  // A row of mean times over the questions that both series have.
  void add(Heading heading, const Series& ours, const Series& baseline);

  // The same, for series that should also agree.
  void add_checked(Heading heading, const Series& ours, const Series& baseline);

  // Fails the run unless the answers agree on the questions that both series have.
  void check(const std::string& what, const Series& ours, const Series& reference);

  void fail(const std::string& message);

  // Grouped by target. Of a row that several runs have added, the one with the median ratio.
  std::vector<Row> rows() const;
  const std::vector<std::string>& failures() const { return failures_; }
  std::size_t answers_compared() const { return answers_compared_; }

 private:
  std::string graph_;
  std::string_view target_;
  std::vector<Row> rows_;
  std::vector<std::string> failures_;
  std::size_t answers_compared_ = 0;
};

}  // namespace pg_paths::bench
