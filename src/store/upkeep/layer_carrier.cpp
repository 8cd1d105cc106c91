#include "store/upkeep/layer_carrier.h"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <functional>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/restricted_role.h"
#include "pg/worker_settings.h"
#include "store/cache/job_queue.h"
#include "store/cache/layers.h"
#include "store/cache/recipe.h"
#include "store/image/patcher.h"
#include "store/upkeep/worker.h"

extern "C" {
#include "access/xact.h"
#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/resowner.h"
#include "utils/timeout.h"
}

namespace pg_paths::store {
namespace {

constexpr std::size_t kMostLayers = 16;
constexpr time_t kSecondsInUse = time_t{24} * 3600;

// An expression can catch a cancel, so one that overstays ends the worker. Its layer goes first, so
// that the next worker gets through.
class Deadline {
 public:
  Deadline(const std::string& layer_path, std::size_t rows) {
    constexpr std::size_t kRowsPerMillisecond = 20;
    culprit = layer_path.c_str();
    const auto limit = pg::carry_timeout() + static_cast<int>(rows / kRowsPerMillisecond);
    pg::call([limit] { enable_timeout_after(timer(), limit); });
  }
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline() { disable_timeout(timer(), false); }

 private:
  static TimeoutId timer() {
    static const TimeoutId id = RegisterTimeout(USER_TIMEOUT, [] {
      unlink(culprit);
      rest_after_job({});
      kill(MyProcPid, SIGTERM);
    });
    return id;
  }

