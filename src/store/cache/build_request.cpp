#include "store/cache/build_request.h"

#include <utility>

#include "store/cache/file.h"
#include "store/cache/job_queue.h"
#include "store/cache/recipe.h"
#include "store/image/step_scan.h"

namespace pg_paths::store {
namespace {

// An image is asked for under no key, so that all who need it meet at one job.
Job build_job(const ReadPlan& read_plan, const std::string& key) {
  const std::string& graph = read_plan.schema()->name.value();
  return {JobKind::kBuild, graph, cache_path(graph, CacheKind::kRequest, key)};
}

std::string plan_key(const ReadPlan& read_plan, const StepPlan& plan) {
  return read_plan.topology_key() + plan.key(*read_plan.schema());
}

bool request_build(const ReadPlan& read_plan, const StepPlan& plan, const std::string& key,
                   const std::string& index, const std::optional<Account>& account) {
  const Job job = build_job(read_plan, key);
  if (const JobState state = job_state(job); state != JobState::kCanStart) {
    return state == JobState::kRunning;
  }
  CacheLabel label{{.kind = CacheKind::kRequest}, job.graph, key, index, {}};
  label.facts.account = account ? account->id() : 0;
  label.recipe = write_recipe(read_plan, plan);
  if (label.recipe.empty()) return false;
  // Whoever asked at the same moment may have had the file taken by its worker.
  if (!CacheDraft(job.payload, label).publish(job.payload, label, {}, {})) {
    return job_state(job) == JobState::kRunning;
  }
  const double credit = account ? account->credit() : 0;
  if (account) account->start_build(estimate_size(read_plan));
  if (request_job(job)) return true;
  remove_cache_file(job.payload);
  if (account) account->add(credit - account->credit());
  return false;
}

}  // namespace

Account image_account(const ReadPlan& read_plan) {
  return Account::shared(read_plan.schema()->name.value() + read_plan.topology_key());
}

Account layer_account(const ReadPlan& read_plan, const StepPlan& plan) {
  return Account::shared(read_plan.schema()->name.value() + plan_key(read_plan, plan));
}

void forget_failures(const ReadPlan& read_plan) {
  image_account(read_plan).clear();
  for (const StepPlan& plan : read_plan.plans()) layer_account(read_plan, plan).clear();
}

bool worker_may_build(const ReadPlan& read_plan, const StepPlan& plan) {
  return has_workers() && read_plan.sources().traits.is_built_in && is_built_in(plan);
}

bool request_image(const ReadPlan& read_plan, const StepPlan& first) {
  return request_build(read_plan, first, {}, {}, image_account(read_plan));
}

bool request_layer(const ReadPlan& read_plan, const StepPlan& plan) {
  return request_build(read_plan, plan, plan_key(read_plan, plan), {},
                       layer_account(read_plan, plan));
}

bool request_index(const ReadPlan& read_plan, const StepPlan& plan, const std::string& index) {
  return request_build(read_plan, plan, plan_key(read_plan, plan) + index, index, std::nullopt);
}

bool is_image_requested(const ReadPlan& read_plan) {
  return job_state(build_job(read_plan, {})) == JobState::kRunning;
}

std::optional<BuildRequest> take_build_request(const std::string& path) {
  std::optional<CacheLabel> label = CacheFile::read_label(path);
  remove_cache_file(path);
  if (!label) return std::nullopt;
  const std::uint64_t account = label->facts.account;
  return BuildRequest{std::move(label->recipe), std::move(label->description),
                      account != 0 ? std::optional(Account(account)) : std::nullopt,
                      label->key.empty()};
}

}  // namespace pg_paths::store
