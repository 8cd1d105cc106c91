#include "report/report.h"

#include <algorithm>
#include <iostream>
#include <iterator>
#include <sstream>
#include <utility>

#include "report/table.h"

namespace pg_paths::bench {
namespace {

std::string describe_difference(const Answer& ours, const Answer& theirs) {
  const auto differing = std::mismatch(ours.begin(), ours.end(), theirs.begin(), theirs.end());
  std::ostringstream text;
  text.precision(17);
  const auto show = [&](Answer::const_iterator value, const Answer& answer) {
    if (value == answer.end()) {
      text << "missing";
    } else {
      text << *value;
    }
  };
  text << "value " << differing.first - ours.begin() + 1 << " is ";
  show(differing.first, ours);
  text << " here and ";
  show(differing.second, theirs);
  text << " there";
  return text.str();
}

// Of an even number, the worse of the middle two.
Row median_of(std::vector<Row> runs) {
  const auto multiple = [](const Row& row) {
    return row.figures.ours / row.figures.baseline.value_or(1);
  };
  std::ranges::sort(runs, {}, multiple);
  Row median = runs[runs.size() / 2];
  for (const Row& run : runs) {
    if (const std::optional<double> ratio = run.ratio()) median.ratios.push_back(*ratio);
  }
  std::ranges::sort(median.ratios);
  return median;
}

}  // namespace

std::optional<double> Row::ratio() const {
  if (!figures.baseline) return std::nullopt;
  const double multiple = figures.ours / *figures.baseline;
  return heading.goal.kind == Goal::Kind::kSpeedUp ? 1 / multiple : multiple;
}

bool Row::met() const {
  const std::optional<double> measured = ratio();
  const std::optional<double> bound = heading.goal.bound;
  if (!measured || !bound || figures.ours_stopped) return false;
  return heading.goal.kind == Goal::Kind::kSpeedUp ? *measured >= *bound : *measured <= *bound;
}

void Report::add(Heading heading, const Figures& figures) {
  rows_.push_back({target_, std::move(heading), graph_, figures});
  std::cerr << one_line(rows_.back()) << '\n';
}

void Report::add(Heading heading, const Series& ours, const Series& baseline) {
  Figures figures{.ours_overall = mean_milliseconds(ours), .our_questions = ours.size()};
  figures.questions = baseline.empty() ? ours.size() : std::min(ours.size(), baseline.size());
  figures.ours = mean_milliseconds(ours, figures.questions);
  if (!baseline.empty()) {
    figures.baseline = mean_milliseconds(baseline, figures.questions);
    figures.baseline_stopped = !baseline[figures.questions - 1].answer;
  }
  add(std::move(heading), figures);
}

void Report::add_checked(Heading heading, const Series& ours, const Series& baseline) {
  check(heading.work + " against " + heading.baseline, ours, baseline);
  add(std::move(heading), ours, baseline);
}

void Report::check(const std::string& what, const Series& ours, const Series& reference) {
  for (std::size_t question = 0; question < std::min(ours.size(), reference.size()); ++question) {
    const std::optional<Answer>& our_answer = ours[question].answer;
    const std::optional<Answer>& their_answer = reference[question].answer;
    if (!our_answer || !their_answer) continue;
    ++answers_compared_;
    if (*our_answer != *their_answer) {
      fail(what + ": in question " + std::to_string(question) + ", " +
           describe_difference(*our_answer, *their_answer));
      return;
    }
  }
}

void Report::fail(const std::string& message) {
  failures_.push_back(graph_ + ": " + message);
  std::cerr << "FAILED " << failures_.back() << '\n';
}

std::vector<Row> Report::rows() const {
  std::vector<Row> sorted;
  for (const Row& row : rows_) {
    const auto is_alike = [&](const Row& other) {
      return other.graph == row.graph && other.target == row.target &&
             other.heading.work == row.heading.work &&
             other.heading.baseline == row.heading.baseline;
    };
    if (std::ranges::any_of(sorted, is_alike)) continue;
    std::vector<Row> runs;
    std::ranges::copy_if(rows_, std::back_inserter(runs), is_alike);
    const auto last_of_target =
        std::ranges::find(sorted.rbegin(), sorted.rend(), row.target, &Row::target);
    sorted.insert(last_of_target == sorted.rend() ? sorted.end() : last_of_target.base(),
                  median_of(std::move(runs)));
  }
  return sorted;
}

}  // namespace pg_paths::bench
