#include "store/upkeep/requested_build.h"

#include <memory>
#include <optional>

#include "base/error.h"
#include "pg/guard.h"
#include "store/cache/build_request.h"
#include "store/cache/recipe.h"
#include "store/indexing/index_files.h"
#include "store/upkeep/warming.h"
#include "store/upkeep/watchdog.h"

namespace pg_paths::store {
namespace {

bool build_index(const std::string& graph_name, TrackedGraph& graph, const std::string& index) {
  try {
    const bool is_shared = graph.index()->build(index);
    discard_unwanted_indexes(graph_name);
    return is_shared;
  } catch (const Error& error) {
    if (error.state() == sqlstate::kProgramLimitExceeded) graph.index()->give_up(index);
    throw;
  }
}

bool build_files(const std::string& graph_name, const BuildRequest& request, Freshness freshness) {
  const std::shared_ptr<const ReadPlan> read_plan = read_recipe(graph_name, request.recipe);
  if (!read_plan) return true;
  const double rows = estimate_rows(*read_plan);
  const Deadline deadline(request.index.empty() ? rows : rows * kRowsPerIndexedEdge);
  const std::unique_ptr<TrackedGraph> graph = open_for_upkeep(read_plan, freshness);
  if (request.index.empty()) {
    if (request.account && graph && graph->is_all_shared()) request.account->clear();
    return true;
  }
  return graph && !graph->found_no_room() && build_index(graph_name, *graph, request.index);
}

}  // namespace

bool build_requested(const Job& job, bool has_new_image) {
  const std::optional<BuildRequest> request = take_build_request(job.payload);
  if (!request) return true;
  const bool replaces_image = request->needs_new_image && !has_new_image;
  try {
    return build_files(job.graph, *request,
                       replaces_image ? Freshness::kNoChanges : Freshness::kAny);
  } catch (const pg::ServerError& error) {
    // Giving way says nothing of the next try.
    const bool has_given_way = stop_reason() == StopReason::kInTheWay ||
                               error.data()->sqlerrcode == ERRCODE_LOCK_NOT_AVAILABLE;
    if (request->account && has_given_way) request->account->clear();
    throw;
  }
}

}  // namespace pg_paths::store
