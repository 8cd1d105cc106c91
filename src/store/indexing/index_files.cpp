#include "store/indexing/index_files.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/settings.h"
#include "store/cache/job_queue.h"
#include "store/cache/recipe.h"
#include "store/indexing/order_file.h"
#include "store/read/function_versions.h"

extern "C" {
#include "miscadmin.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

constexpr std::string_view kAutomatic = "automatic; ";

std::string path_of(const CacheLabel& label, CacheKind kind) {
  return cache_path(label.graph, kind, label.key);
}

// A new image or drop_path_index() may have come meanwhile.
bool is_still_wanted(const CacheLabel& label) {
  const std::optional<CacheLabel> image =
      CacheFile::read_label(cache_path(label.graph, CacheKind::kImage));
  return image && image->facts.image == label.facts.image && is_index_wanted(label);
}

// Only the keys tie an order to another image, and the steps come without them.
std::unique_ptr<Directory> open_directory(const CacheLabel& label,
                                          std::shared_ptr<const ReadPlan>& read_plan,
                                          Context& context) {
  const auto image = CacheFile::open(cache_path(label.graph, CacheKind::kImage));
  if (!image || image->label().facts.image != label.facts.image) return nullptr;
  read_plan = read_recipe(label.graph, image->label().recipe);
  const std::optional<TrackedTables> tables =
      read_plan ? TrackedTables::find(*read_plan->schema()) : std::nullopt;
  if (!tables || new_image_label(*read_plan, *tables, {}).key != image->label().key) return nullptr;
  return std::make_unique<Directory>(*read_plan->schema(),
                                     Image::unpack(image->sections()).directory, context);
}

JobState state_of_steps(const CacheLabel& label) {
  return job_state({JobKind::kApplySteps, label.graph, path_of(label, CacheKind::kSteps)});
}

bool is_being_renewed(std::string_view graph) {
  return std::ranges::any_of(running_jobs(), [&](const Job& job) {
    return job.kind == JobKind::kRenewImage && job.graph == graph;
  });
}

bool apply_steps(const CacheFile& steps) {
  CacheLabel label = steps.label();
  label.facts.kind = CacheKind::kIndex;

  const std::string path = path_of(label, CacheKind::kIndex);
  const std::shared_ptr<const CacheFile> base = CacheFile::open(path);
  if ((base ? base->label().facts.built_at : 0) != label.facts.base_built_at ||
      !is_still_wanted(label))
    return true;

  search::StepTable table(steps.sections());
  Context context = pg::make_context();
  try {
    if (base)
      table = search::StepTable(
          search::StepTable::merge(search::Metric(base->sections()).table(), table, context));
    // The layers are not known by name, but they are in use, and so evicted last.
    const std::vector spared{cache_path(label.graph, CacheKind::kImage)};
    std::shared_ptr<const ReadPlan> read_plan;  // has the directory's schema
    const std::unique_ptr<Directory> directory =
        has_order_file_for(label) ? nullptr : open_directory(label, read_plan, context);
    if (!build_index_file(label, table, directory.get(), true, spared).file) return false;
  } catch (const Error& error) {
    if (error.state() != sqlstate::kProgramLimitExceeded && error.state() != sqlstate::kOutOfMemory)
      throw;
    const std::string reason = in_quotes(label.graph) + ": " + error.what();
    pg::call(
        [&] { ereport(LOG, errmsg("could not build a path index of graph %s", reason.c_str())); });
    publish_unusable_index(label);
  }
  if (!is_still_wanted(label)) remove_cache_file(path);
  return true;
}

}  // namespace

std::string describe_index(const IndexDefinition& index) {
  std::string text;
  if (index.weight) text += "weight: " + *index.weight + "; ";
  if (index.reverse_weight) text += "reverse_weight: " + *index.reverse_weight + "; ";
  if (index.default_weight != 1) text += "default_weight: " + describe_default_weight(index) + "; ";
  if (index.one_way) text += "one_way: true; ";
  return text + "direction: " + direction_name(index.direction);
}

std::string describe_default_weight(const IndexDefinition& index) {
  if (!index.default_weight) return "NULL";
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), *index.default_weight).ptr};
}

std::string describe_automatic_index(const std::string& rules) {
  return std::string(kAutomatic) + rules;
}

