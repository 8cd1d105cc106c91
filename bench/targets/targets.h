#pragma once

// One function for each kind of work. Each states its own targets.

#include "report/report.h"
#include "workload.h"

namespace pg_paths::bench {

// pairs.cpp
void cold_pair(Workload& workload, Report& report);        // A
void warm_pair(Workload& workload, Report& report);        // B
void unweighted_pair(Workload& workload, Report& report);  // C
void uncached_pair(Workload& workload, Report& report);    // J
void query_languages(Workload& workload, Report& report);  // L
void throughput(Workload& workload, Report& report);       // T

// many_paths.cpp
void ten_cheapest(Workload& workload, Report& report);   // D
void counted_paths(Workload& workload, Report& report);  // E

// rewritten_queries.cpp
void rewritten_queries(Workload& workload, Report& report);   // U
void time_ordered_paths(Workload& workload, Report& report);  // V

// around_paths.cpp
void around_paths(Workload& workload, Report& report);  // P

// remembering.cpp
void banned_turns(Workload& workload, Report& report);                // S
void timetables_and_budgets(const Options& options, Report& report);  // S

// cache.cpp
void first_query(Workload& workload, Report& report);    // F
void cache_size(Workload& workload, Report& report);     // I
void tenfold_edges(Workload& workload, Report& report);  // M
void new_filter(Workload& workload, Report& report);     // N

// under_writes.cpp
void under_writes(Workload& workload, Report& report);  // W

// huge_graph.cpp
void huge_graph(const Options& options, Report& report);  // X

// any_request.cpp
void any_request(Workload& workload, Report& report);  // Q

// writes.cpp
void pair_after_write(Workload& workload, Report& report);    // G
void tracked_writes(const Options& options, Report& report);  // H

// indexed_pairs.cpp
void path_index(Workload& workload, Report& report);  // K

// live_roads.cpp
void live_roads(Workload& workload, Report& report);  // R

// hop_matrix.cpp
void hop_matrix(Workload& workload, Report& report);  // Y

}  // namespace pg_paths::bench
