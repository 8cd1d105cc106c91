#include "targets/target_list.h"

#include <iomanip>
#include <ostream>

#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

constexpr Role kRoad = Role::kRoad;
constexpr Role kSocial = Role::kSocial;
constexpr Role kRmat = Role::kRmat;

// It takes so much time and memory that it must be asked for.
constexpr std::string_view kHugeGraph = "huge_graph";

struct Group {
  std::string_view name;
  std::vector<Target> targets;
};

// Those that leave the cached graph as it is come first, and share one load.
std::vector<Group> groups() {
  const std::set<Role> all{kRoad, kSocial, kRmat};
  return {
      {"searches",
       {{"cold_pair", "a pair on a bare table", all, cold_pair},
        {"cache_size", "the size of the cache", all, cache_size},
        {"warm_pair", "a weighted pair on a cached graph", all, warm_pair},
        {"unweighted_pair", "the same without weights", {kSocial}, unweighted_pair},
        {"ten_cheapest", "the 10 cheapest paths", {kRoad, kSocial}, ten_cheapest},
        {"counted_paths", "counting paths of a few hops", {kSocial}, counted_paths},
        {"hop_matrix", "a matrix of hop counts", {kSocial}, hop_matrix},
        {"throughput", "calls a second", all, throughput},
        {"trees_and_components", "path_tree, components, nearest targets", {kRoad}, around_paths},
        {"turns_and_budgets",
         "turns, timetables, budgets",
         {kRoad},
         banned_turns,
         timetables_and_budgets},
        {"uncached_pair", "a pair without the cache", {kRmat}, uncached_pair},
        {"new_filter", "a filter of new text", {kRoad, kRmat}, new_filter},
        {"query_languages", "a pair in gql() and aql()", {kRoad, kSocial}, query_languages},
        {"rewritten_queries", "plain GQL beside the direct call", {kSocial}, rewritten_queries},
        {"time_ordered_paths", "counting paths in time order", {kSocial}, time_ordered_paths},
        {"tenfold_edges", "a load of ten times the edges", {kRmat}, tenfold_edges},
        {"path_index", "searches with a path index", {kRoad}, path_index},
        {"first_query", "a connection's first pair", {kSocial, kRmat}, first_query},
        {"pair_after_write", "a pair after a one-row write", {kRmat}, pair_after_write},
        {"tracked_writes", "the cost to writers", {}, nullptr, tracked_writes}}},
      {"changes",
       {{"new_requests", "requests not seen before", all, any_request},
        {"live_roads", "a path index under changes", {kRoad}, live_roads},
        {"under_writes", "searches under writes", {kRmat}, under_writes}}},
      {"steady",
       {{"cold_timeout", "near pairs from cold, under a short timeout", {kRoad}, cold_timeout},
        {"cold_stalls", "the slowest of many near pairs from cold", {kRoad}, cold_stalls},
        {"small_cache", "graphs that do not fit the cache", {kRoad}, small_cache},
        {"bare_pair", "a pair on a bare table, beside --release", {kRoad}, bare_pair},
        {"chained_pattern", "a chained pattern with a path index", {kRoad}, chained_pattern},
        {"index_under_updates", "how many pairs keep the index", {kRoad}, index_under_updates},
        {"index_after_restart", "how soon the index is back", {kRoad}, index_after_restart}}},
      {"largest", {{kHugeGraph, "100 million edges", {}, nullptr, huge_graph}}}};
}

}  // namespace

std::vector<Target> chosen_targets(const Options& options) {
  std::vector<Target> chosen;
  for (const Group& group : groups()) {
    for (const Target& target : group.targets) {
      const bool is_chosen = options.targets.empty()
                                 ? target.name != kHugeGraph
                                 : options.targets.contains(std::string(target.name));
      if (is_chosen) chosen.push_back(target);
    }
  }
  return chosen;
}

std::set<std::string> targets_named(std::string_view name) {
  std::set<std::string> names;
  for (const Group& group : groups()) {
    for (const Target& target : group.targets) {
      if (name == group.name || name == target.name) names.emplace(target.name);
    }
  }
  return names;
}

void describe_targets(std::ostream& out) {
  for (const Group& group : groups()) {
    out << "\n  " << group.name << '\n';
    for (const Target& target : group.targets) {
      out << "    " << std::left << std::setw(22) << target.name << target.summary << '\n';
    }
  }
}

}  // namespace pg_paths::bench
