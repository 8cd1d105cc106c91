#include "api/search_arguments.h"

#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/datum.h"
#include "store/definition/resolve.h"

namespace pg_paths::api {
namespace {

// As in sql/install/40_search.sql.
enum Position : std::uint8_t {
  kGraph,
  kSources,
  kTargets,
  kCount,
  kDirection,
  kWeight,
  kReverseWeight,
  kDefaultWeight,
  kMinHops,
  kMaxHops,
  kMaxCost,
  kEdgeFilter,
  kVertexFilter,
  kLabels,
  kMode,
  kAllowNegative,
  kUseCache,
};

std::optional<std::string> string_argument(FunctionCallInfo fcinfo, Position position) {
  const std::optional<std::string_view> text = pg::text_argument(fcinfo, position);
  return text ? std::optional(std::string(*text)) : std::nullopt;
}

std::optional<double> float_argument(FunctionCallInfo fcinfo, Position position, const char* name) {
  if (PG_ARGISNULL(position)) return std::nullopt;
  if (std::isnan(PG_GETARG_FLOAT8(position))) {
    throw Error(sqlstate::kInvalidParameterValue, std::string(name) + " is NaN",
                "Pass a number, or NULL.");
  }
  return PG_GETARG_FLOAT8(position);
}

std::uint64_t not_negative(std::int64_t value, const char* name) {
  if (value < 0) {
    throw Error(sqlstate::kInvalidParameterValue,
                std::string(name) + " is negative: " + std::to_string(value), "Pass 0 or more.");
  }
  return static_cast<std::uint64_t>(value);
}

std::optional<std::uint32_t> hops_argument(FunctionCallInfo fcinfo, Position position,
                                           const char* name) {
  if (PG_ARGISNULL(position)) return std::nullopt;
  return static_cast<std::uint32_t>(not_negative(PG_GETARG_INT32(position), name));
}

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

std::vector<std::string> read_labels(Datum array) {
  const pg::Elements elements = pg::array_elements(array);
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < elements.values.size(); ++i) {
    if (elements.nulls[i]) {
      throw Error(sqlstate::kNullValueNotAllowed, "labels has a NULL element",
                  "Leave it out, or pass no labels to follow them all.");
    }
    labels.emplace_back(pg::text_view(elements.values[i]));
  }
  return labels;
}

store::StepOptions read_step_options(FunctionCallInfo fcinfo) {
  store::StepOptions options;
  if (const auto direction = pg::text_argument(fcinfo, kDirection)) {
    options.direction = store::parse_direction(*direction);
  }
  options.weight = string_argument(fcinfo, kWeight);
  options.reverse_weight = string_argument(fcinfo, kReverseWeight);
  options.default_weight = float_argument(fcinfo, kDefaultWeight, "default_weight");
  options.edge_filter = string_argument(fcinfo, kEdgeFilter);
  options.vertex_filter = string_argument(fcinfo, kVertexFilter);
  if (const auto labels = pg::argument(fcinfo, kLabels)) options.labels = read_labels(*labels);
  options.allow_negative = !PG_ARGISNULL(kAllowNegative) && PG_GETARG_BOOL(kAllowNegative);
  return options;
}

void read_hop_range(FunctionCallInfo fcinfo, SearchFunction function, search::Request& request) {
  const bool is_k_paths = function == SearchFunction::kKPaths;
  request.min_hops = hops_argument(fcinfo, kMinHops, "min_hops").value_or(is_k_paths ? 1 : 0);
  request.max_hops = hops_argument(fcinfo, kMaxHops, "max_hops");
  if (is_k_paths && !request.max_hops) request.max_hops = request.min_hops;
  if (request.max_hops && request.min_hops > *request.max_hops) {
    throw Error(sqlstate::kInvalidParameterValue,
                "min_hops " + std::to_string(request.min_hops) + " is greater than max_hops " +
                    std::to_string(*request.max_hops),
                "Lower min_hops or raise max_hops.");
  }
}

search::Request read_request(FunctionCallInfo fcinfo, SearchFunction function) {
  search::Request request;
  read_hop_range(fcinfo, function, request);
  request.max_cost = float_argument(fcinfo, kMaxCost, "max_cost");
  if (const auto mode = string_argument(fcinfo, kMode)) request.mode = parse_mode(*mode);
  request.costs_only = function == SearchFunction::kPathCosts;
  if (function == SearchFunction::kKPaths) {
    request.selector = search::Selector::kAny;
    request.count = std::nullopt;
  } else if (function == SearchFunction::kAllCheapestPaths) {
    request.selector = search::Selector::kCheapestGroups;
  } else if (function == SearchFunction::kKCheapestPaths) {
    request.count = std::nullopt;
    if (!PG_ARGISNULL(kCount)) request.count = not_negative(PG_GETARG_INT64(kCount), "k");
  }
  return request;
}

}  // namespace

SearchArguments read_search_arguments(FunctionCallInfo fcinfo, SearchFunction function) {
  SearchArguments arguments;
  arguments.request = read_request(fcinfo, function);
  arguments.ends_are_arrays =
      function == SearchFunction::kCheapestPaths || function == SearchFunction::kPathCosts;
  arguments.sources = pg::argument(fcinfo, kSources);
  arguments.targets = pg::argument(fcinfo, kTargets);
  const store::StepOptions options = read_step_options(fcinfo);
  store::GraphRequest& graph = arguments.graph;
  graph.schema =
      store::resolve_graph(pg::text_view(pg::required_argument(fcinfo, kGraph, "graph")));
  graph.rules.push_back(store::make_rules(*graph.schema, options));
  graph.use_cache = PG_ARGISNULL(kUseCache) || PG_GETARG_BOOL(kUseCache);
  graph.needs_all_vertices = !arguments.sources && !arguments.targets;
  return arguments;
}

}  // namespace pg_paths::api
