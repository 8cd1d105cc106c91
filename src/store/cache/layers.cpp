#include "store/cache/layers.h"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "store/cache/building.h"

namespace pg_paths::store {
namespace {

std::string key_on_image(std::uint64_t image, const std::string& key) {
  return std::to_string(image) + " " + key;
}

std::string layer_key(const Schema& schema, const StepPlan& plan, bool met_null) {
  return plan.key(schema) + (met_null ? plan.null_key() : "");
}

class LayerSource {
 public:
  explicit LayerSource(AssemblyJob& job) : job_(job) {}

  // A new filter leaves the weights as they are, and takes only a bit for each step. But weights
  // that were never computed without it must not be, since they might raise an error.
  bool add_layers(const StepPlan& plan) {
    const std::size_t position = job_.result.layers.size();
    std::optional<LoadedLayer> whole =
        plan.needs_layer() ? find_layer(plan) : LoadedLayer{image().image.presence};
    if (!whole && position < job_.first_layers.size())
      whole = keep_private(job_.first_layers[position]);
    if (!whole && plan.has_weights() && plan.has_filters()) {
      if (const std::optional<LoadedLayer> weights = find_layer(plan.weights_only())) {
        const StepPlan filter_plan = plan.filters_only();
        std::optional<LoadedLayer> filters = find_layer(filter_plan);
        if (!filters) filters = build_layer(filter_plan);
        if (filters) add(*weights, *filters);
        return filters.has_value();
      }
    }
    if (!whole) whole = build_layer(plan);
    if (whole) add(*whole, *whole);
    return whole.has_value();
  }

  void publish(const StepPlan& plan, const LoadedLayer& loaded) {
    CacheDraft draft(layer_path(plan.key(job_.schema())), image().label);
    publish_layer(draft, plan, loaded);
  }

 private:
  const CachedImage& image() const { return job_.image(); }

  void add(const LoadedLayer& weights, const LoadedLayer& filters) {
    job_.result.layers.push_back({weights.layer, filters.layer});
    job_.result.met_null.push_back(weights.met_null);
  }

  std::string on_image(const std::string& key) const {
    return key_on_image(image().label.facts.image, key);
  }

  std::string layer_path(const std::string& key) const {
    return cache_path(image().label.graph, CacheKind::kLayer, on_image(key));
  }

  // The changes since the image and those until a layer are mostly the same ones.
  bool is_cheaper_to_patch(const std::vector<RowChange>& changes) const {
    const auto bears = [this](std::size_t count) {
      return job_.is_cheaper_to_patch(image().image.topology,
                                      count + job_.result.own_changes.size());
    };
    if (bears(changes.size())) return true;
    std::vector<RowChange> sorted = changes;
    std::sort(sorted.begin(), sorted.end());
    return bears(std::unique(sorted.begin(), sorted.end()) - sorted.begin());
  }

  std::optional<LoadedLayer> find_layer(const StepPlan& plan) {
    if (!image().file) return std::nullopt;
    for (const bool met_null : {false, true}) {
      const std::string key = layer_key(job_.schema(), plan, met_null);
      const std::shared_ptr<const CacheFile> file = CacheFile::open(layer_path(key));
      if (!file || file->label().key != on_image(key)) continue;
      std::vector<RowChange> changes = job_.result.committed_changes;
      if (file->label().commits != image().label.commits &&
          !job_.tables.append_committed_changes(file->label().commits, image().label.commits,
                                                changes)) {
        continue;
      }
      if (!is_cheaper_to_patch(changes)) continue;
      job_.result.committed_changes = std::move(changes);
      job_.result.files.push_back(file);
      return LoadedLayer{graph::Layer(file->sections()), met_null};
    }
    return std::nullopt;
  }

  CacheLabel layer_label(const StepPlan& plan, std::string key) const {
    return label_on(image(), CacheKind::kLayer, job_.read_plan, plan, std::move(key),
                    plan.describe(), job_.now.commits);
  }

  bool publish_layer(CacheDraft& draft, const StepPlan& plan, const LoadedLayer& loaded) {
    const std::string key = layer_key(job_.schema(), plan, loaded.met_null);
    const CacheLabel label = layer_label(plan, on_image(key));
    return draft.publish(layer_path(key), label, loaded.layer.sections(), job_.result.paths()) !=
           nullptr;
  }

  LoadedLayer keep_private(const LoadedLayer& loaded) {
    job_.result.private_bytes += loaded.layer.sections().total_bytes();
    return loaded;
  }

  // One without expressions only closes whole tables, which takes no scan.
  std::optional<LoadedLayer> build_layer(const StepPlan& plan) {
    if (job_.freshness == Freshness::kExisting && plan.has_expressions()) return std::nullopt;
    const std::string path = layer_path(plan.key(job_.schema()));
    const BuildClaim claim(path);
    if (!image().file || !job_.is_clean() || !claim.is_held()) {
      job_.built = true;
      return keep_private(load_layer(job_.read_plan, plan, image().image, {}));
    }
    if (std::optional<LoadedLayer> found = find_layer(plan)) return found;
    job_.built = true;
    CacheDraft draft(path, layer_label(plan, {}));
    const CommittedRows committed(job_.tables);
    const LoadedLayer loaded =
        load_layer(job_.read_plan, plan, image().image, job_.start_progress(draft));
    std::optional<LoadedLayer> shared;
    if (publish_layer(draft, plan, loaded)) shared = find_layer(plan);
    return shared ? std::move(*shared) : keep_private(loaded);
  }

  AssemblyJob& job_;
};

}  // namespace

std::string layer_file_key(std::uint64_t image, const Schema& schema, const StepPlan& plan,
                           bool met_null) {
  return key_on_image(image, layer_key(schema, plan, met_null));
}

SharedLayers::SharedLayers(const Schema& schema) : schema_(schema) {
  const std::optional<CacheLabel> image =
      CacheFile::read_label(cache_path(schema.name.value_or(""), CacheKind::kImage));
  if (image) image_ = image->facts.image;
}

bool SharedLayers::has(const StepPlan& plan) const {
  return has_file(plan) || (plan.has_weights() && plan.has_filters() &&
                            has_file(plan.filters_only()) && has_file(plan.weights_only()));
}

bool SharedLayers::has_file(const StepPlan& plan) const {
  const auto exists = [&](bool met_null) {
    const std::string key = key_on_image(*image_, layer_key(schema_, plan, met_null));
    return access(cache_path(schema_.name.value_or(""), CacheKind::kLayer, key).c_str(), F_OK) == 0;
  };
  return image_ && (exists(false) || (plan.has_weights() && exists(true)));
}

bool add_layers(AssemblyJob& job) {
  return std::ranges::all_of(job.read_plan.plans(), [&](const StepPlan& plan) {
    return LayerSource(job).add_layers(plan);
  });
}

void publish_first_layers(AssemblyJob& job) {
  for (std::size_t i = 0; i < job.first_layers.size(); ++i) {
    const StepPlan& plan = job.read_plan.plans()[i];
    if (plan.needs_layer()) LayerSource(job).publish(plan, job.first_layers[i]);
  }
}

}  // namespace pg_paths::store
