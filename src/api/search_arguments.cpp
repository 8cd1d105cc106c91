#include "api/search_arguments.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "api/search_options.h"
#include "base/error.h"
#include "base/letter_case.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/definition/resolve.h"
#include "store/model/side_rules.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/array.h"
}

namespace pg_paths::api {
namespace {

search::Mode parse_mode(const std::string& text) {
  constexpr std::array<std::pair<const char*, search::Mode>, 4> kModes{{
      {"acyclic", search::Mode::kAcyclic},
      {"simple", search::Mode::kSimple},
      {"trail", search::Mode::kTrail},
      {"walk", search::Mode::kWalk},
  }};
  for (const auto& [name, mode] : kModes) {
    if (equal_in_any_case(text, name)) return mode;
  }
  throw Error(sqlstate::kInvalidParameterValue, "unknown mode " + in_quotes(text),
              "Use 'acyclic', 'simple', 'trail' or 'walk'.");
}

search::Measure parse_measure(const std::string& text) {
  if (equal_in_any_case(text, "sum")) return search::Measure::kSum;
  if (equal_in_any_case(text, "max")) return search::Measure::kMax;
  if (equal_in_any_case(text, "min")) return search::Measure::kMin;
  throw Error(sqlstate::kInvalidParameterValue, "unknown measure " + in_quotes(text),
              "Use 'sum', 'max' or 'min'.");
}

std::vector<std::string> read_labels(Datum array) {
  const pg::Elements elements = pg::array_elements(array);
  constexpr std::size_t kMostBytes = std::size_t{1} << 20U;
  std::vector<std::string> labels;
  std::unordered_set<std::string_view> seen;
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < elements.values.size(); ++i) {
    pg::check_interrupts();
    if (elements.nulls[i]) {
      throw Error(sqlstate::kNullValueNotAllowed, "labels has a NULL element",
                  "Leave it out, or pass no labels to follow them all.");
    }
    const std::string_view label = pg::text_view(elements.values[i]);
    if (!seen.insert(label).second) continue;
    bytes += label.size();
    if (bytes > kMostBytes) {
      throw Error(sqlstate::kProgramLimitExceeded,
                  "the distinct labels have more than " + std::to_string(kMostBytes) + " bytes",
                  "Put them in a table, and look them up in edge_filter.");
    }
    labels.emplace_back(label);
  }
  return labels;
}

std::vector<store::Parameter> read_params(Datum array) {
  constexpr int kMostValues = 65535;
  constexpr std::size_t kMostBytes = std::size_t{16} << 20U;
  ArrayType* flat = pg::call([&] { return DatumGetArrayTypeP(array); });
  if (ARR_NDIM(flat) > 1) {
    throw Error(
        sqlstate::kInvalidParameterValue, "params has more than one dimension",
        "Pass an array as its text, as in ARRAY[ARRAY[17, 42]::text] or ARRAY['{17, 42}'].");
  }
  if (ARR_SIZE(flat) > kMostBytes || (ARR_NDIM(flat) == 1 && ARR_DIMS(flat)[0] > kMostValues)) {
    throw Error(sqlstate::kProgramLimitExceeded, "params has more than 65535 values or 16 MB",
                "Put them in a table, and read that with a sub-select.");
  }
  const pg::Elements elements = pg::array_elements(PointerGetDatum(flat));
  std::vector<store::Parameter> parameters(elements.values.size(), {UNKNOWNOID, std::nullopt});
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    pg::check_interrupts();
    if (!elements.nulls[i]) parameters[i].value = pg::text_view(elements.values[i]);
  }
  return parameters;
}

store::StepOptions read_step_options(const SearchOptions& given) {
  store::StepOptions options;
  if (const auto direction = given.text("direction")) {
    options.direction = store::parse_direction(*direction);
  }
  options.weight = given.text("weight");
  options.reverse_weight = given.text("reverse_weight");
  options.one_way = given.flag("one_way").value_or(false);
  options.default_weight = given.number("default_weight");
  options.edge_filter = given.text("edge_filter");
  options.vertex_filter = given.text("vertex_filter");
  if (const auto labels = given.value("labels")) options.labels = read_labels(*labels);
  options.allow_negative = given.flag("allow_negative").value_or(false);
  return options;
}

void read_hop_range(const SearchOptions& given, SearchFunction function, search::Request& request) {
  const bool is_k_paths = function == SearchFunction::kKPaths;
  const std::uint64_t least = given.whole_number("min_hops").value_or(is_k_paths ? 1 : 0);
  std::optional<std::uint64_t> most = given.whole_number("max_hops");
  if (is_k_paths && !most) most = least;
  if (most && least > *most) {
    throw Error(
        sqlstate::kInvalidParameterValue,
        "min_hops " + std::to_string(least) + " is greater than max_hops " + std::to_string(*most),
        "Lower min_hops or raise max_hops.");
  }
  // The column "hops" is an integer.
  constexpr std::uint64_t kLongest = std::numeric_limits<std::int32_t>::max();
  if (least > kLongest) {
    throw Error(sqlstate::kInvalidParameterValue, "min_hops is too large: " + std::to_string(least),
                "A path has at most " + std::to_string(kLongest) + " hops.");
  }
  request.min_hops = static_cast<std::uint32_t>(least);
  if (most) request.max_hops = static_cast<std::uint32_t>(std::min(*most, kLongest));
}

