#pragma once

// One function for each kind of work. Each states its own goals; target_list.cpp names them.

#include "report/report.h"
#include "workload.h"

namespace pg_paths::bench {

// pairs.cpp
void cold_pair(Workload& workload, Report& report);
void warm_pair(Workload& workload, Report& report);
void unweighted_pair(Workload& workload, Report& report);
void uncached_pair(Workload& workload, Report& report);
void query_languages(Workload& workload, Report& report);
void throughput(Workload& workload, Report& report);

// many_paths.cpp
void ten_cheapest(Workload& workload, Report& report);
void counted_paths(Workload& workload, Report& report);

// rewritten_queries.cpp
void rewritten_queries(Workload& workload, Report& report);
void time_ordered_paths(Workload& workload, Report& report);

// around_paths.cpp
void around_paths(Workload& workload, Report& report);

// remembering.cpp
void banned_turns(Workload& workload, Report& report);
void timetables_and_budgets(const Options& options, Report& report);

// cache.cpp
void first_query(Workload& workload, Report& report);
void cache_size(Workload& workload, Report& report);
void tenfold_edges(Workload& workload, Report& report);
void new_filter(Workload& workload, Report& report);

// under_writes.cpp
void under_writes(Workload& workload, Report& report);

// huge_graph.cpp
void huge_graph(const Options& options, Report& report);

// any_request.cpp
void any_request(Workload& workload, Report& report);

// writes.cpp
void pair_after_write(Workload& workload, Report& report);
void tracked_writes(const Options& options, Report& report);

// indexed_pairs.cpp
void path_index(Workload& workload, Report& report);

// live_roads.cpp
void live_roads(Workload& workload, Report& report);

// hop_matrix.cpp
void hop_matrix(Workload& workload, Report& report);

// cold_start.cpp
void cold_timeout(Workload& workload, Report& report);
void cold_stalls(Workload& workload, Report& report);

// small_cache.cpp
void small_cache(Workload& workload, Report& report);

// bare_pair.cpp
void bare_pair(Workload& workload, Report& report);

// chained_pattern.cpp
void chained_pattern(Workload& workload, Report& report);

// index_upkeep.cpp
void index_under_updates(Workload& workload, Report& report);
void index_after_restart(Workload& workload, Report& report);

}  // namespace pg_paths::bench
