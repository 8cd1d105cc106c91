#include "store/upkeep/jobs.h"

#include "base/error.h"
#include "store/cache/ageing.h"
#include "store/cache/build_request.h"
#include "store/cache/recipe.h"
#include "store/image/load.h"
#include "store/indexing/index_files.h"
#include "store/upkeep/renewal.h"
#include "store/upkeep/warming.h"
#include "store/upkeep/watchdog.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// What found no room in the cache is unlikely to find it soon.
std::chrono::milliseconds rest_after(bool is_shared) {
  return std::chrono::minutes(is_shared ? 0 : 1);
}

// False if what was built could not be shared.
bool build_requested(const Job& job) {
  const std::optional<BuildRequest> request = take_build_request(job.payload);
  const std::shared_ptr<const ReadPlan> read_plan =
      request ? read_recipe(job.graph, request->recipe) : nullptr;
  if (!read_plan) return true;
  const double rows = estimate_rows(*read_plan);
  const Deadline deadline(request->index.empty() ? rows : rows * kRowsPerIndexedEdge);
  const std::unique_ptr<TrackedGraph> graph = open_for_upkeep(read_plan, Freshness::kAny);
  if (!graph || graph->found_no_room()) return false;
  if (request->index.empty()) return true;
  try {
    const bool is_shared = graph->index()->build(request->index);
    discard_unwanted_indexes(job.graph);
    return is_shared;
  } catch (const Error& error) {
    if (error.state() == sqlstate::kProgramLimitExceeded) graph->index()->give_up(request->index);
    throw;
  }
}

std::chrono::milliseconds time_since(TimestampTz time) {
  return std::chrono::milliseconds(TimestampDifferenceMilliseconds(time, GetCurrentTimestamp()));
}

bool has_image_since(const std::string& graph, TimestampTz time) {
  const std::optional<CacheLabel> image =
      CacheFile::read_label(cache_path(graph, CacheKind::kImage));
  return image && image->facts.built_at > time && image->facts.built_at <= GetCurrentTimestamp();
}

}  // namespace

std::string describe_job(const Job& job) {
  switch (job.kind) {
    case JobKind::kRenewImage:
      return "renewing the image of graph " + in_quotes(job.graph);
    case JobKind::kBuild:
      return "building for graph " + in_quotes(job.graph);
    case JobKind::kApplySteps:
      return "updating a path index of graph " + in_quotes(job.graph);
  }
  return {};
}

std::chrono::milliseconds run_job(const Job& job, TimestampTz asked_at) {
  switch (job.kind) {
    case JobKind::kRenewImage: {
      if (has_image_since(job.graph, asked_at)) return {};
      const Renewed renewed = renew_image(job.graph, job.payload == kForNewVertices);
      if (renewed == Renewed::kNo) return std::chrono::seconds(1);
      return rest_after_renewal(time_since(asked_at), renewed == Renewed::kUrgently);
    }
    case JobKind::kBuild:
      return rest_after(build_requested(job));
    case JobKind::kApplySteps: {
      const CacheLabel steps = CacheFile::read_label(job.payload).value_or(CacheLabel{});
      const Deadline deadline(kRowsPerIndexedEdge * static_cast<double>(steps.facts.edges));
      const bool is_shared = take_over_steps(job.payload);
      const bool is_refresh = steps.facts.base_built_at != 0;
      return is_shared && is_refresh ? rest_after_refresh(time_since(asked_at))
                                     : rest_after(is_shared);
    }
  }
  return {};
}

}  // namespace pg_paths::store
