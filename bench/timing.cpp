#include "timing.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace pg_paths::bench {

Series ask_once(const Contender& contender, Budget budget) {
  Series series;
  const Stopwatch watch;
  while (series.size() < budget.most &&
         (series.size() < budget.least || watch.seconds() < budget.seconds)) {
    series.push_back(contender(series.size()));
    if (!series.back().answer) break;
  }
  return series;
}

Series ask_in_passes(const Contender& contender, Budget budget) {
  constexpr int kMostPasses = 5;
  constexpr std::size_t kShortestRepeatedPass = 100;

  const Stopwatch watch;
  ask_once([&](std::size_t question) { return contender(budget.most + question); },
           {budget.seconds / 20, budget.most, 1});
  Series series = ask_once(contender, {budget.seconds / 3, budget.most, budget.least});
  if (series.size() < kShortestRepeatedPass) return series;

  int passes = 1;
  for (; passes < kMostPasses && watch.seconds() < budget.seconds * 2 / 3; ++passes) {
    for (std::size_t question = 0; question < series.size(); ++question) {
      const Trial again = contender(question);
      if (again.answer != series[question].answer) {
        throw std::runtime_error("the answer to question " + std::to_string(question) +
                                 " changed when it was asked again");
      }
      series[question].milliseconds += again.milliseconds;
    }
  }
  for (Trial& trial : series) trial.milliseconds /= passes;
  return series;
}

double mean_milliseconds(const Series& series, std::size_t count) {
  count = std::min(count, series.size());
  double sum = 0;
  for (std::size_t question = 0; question < count; ++question) sum += series[question].milliseconds;
  return sum / static_cast<double>(count);
}

}  // namespace pg_paths::bench