  static inline const char* culprit = nullptr;
};

// Logs an error of the work's own, and goes on.
void attempt(const std::string& graph, const std::function<void()>& work) {
  MemoryContext memory = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  pg::call([] { BeginInternalSubTransaction(nullptr); });
  std::string failure;
  try {
    work();
  } catch (const pg::ServerError& error) {
    if (ERRCODE_TO_CATEGORY(error.data()->sqlerrcode) == ERRCODE_OPERATOR_INTERVENTION ||
        error.data()->sqlerrcode == ERRCODE_LOCK_NOT_AVAILABLE)
      throw;
    failure = error.what();
  } catch (const Error& error) {
    if (is_giving_way()) throw;
    failure = error.what();
  }
  pg::call([&] {
    RollbackAndReleaseCurrentSubTransaction();
    MemoryContextSwitchTo(memory);
    CurrentResourceOwner = owner;
    if (failure.empty()) return;
    ereport(LOG, errmsg("could not carry a layer over to the new image of graph \"%s\": %s",
                        graph.c_str(), failure.c_str()));
  });
}

Rules without(Rules rules, std::optional<std::string> WalkRule::*part) {
  for (EdgeRules& table : rules.edges) {
    if (table.forward) (*table.forward.*part).reset();
    if (table.reverse) (*table.reverse.*part).reset();
  }
  if (part == &WalkRule::filter) rules.vertex_filters.clear();
  return rules;
}

struct Match {
  std::shared_ptr<const ReadPlan> read_plan;
  bool met_null;
};

std::optional<Match> find_plan(const std::shared_ptr<const Schema>& schema, const Recipe& recipe,
                               const CacheLabel& layer) {
  for (const Rules& whole : recipe.rules) {
    for (Rules rules :
         {whole, without(whole, &WalkRule::filter), without(whole, &WalkRule::weight)}) {
      GraphRequest request;
      request.schema = schema;
      request.rules.push_back(std::move(rules));
      const std::shared_ptr<const ReadPlan> read_plan = ReadPlan::get(request);
      for (const bool met_null : {false, true}) {
        if (read_plan->is_trackable() &&
            layer.key ==
                layer_file_key(layer.facts.image, *schema, read_plan->plans()[0], met_null)) {
          return Match{read_plan, met_null};
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace

LayerCarrier::LayerCarrier(std::shared_ptr<const Schema> schema, const TrackedTables& tables,
                           const CachedImage& old_image, const CachedImage& new_image,
                           const Fold* fold)
    : schema_(std::move(schema)),
      tables_(tables),
      old_image_(old_image),
      new_image_(new_image),
      fold_(fold) {}

LayerCarrier::~LayerCarrier() {
  for (const std::string& path : made_) unlink(path.c_str());
}

void LayerCarrier::carry_layers(const std::vector<RowChange>& changes,
                                std::vector<std::string> spared) {
  std::vector<std::shared_ptr<const CacheFile>> layers;
  for (const std::string& path : list_cache_files(old_image_.label.graph)) {
    std::shared_ptr<const CacheFile> file =
        path.ends_with(kind_name(CacheKind::kLayer)) ? CacheFile::open(path) : nullptr;
    if (file && file->label().facts.image == old_image_.label.facts.image &&
        file->used_at() + kSecondsInUse > std::time(nullptr)) {
      layers.push_back(std::move(file));
    }
  }
  std::sort(layers.begin(), layers.end(),
            [](const auto& a, const auto& b) { return a->used_at() > b->used_at(); });
  layers.resize(std::min(layers.size(), kMostLayers));
  for (const auto& file : layers) spared.push_back(file->path());
  for (const auto& file : layers) {
    try {
      attempt(old_image_.label.graph, [&] { carry(*file, changes, spared); });
    } catch (const pg::ServerError&) {
      // An expression can raise what looks like a cancel, and must not end every worker so.
      remove_cache_file(file->path());
      rest_after_job({});
      throw;
    }
    spared.insert(spared.end(), made_.begin(), made_.end());
  }
}

void LayerCarrier::carry(const CacheFile& file, std::vector<RowChange> changes,
                         const std::vector<std::string>& spared) {
  const CacheLabel& old = file.label();
  const std::optional<Recipe> recipe = read_recipe(old.recipe);
  if (!recipe || recipe->column_types != describe_column_types(*schema_)) return;
  // The layer says nothing of the rows that changed between it and its image.
  if (fold_ != nullptr &&
      !tables_.append_committed_changes(old_image_.label.commits, old.commits, changes)) {
    return;
  }
  const pg::RestrictedRole builder(old.facts.builder, {});
  pg::call([&] {
    set_config_option("search_path", recipe->search_path.c_str(), PGC_USERSET, PGC_S_SESSION,
                      GUC_ACTION_SAVE, true, 0, false);
  });
  std::optional<Deadline> deadline(
      std::in_place, file.path(), fold_ != nullptr ? changes.size() : new_image_.label.facts.edges);
  const std::optional<Match> match = find_plan(schema_, *recipe, old);
  if (!match) return;
  const StepPlan& plan = match->read_plan->plans()[0];
  LoadedLayer made;
  if (fold_ == nullptr) {
    made = load_layer(*match->read_plan, plan, new_image_.image,
                      [](std::uint64_t /*rows*/) { pg::check_interrupts(); });
    deadline.reset();
  } else {
    const graph::Layer layer(file.sections());
    ImageGraph graph(*match->read_plan, old_image_.image, {{layer, layer}});
    const bool is_patched = Patcher(graph).apply(*match->read_plan, tables_, std::move(changes));
    deadline.reset();
    if (!is_patched) return;
    made = {fold_->carry(graph, plan, layer), match->met_null || graph.met_null_weight()};
  }

  CacheLabel label =
      label_on(new_image_, CacheKind::kLayer,
               layer_file_key(new_image_.label.facts.image, *schema_, plan, made.met_null),
               old.description, new_image_.label.commits);
  label.recipe = old.recipe;
  const std::string path = cache_path(label.graph, CacheKind::kLayer, label.key);
  if (const auto carried =
          CacheDraft(path, label).publish(path, label, made.layer.sections(), spared)) {
    made_.push_back(path);
    carried->take_over_use(file);
  }
}

}  // namespace pg_paths::store
