#include "store/cache/build_request.h"

#include "store/cache/file.h"
#include "store/cache/job_queue.h"
#include "store/cache/recipe.h"

namespace pg_paths::store {

bool request_build(const ReadPlan& read_plan, const StepPlan& plan, const std::string& index) {
  const Schema& schema = *read_plan.schema();
  CacheLabel label{{.kind = CacheKind::kRequest},
                   schema.name.value(),
                   read_plan.topology_key() + plan.key(schema) + index,
                   index,
                   {}};
  const Job job{JobKind::kBuild, label.graph,
                cache_path(label.graph, CacheKind::kRequest, label.key)};
  if (const JobState state = job_state(job); state != JobState::kCanStart) {
    return state == JobState::kRunning;
  }
  label.recipe = write_recipe(read_plan, plan);
  if (label.recipe.empty() || !CacheDraft(job.payload, label).publish(job.payload, label, {}, {})) {
    return false;
  }
  if (request_job(job)) return true;
  remove_cache_file(job.payload);
  return false;
}

std::optional<BuildRequest> take_build_request(const std::string& path) {
  std::optional<CacheLabel> label = CacheFile::read_label(path);
  remove_cache_file(path);
  if (!label) return std::nullopt;
  return BuildRequest{std::move(label->recipe), std::move(label->description)};
}

}  // namespace pg_paths::store