bool has_turns(const SearchOptions& given) {
  return given.value("turn_filter") || given.value("turn_weight");
}

void read_measure(const SearchOptions& given, search::Request& request) {
  if (const auto measure = given.text("measure")) request.measure = parse_measure(*measure);
  if (request.measure == search::Measure::kMin && request.max_cost) {
    throw Error(sqlstate::kInvalidParameterValue, "max_cost cannot go with measure \"min\"",
                "The highest cost is the best there. To leave out narrow edges, use edge_filter.");
  }
  if (request.measure != search::Measure::kSum && given.value("turn_weight")) {
    throw Error(sqlstate::kInvalidParameterValue, "turn_weight needs measure \"sum\"",
                "To forbid a turn, use turn_filter.");
  }
}

void read_max_budget(const SearchOptions& given, search::Request& request) {
  const std::optional<double> limit = given.number("max_budget");
  if (limit && !given.value("budget")) {
    throw Error(sqlstate::kInvalidParameterValue, "max_budget needs a budget",
                "Say what adds up, as in budget => 'toll'. To bound the weight, use max_cost.");
  }
  request.max_budget = limit.value_or(search::kInfinity);
}

void check_tree_options(const store::StepOptions& options, const search::Request& request) {
  const bool counts_hops =
      !options.weight && !options.reverse_weight && request.measure == search::Measure::kSum;
  if (request.max_hops && !counts_hops) {
    throw Error(sqlstate::kInvalidParameterValue,
                "path_tree cannot take max_hops with a weight or a measure",
                "Bound it with max_cost, or use cheapest_paths.",
                "The best path within a number of hops need not start with a best path.");
  }
}

search::Request read_request(const SearchOptions& given, SearchFunction function) {
  search::Request request;
  read_hop_range(given, function, request);
  request.max_cost = given.number("max_cost");
  read_measure(given, request);
  read_max_budget(given, request);
  if (has_turns(given)) request.mode = search::Mode::kTrail;
  if (const auto mode = given.text("mode")) request.mode = parse_mode(*mode);
  request.costs_only = function == SearchFunction::kPathCosts;
  if (function == SearchFunction::kKPaths) {
    request.selector = search::Selector::kAny;
    request.count = std::nullopt;
  } else if (function == SearchFunction::kAllCheapestPaths) {
    request.selector = search::Selector::kCheapestGroups;
  } else if (function == SearchFunction::kKCheapestPaths) {
    request.count = given.count("k");
  } else if (function == SearchFunction::kNearestPaths) {
    request.nearest = given.count("n").value_or(std::numeric_limits<std::uint64_t>::max());
  }
  return request;
}

}  // namespace

SearchArguments read_search_arguments(FunctionCallInfo fcinfo, SearchFunction function) {
  const SearchOptions given(fcinfo);
  SearchArguments arguments;
  arguments.request = read_request(given, function);
  arguments.ends_are_arrays = function >= SearchFunction::kCheapestPaths;
  if (function != SearchFunction::kConnectedComponents) {
    arguments.sources = pg::argument(fcinfo, SearchOptions::kSources);
    arguments.targets = pg::argument(fcinfo, SearchOptions::kTargets);
  }
  store::StepOptions options = read_step_options(given);
  const bool adds_weights = arguments.request.measure == search::Measure::kSum &&
                            function != SearchFunction::kPathTotals &&
                            function != SearchFunction::kConnectedComponents;
  if (!adds_weights) options.allow_negative = true;
  if (function == SearchFunction::kPathTree) check_tree_options(options, arguments.request);

  store::GraphRequest& graph = arguments.graph;
  graph.schema = store::resolve_graph(
      pg::text_view(pg::required_argument(fcinfo, SearchOptions::kGraph, "graph")));
  graph.rules.push_back(store::make_rules(*graph.schema, options));
  if (const auto params = given.value("params"))
    graph.rules.front().parameters = read_params(*params);
  graph.rules.front().allow_times = arguments.request.measure != search::Measure::kSum;
  if (const auto budget = given.text("budget")) {
    // Without a limit, it is only checked.
    if (arguments.request.max_budget != search::kInfinity) arguments.budget = graph.rules.size();
    graph.rules.push_back(store::budget_rules(graph.rules.front(), *budget));
  }
  graph.use_cache = given.flag("use_cache").value_or(true);
  graph.needs_all_vertices =
      !arguments.sources && (!arguments.targets || arguments.request.nearest);
  if (has_turns(given)) {
    arguments.turns = std::make_shared<const store::TurnPlan>(
        store::TurnOptions{given.text("turn_filter"), given.text("turn_weight"),
                           graph.rules.front().parameters},
        graph);
  }
  return arguments;
}

}  // namespace pg_paths::api
