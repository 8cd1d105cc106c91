#include "options.h"

#include <algorithm>
#include <charconv>
#include <functional>
#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "targets/target_list.h"

namespace pg_paths::bench {
namespace {

constexpr std::string_view kHelp = R"(
  --targets LIST     which kinds of work, as listed below (default: all but huge_graph)
  --graphs LIST      which of road,social,rmat (default: all)
  --road FILE        a DIMACS or SNAP file, gzipped or not, in place of the generated roads
  --social FILE      the same, in place of the generated social graph
  --quick            tiny graphs and few calls: checks the answers, means little for speed
  --no-peers         leave out pgRouting and the recursive CTE; Boost Graph still checks answers
  --runs N           measure so often, on other pairs, and report each row's median (default: 1)
  --seconds S        time for pg_paths on each kind of work (default: 10)
  --peer-seconds S   the same for pgRouting and the CTE, which make three calls at least (default: 20)
  --timeout S        time after which a peer's call is stopped (default: 120)
  --index-checks N   pairs whose costs are compared with and without the path index (default: 300)
  --copies N         of the roads, for index_after_restart (default: 16)
  --seed N           for the random pairs (default: 1)
  --markdown FILE    write the results as a table
  --chart FILE       draw the speed-ups over other tools as SVG

Each row of the results names its kind of work. A group's name stands for all of its kinds.
)";

constexpr Scale kQuickScale{.road_side = 32,
                            .social_bits = 9,
                            .social_ties = 1500,
                            .rmat_bits = 11,
                            .rmat_edges = 20'000,
                            .pairs = 100,
                            .matrix_side = 10,
                            .transactions = 20,
                            .copied_rows = 2000,
                            .road_copies = 2};

[[noreturn]] void refuse(const std::string& value, const std::string& expected) {
  throw std::invalid_argument("expected " + expected + ", not \"" + value + "\"");
}

template <typename Number>
Number parse_number(const std::string& text, const std::string& expected, Number least,
                    Number most) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  const bool in_range = value >= least && value <= most;
  if (result.ec != std::errc() || result.ptr != end || !in_range) refuse(text, expected);
  return value;
}

double parse_seconds(const std::string& text) {
  return parse_number(text, "seconds from 0.001 to 86400", 0.001, 86'400.0);
}

std::uint64_t parse_count(const std::string& text) {
  return parse_number<std::uint64_t>(text, "a whole number from 1 to 100000000", 1, 100'000'000);
}

std::set<std::string> parse_targets(const std::string& text) {
  std::set<std::string> targets;
  std::istringstream list(text);
  for (std::string name; std::getline(list, name, ',');) {
    std::set<std::string> named = targets_named(name);
    if (named.empty()) refuse(name, "a kind of work or a group that --help lists");
    targets.merge(named);
  }
  return targets;
}

std::set<Role> parse_roles(const std::string& text) {
  const std::set<Role> all = Options().roles;
  std::set<Role> roles;
  std::istringstream list(text);
  for (std::string name; std::getline(list, name, ',');) {
    const auto role =
        std::find_if(all.begin(), all.end(), [&](Role each) { return name_of(each) == name; });
    if (role == all.end()) refuse(name, "road, social or rmat");
    roles.insert(*role);
  }
  return roles;
}

using Text = const std::string&;

std::map<std::string, std::function<void(Text)>> setters_of(Options& options) {
  return {
      {"--targets", [&](Text text) { options.targets = parse_targets(text); }},
      {"--graphs", [&](Text text) { options.roles = parse_roles(text); }},
      {"--road", [&](Text text) { options.road_file = text; }},
      {"--social", [&](Text text) { options.social_file = text; }},
      {"--seconds", [&](Text text) { options.seconds = parse_seconds(text); }},
      {"--peer-seconds", [&](Text text) { options.peer_seconds = parse_seconds(text); }},
      {"--runs", [&](Text text) { options.runs = parse_count(text); }},
      {"--timeout", [&](Text text) { options.timeout_seconds = parse_seconds(text); }},
      {"--index-checks", [&](Text text) { options.index_checks = parse_count(text); }},
      {"--copies",
       [&](Text text) {
         options.scale.road_copies = parse_number(text, "a whole number from 1 to 100", 1U, 100U);
       }},
      {"--seed", [&](Text text) { options.seed = parse_count(text); }},
      {"--markdown", [&](Text text) { options.markdown_file = text; }},
      {"--chart", [&](Text text) { options.chart_file = text; }},
      // Given by scripts/bench.
      {"--kuzu-peer", [&](Text text) { options.kuzu_peer = text; }},
      {"--release-server", [&](Text text) { options.release_server = text; }},
      {"--restart-command", [&](Text text) { options.restart_command = text; }},
  };
}

}  // namespace

std::string name_of(Role role) {
  if (role == Role::kRoad) return "road";
  return role == Role::kSocial ? "social" : "rmat";
}

std::optional<Options> parse_options(int argc, char** argv) {
  Options options;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const auto given = [&](Text flag) {
    return std::find(arguments.begin(), arguments.end(), flag) != arguments.end();
  };
  if (given("--help") || given("-h")) {
    std::cout << kHelp.substr(1);
    describe_targets(std::cout);
    return std::nullopt;
  }
  if (given("--quick")) {
    options.scale = kQuickScale;
    options.seconds = options.peer_seconds = 0.05;
    options.index_checks = kQuickScale.pairs;
  }
  options.peers = !given("--no-peers");

  const auto setters = setters_of(options);
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const std::string& argument = arguments[at];
    if (argument == "--quick" || argument == "--no-peers") continue;
    const std::size_t equals = argument.find('=');
    const auto setter = setters.find(argument.substr(0, equals));
    if (setter == setters.end()) refuse(argument, "an option that --help lists");
    std::string value;
    if (equals != std::string::npos) {
      value = argument.substr(equals + 1);
    } else if (++at < arguments.size()) {
      value = arguments[at];
    }
    if (value.empty()) throw std::invalid_argument(setter->first + " needs a value");
    try {
      setter->second(value);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(setter->first + ": " + error.what());
    }
  }
  return options;
}

}  // namespace pg_paths::bench