bool is_automatic_index(const CacheLabel& label) {
  return label.description.starts_with(kAutomatic);
}

bool is_index_wanted(const CacheLabel& label) {
  return std::ranges::any_of(index_definitions(label.graph), [&](const IndexDefinition& index) {
    return is_automatic_index(label) || describe_index(index) == label.description;
  });
}

std::string index_key(const CachedImage& image, const Schema& schema, const StepPlan& plan,
                      bool met_null) {
  return std::to_string(image.label.facts.image) + " " + plan.key(schema) +
         (met_null ? plan.null_key() : "") + " " + std::to_string(static_cast<int>(plan.walk));
}

IndexCensus take_index_census(const CacheLabel& image) {
  IndexCensus census{.defined = 0, .missing = index_definitions(image.graph)};
  census.defined = census.missing.size();
  if (census.defined == 0) return census;
  for (const std::string& path : list_cache_files(image.graph)) {
    if (!path.ends_with(kind_name(CacheKind::kIndex))) continue;
    const std::optional<CacheLabel> label = CacheFile::read_label(path);
    if (!label || label->facts.image != image.facts.image || names_replaced_functions(label->key))
      continue;
    census.automatic += is_automatic_index(*label) ? 1 : 0;
    if (label->facts.is_builders_own && label->facts.builder != GetUserId()) continue;
    std::erase_if(census.missing, [&](const IndexDefinition& index) {
      return describe_index(index) == label->description;
    });
  }
  return census;
}

BuiltIndex build_index_file(const CacheLabel& label, const search::StepTable& steps,
                            const Directory* directory, bool is_shared,
                            const std::vector<std::string>& spared, OrderKeeping keeping) {
  const std::string path = path_of(label, CacheKind::kIndex);
  CacheDraft draft(path, label);
  draft.report(0, 1);
  Context context = pg::make_context();
  OrderFile order(label, directory, context);
  BuiltIndex built;
  built.metric = search::build_metric(
      steps, order.ordering(), context,
      [&draft](std::uint32_t ordered, std::uint32_t total) { draft.report(ordered, total); });
  if (keeping == OrderKeeping::kInTable) order.store();
  if (!is_shared) return built;
  std::move(order).save(spared);
  CacheLabel finished = label;
  finished.facts.finished_at = GetCurrentTimestamp();
  built.file = draft.publish(path, finished, built.metric, spared);
  return built;
}

void discard_unwanted_indexes(std::string_view graph) {
  // A renewal publishes its indexes before their image.
  const bool is_renewing = is_being_renewed(graph);
  for (const std::string& path : list_cache_files(graph)) {
    const std::optional<CacheLabel> label =
        path.ends_with(kind_name(CacheKind::kIndex)) ? CacheFile::read_label(path) : std::nullopt;
    if (label && !(is_renewing ? is_index_wanted(*label) : is_still_wanted(*label)))
      remove_cache_file(path);
  }
}

void publish_unusable_index(const CacheLabel& label) {
  const std::string path = path_of(label, CacheKind::kIndex);
  Context context = pg::make_context();
  CacheDraft(path, label).publish(path, label, search::Metric::unusable(context), {});
}

bool hand_over_steps(CacheLabel label, const Sections& steps, const CacheFile* base,
                     const std::vector<std::string>& spared) {
  label.facts.kind = CacheKind::kSteps;
  label.facts.base_built_at = base != nullptr ? base->label().facts.built_at : 0;
  const std::string path = path_of(label, CacheKind::kSteps);
  if (!CacheDraft(path, label).publish(path, label, steps, spared)) return false;
  if (request_job({JobKind::kApplySteps, label.graph, path})) return true;
  remove_cache_file(path);
  return false;
}

bool is_being_replaced(const CacheLabel& label) {
  return state_of_steps(label) == JobState::kRunning || is_being_renewed(label.graph);
}

bool may_hand_over_steps(const CacheLabel& label) {
  return state_of_steps(label) == JobState::kCanStart && !is_being_renewed(label.graph);
}

bool take_over_steps(const std::string& path) {
  std::shared_ptr<const CacheFile> steps = CacheFile::open(path);
  const bool is_shared = !steps || apply_steps(*steps);
  steps = nullptr;
  remove_cache_file(path);
  return is_shared;
}

}  // namespace pg_paths::store
