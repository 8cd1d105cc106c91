#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

namespace pg_paths::bench {

class Stopwatch {
 public:
  double milliseconds() const {
    return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
  }
  double seconds() const { return milliseconds() / 1000; }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// Costs or counts. All weights are integers, so contenders must agree exactly. No route is empty.
using Answer = std::vector<double>;

inline Answer answer_of(std::optional<double> cost) {
  return cost ? Answer{*cost} : Answer();
}

struct Trial {
  double milliseconds = 0;
  std::optional<Answer> answer;  // none if the time limit stopped the call
};

// Answers the question with the given number. Contenders that are compared number them alike.
using Contender = std::function<Trial(std::size_t question)>;

// The trials of questions 0, 1 and so on.
using Series = std::vector<Trial>;

struct Budget {
  double seconds;
  std::size_t most;       // questions
  std::size_t least = 3;  // questions, however long they take
};

// Asks each question once. A call that the time limit stops is the last.
Series ask_once(const Contender& contender, Budget budget);

// For quick calls, whose single timings are noisy. Warms up on questions from `budget.most` on,
// then averages several passes if a pass is long enough to push each question out of CPU caches.
Series ask_in_passes(const Contender& contender, Budget budget);

// Of the first `count` trials.
double mean_milliseconds(const Series& series,
                         std::size_t count = std::numeric_limits<std::size_t>::max());

}  // namespace pg_paths::bench
