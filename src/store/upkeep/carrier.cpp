#include "store/upkeep/carrier.h"

#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <functional>
#include <utility>

#include "pg/attempt.h"
#include "pg/guard.h"
#include "pg/settings.h"
#include "search/index/path_index.h"
#include "store/cache/layers.h"
#include "store/cache/recipe.h"
#include "store/image/patcher.h"
#include "store/indexing/index_files.h"
#include "store/read/function_versions.h"
#include "store/upkeep/watchdog.h"

namespace pg_paths::store {
namespace {

constexpr std::size_t kMostFilesOfAKind = 16;
constexpr time_t kSecondsInUse = time_t{24} * 3600;

bool costs_only_its_file(int state) {
  return stop_reason() == StopReason::kOverdue ||
         ERRCODE_TO_CATEGORY(state) != ERRCODE_OPERATOR_INTERVENTION;
}

// The reason stays out of the log, since it may quote a row.
void carry(const CacheFile& file, const std::function<void(const ReadPlan&)>& work) {
  const CacheLabel& label = file.label();
  const auto from_recipe = [&] {
    if (const auto read_plan = read_recipe(label.graph, label.recipe)) work(*read_plan);
    // A deadline that passed at the last moment is this file's.
    pg::check_interrupts();
  };
  if (pg::attempt(from_recipe, costs_only_its_file)) return;
  if (stop_reason() == StopReason::kOverdue) resume_work();
  pg::call([&] {
    ereport(LOG,
            errmsg("could not carry the %s for %s over to the new image of graph \"%s\"",
                   kind_name(label.facts.kind), label.description.c_str(), label.graph.c_str()));
  });
}

}  // namespace

Carrier::Carrier(const TrackedTables& tables, const CachedImage& old_image,
                 const CachedImage& new_image, const Fold* fold, std::vector<std::string> spared)
    : tables_(tables),
      old_image_(old_image),
      new_image_(new_image),
      fold_(fold),
      spared_(std::move(spared)) {}

Carrier::~Carrier() {
  for (const std::string& path : made_) unlink(path.c_str());
}

Carrier::Files Carrier::files_in_use(CacheKind kind) const {
  Files files;
  for (const std::string& path : list_cache_files(old_image_.label.graph)) {
    std::shared_ptr<const CacheFile> file =
        path.ends_with(kind_name(kind)) ? CacheFile::open(path) : nullptr;
    if (file && file->label().facts.image == old_image_.label.facts.image &&
        !file->label().recipe.empty() && !names_replaced_functions(file->label().key) &&
        file->used_at() + kSecondsInUse > std::time(nullptr)) {
      files.push_back(std::move(file));
    }
  }
  std::ranges::sort(files, std::greater(), &CacheFile::used_at);
  files.resize(std::min(files.size(), kMostFilesOfAKind));
  return files;
}

void Carrier::carry_all(const std::vector<RowChange>& changes) {
  for (const auto& file : files_in_use(CacheKind::kLayer)) {
    carry(*file, [&](const ReadPlan& read_plan) { carry_layer(*file, read_plan, changes); });
  }
  for (const auto& file : files_in_use(CacheKind::kIndex)) {
    carry(*file, [&](const ReadPlan& read_plan) { carry_index(*file, read_plan); });
  }
}

void Carrier::carry_layer(const CacheFile& file, const ReadPlan& read_plan,
                          std::vector<RowChange> changes) {
  const CacheLabel& old = file.label();
  const Schema& schema = *read_plan.schema();
  const StepPlan& plan = read_plan.plans().front();
  LoadedLayer made;
  if (fold_ == nullptr) {
    made = new_layer(read_plan);
  } else {
    // The layer says nothing of the rows that changed between it and its image.
    if (!tables_.append_committed_changes(old_image_.label.commits, old.commits, changes)) return;
    const graph::Layer layer(file.sections());
    ImageGraph graph(read_plan, old_image_.image, {{layer, layer}});
    if (const Deadline deadline(static_cast<double>(changes.size()));
        !Patcher(graph).apply(read_plan, tables_, std::move(changes))) {
      return;
    }
    const bool met_null = old.key == layer_file_key(old.facts.image, schema, plan, true);
    made = {fold_->carry(graph, plan, layer), met_null || graph.met_null_weight()};
  }
  const CacheLabel label =
      label_on(new_image_, CacheKind::kLayer, read_plan, plan,
               layer_file_key(new_image_.label.facts.image, schema, plan, made.met_null),
               old.description, new_image_.label.commits);
  const std::string path = cache_path(label.graph, CacheKind::kLayer, label.key);
  note_made(CacheDraft(path, label).publish(path, label, made.layer.sections(), spared_), file);
}

// The one that has been carried, if any.
LoadedLayer Carrier::new_layer(const ReadPlan& read_plan) const {
  const StepPlan& plan = read_plan.plans().front();
  if (!plan.needs_layer()) return {new_image_.image.presence};
  const CacheLabel& image = new_image_.label;
  for (const bool met_null : {false, true}) {
    const std::string key = layer_file_key(image.facts.image, *read_plan.schema(), plan, met_null);
    const auto file = CacheFile::open(cache_path(image.graph, CacheKind::kLayer, key));
    if (file && file->label().key == key) return {graph::Layer(file->sections()), met_null};
  }
  const Deadline deadline(static_cast<double>(image.facts.edges + image.facts.vertices));
  return load_layer(read_plan, plan, new_image_.image, {});
}

void Carrier::carry_index(const CacheFile& file, const ReadPlan& read_plan) {
  if (!search::Metric(file.sections()).traits().is_usable || !is_index_wanted(file.label())) return;
  const StepPlan& plan = read_plan.plans().front();
  const LoadedLayer layer = new_layer(read_plan);
  ImageGraph graph(read_plan, new_image_.image, {{layer.layer, layer.layer}});
  graph.refuse_bad_costs(0, plan);

  const CacheLabel::Facts& size = new_image_.label.facts;
  const Deadline deadline(kRowsPerIndexedEdge * static_cast<double>(size.edges));
  Context context = pg::make_context();
  const search::StepTable steps(search::StepTable::read(graph.graph(0), size.vertices,
                                                        graph::Bitmap(context.memory()),
                                                        search::StepTable::Scope::kAll, context));
  const CacheLabel label =
      label_on(new_image_, CacheKind::kIndex, read_plan, plan,
               index_key(new_image_, *read_plan.schema(), plan, layer.met_null),
               file.label().description, new_image_.label.commits);
  note_made(build_index_file(label, steps, &graph.directory(), true, spared_).file, file);
}

void Carrier::note_made(const std::shared_ptr<const CacheFile>& made, const CacheFile& old) {
  if (!made) return;
  made_.push_back(made->path());
  spared_.push_back(made->path());
  made->take_over_use(old);
}

}  // namespace pg_paths::store
