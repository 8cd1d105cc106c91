#include "store/upkeep/jobs.h"

#include "base/error.h"
#include "store/cache/ageing.h"
#include "store/indexing/index_files.h"
#include "store/upkeep/renewal.h"
#include "store/upkeep/watchdog.h"

extern "C" {
#include "store/upkeep/requested_build.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// What found no room in the cache is unlikely to find it soon.
std::chrono::milliseconds rest_after(bool is_shared) {
  return std::chrono::minutes(is_shared ? 0 : 1);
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
      return rest_after(build_requested(job, has_image_since(job.graph, asked_at)));
    case JobKind::kApplySteps: {
      const CacheLabel steps = CacheFile::read_label(job.payload).value_or(CacheLabel{});
      const Deadline deadline(kRowsPerIndexedEdge * static_cast<double>(steps.facts.edges));
      return rest_after(take_over_steps(job.payload));
    }
  }
  return {};
}

}  // namespace pg_paths::store
