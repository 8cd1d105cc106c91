#pragma once

// The kinds of work, by the names that --targets takes and that the results show.

#include <iosfwd>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "report/report.h"
#include "workload.h"

namespace pg_paths::bench {

struct Target {
  std::string_view name;
  std::string_view summary;
  std::set<Role> roles;
  void (*measure)(Workload&, Report&);                       // on the graph of each role
  void (*measure_alone)(const Options&, Report&) = nullptr;  // on graphs of its own
};

// Those that the options ask for, in the order in which they run.
std::vector<Target> chosen_targets(const Options& options);

// What a name of a target or of a group stands for. Empty for any other.
std::set<std::string> targets_named(std::string_view name);

void describe_targets(std::ostream& out);

}  // namespace pg_paths::bench
