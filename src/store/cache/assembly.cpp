#include "store/cache/assembly.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "store/cache/discard.h"
#include "store/cache/patcher.h"
#include "store/tracking/change_table.h"

extern "C" {
#include "common/pg_prng.h"
#include "miscadmin.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// The images that some open graph of this backend uses, by the graph's name.
std::map<std::string, std::weak_ptr<const CachedImage>>& images_in_use() {
  static std::map<std::string, std::weak_ptr<const CachedImage>> images;
  return images;
}

// Makes connections that miss together build once.
class BuildLock {
 public:
  explicit BuildLock(const std::string& path)
      : lock_(pg::NamedLock::Purpose::kBuild, hash_text(path)) {
    lock_.acquire();
  }
  BuildLock(const BuildLock&) = delete;
  BuildLock& operator=(const BuildLock&) = delete;
  ~BuildLock() {
    if (!pg::ServerError::is_in_flight()) lock_.release();
  }

 private:
  pg::NamedLock lock_;
};

// Hides this transaction's writes from the active snapshot, by going back to its first command.
class CommittedOnly {
 public:
  CommittedOnly() {
    pg::call([] { PushCopiedSnapshot(GetActiveSnapshot()); });
    GetActiveSnapshot()->curcid = FirstCommandId;
  }
  CommittedOnly(const CommittedOnly&) = delete;
  CommittedOnly& operator=(const CommittedOnly&) = delete;
  ~CommittedOnly() {
    if (!pg::ServerError::is_in_flight()) PopActiveSnapshot();
  }
};

std::string image_key(const Reader& reader, const TrackedTables& tables) {
  return reader.topology_key() + "\n" + tables.identity;
}

struct KeyedLayer {
  graph::Layer layer;
  std::string key;
};

class Assembler {
 public:
  Assembler(const Reader& reader, const TrackedTables& tables, const Moment& now,
            Freshness freshness)
      : reader_(reader),
        schema_(*reader.schema()),
        name_(schema_.name.value_or("")),
        tables_(tables),
        now_(now),
        freshness_(freshness),
        image_path_(cache_path(name_, CacheKind::kImage)) {}

  Assembly run(bool& built) && {
    if (!adopt_image_in_use() && !adopt_image_file()) build_image();
    std::erase_if(images_in_use(), [](const auto& entry) { return entry.second.expired(); });
    images_in_use()[name_] = result_.image;
    if (image().file) {
      result_.files.push_back(image().file);
    } else {
      result_.private_bytes += image().image.pack().total_bytes();
    }
    for (const StepPlan& plan : reader_.plans()) add_layers(plan);
    built = built_;
    return std::move(result_);
  }

 private:
  const CachedImage& image() const { return *result_.image; }
  bool is_clean() const { return !tables_.uncommitted && !now_.has_own_writes(); }

  bool is_bearable(const graph::Topology& topology, std::size_t changes) const {
    return freshness_ == Freshness::kAny ? !Patcher::is_too_much(topology, changes) : changes == 0;
  }

  bool adopt(std::shared_ptr<const CachedImage> candidate) {
    if (candidate->label.key != image_key(reader_, tables_)) return false;
    const Moment made_at = candidate->own_moment.value_or(Moment{});
    if (candidate->own_moment && made_at.xid != now_.xid) return false;
    std::vector<RowChange> committed;
    std::vector<RowChange> own;
    if (!append_own_changes(tables_.relations, made_at, now_, own) ||
        !append_recorded_changes(tables_.relations, candidate->label.commits, now_.commits,
                                 committed) ||
        !is_bearable(candidate->image.topology, committed.size() + own.size())) {
      return false;
    }
    result_.image = std::move(candidate);
    result_.committed_changes = std::move(committed);
    result_.own_changes = std::move(own);
    return true;
  }

  bool adopt_image_in_use() {
    const auto found = images_in_use().find(name_);
    auto candidate = found != images_in_use().end() ? found->second.lock() : nullptr;
    if (!candidate || (candidate->file && !candidate->file->is_current())) return false;
    // Asking for a fresh image is also the way to have a private one shared.
    if (!candidate->file && freshness_ == Freshness::kNoChanges && is_clean()) return false;
    return adopt(std::move(candidate));
  }

  static std::shared_ptr<const CachedImage> image_in(const std::shared_ptr<const CacheFile>& file) {
    return std::make_shared<const CachedImage>(
        CachedImage{Image::unpack(file->sections()), file->label(), file, std::nullopt});
  }

  bool adopt_image_file() {
    const std::shared_ptr<const CacheFile> file = CacheFile::open(image_path_);
    if (!file || file->label().graph != name_) return false;
    file_is_newer_ = file->label().commits.end > now_.commits.end;
    return adopt(image_in(file));
  }

  // A writer can share an image of the committed rows, and lay its own few over that.
  bool may_share_image() const {
    if (tables_.uncommitted || file_is_newer_) return false;
    std::vector<RowChange> own;
    return append_own_changes(tables_.relations, {}, now_, own) &&
           is_bearable(graph::Topology(), own.size());
  }

  void build_image() {
    if (may_share_image()) {
      const BuildLock lock(image_path_);
      if (adopt_image_file()) return;
      if (!file_is_newer_ && build_shared_image()) return;
    }
    CachedImage made{{}, image_label(), nullptr, is_clean() ? std::nullopt : std::optional(now_)};
    finish_image(load(true, {}), made);
    result_.image = std::make_shared<const CachedImage>(std::move(made));
  }

  bool build_shared_image() {
    CachedImage made{{}, image_label(), nullptr, std::nullopt};
    CacheDraft draft(image_path_, made.label);
    const LoadProgress progress = start_progress(draft);
    try {
      std::optional<CommittedOnly> committed_only;
      if (!is_clean()) committed_only.emplace();
      finish_image(load(is_clean(), progress), made);
    } catch (const Error& error) {
      // This transaction may have removed the duplicate vertex.
      if (is_clean() || error.state() != sqlstate::kUniqueViolation) throw;
      return false;
    }
    // A partition may have been attached just before the scan.
    const std::optional<TrackedTables> tables_after = TrackedTables::find(schema_);
    std::shared_ptr<const CacheFile> file;
    if (tables_after && tables_after->identity == tables_.identity) {
      discard_cached_graph(name_);
      file = draft.publish(image_path_, made.label, made.image.pack(), {});
    }
    result_.image = file ? image_in(file) : std::make_shared<const CachedImage>(std::move(made));
    append_own_changes(tables_.relations, {}, now_, result_.own_changes);
    // Those who wait for the image want its layers too.
    for (std::size_t i = 0; i < first_layers_.size(); ++i) {
      const StepPlan& plan = reader_.plans()[i];
      if (!plan.needs_layer() || !image().file) continue;
      CacheDraft layer_draft(layer_path(plan.key(schema_)), made.label);
      publish_layer(layer_draft, plan, first_layers_[i]);
    }
    return true;
  }

  CacheLabel image_label() const {
    CacheLabel label{{}, name_, image_key(reader_, tables_), {}, now_.commits};
    label.facts.builder = GetUserId();
    label.facts.image = pg_prng_uint64(&pg_global_prng_state);
    label.facts.built_at = GetCurrentTimestamp();
    return label;
  }

  LoadProgress start_progress(CacheDraft& draft) const {
    const auto expected = static_cast<std::uint64_t>(estimate_rows(schema_));
    draft.report(0, expected);
    return [&draft, expected](std::uint64_t rows) { draft.report(rows, std::max(rows, expected)); };
  }

  // The first layers come from the same pass, unless they would show other rows than the caller's,
  // or their joins would scatter the rows of a page.
  LoadedGraph load(bool sees_callers_rows, const LoadProgress& progress) {
    built_ = true;
    const std::vector<StepPlan>& plans = reader_.plans();
    const bool joins = std::any_of(plans.begin(), plans.end(), [&](const StepPlan& plan) {
      return plan.depends_on_vertices(schema_);
    });
    const bool with_layers = sees_callers_rows && !joins;
    return load_graph(reader_, with_layers ? plans : std::span<const StepPlan>(), true, progress);
  }

  void finish_image(LoadedGraph loaded, CachedImage& made) {
    made.image = std::move(loaded.image);
    made.label.facts.vertices = made.image.topology.vertex_count();
    made.label.facts.edges = made.image.topology.edge_count();
    first_layers_ = std::move(loaded.layers);
  }

  std::string on_image(const std::string& key) const {
    return std::to_string(image().label.facts.image) + " " + key;
  }

  std::string layer_path(const std::string& key) const {
    return cache_path(name_, CacheKind::kLayer, on_image(key));
  }

  std::string layer_key(const StepPlan& plan, bool met_null) const {
    return plan.key(schema_) + (met_null ? plan.null_key() : "");
  }

  std::optional<KeyedLayer> find_layer(const StepPlan& plan) {
    if (!image().file) return std::nullopt;
    for (const bool met_null : {false, true}) {
      std::string key = layer_key(plan, met_null);
      const std::shared_ptr<const CacheFile> file = CacheFile::open(layer_path(key));
      if (!file || file->label().key != on_image(key)) continue;
      std::vector<RowChange> changes = result_.committed_changes;
      if (file->label().commits != image().label.commits &&
          !append_recorded_changes(tables_.relations, file->label().commits, now_.commits,
                                   changes)) {
        continue;
      }
      std::sort(changes.begin(), changes.end());
      changes.erase(std::unique(changes.begin(), changes.end()), changes.end());
      if (!is_bearable(image().image.topology, changes.size() + result_.own_changes.size()))
        continue;
      result_.committed_changes = std::move(changes);
      result_.files.push_back(file);
      return KeyedLayer{graph::Layer(file->sections()), std::move(key)};
    }
    return std::nullopt;
  }

  bool publish_layer(CacheDraft& draft, const StepPlan& plan, const LoadedLayer& loaded) {
    const std::string key = layer_key(plan, loaded.met_null);
    std::vector<std::string> spared{image_path_};
    for (const auto& file : result_.files) spared.push_back(file->path());
    const CacheLabel label =
        label_on(image(), CacheKind::kLayer, on_image(key), plan.describe(), now_.commits);
    return draft.publish(layer_path(key), label, loaded.layer.sections(), spared) != nullptr;
  }

  KeyedLayer keep_private(const StepPlan& plan, const LoadedLayer& loaded) {
    result_.private_bytes += loaded.layer.sections().total_bytes();
    return {loaded.layer, layer_key(plan, loaded.met_null)};
  }

  KeyedLayer build_layer(const StepPlan& plan) {
    if (!image().file || !is_clean()) {
      built_ = true;
      return keep_private(plan, load_layer(reader_, plan, image().image, {}));
    }
    const std::string path = layer_path(plan.key(schema_));
    const BuildLock lock(path);
    if (std::optional<KeyedLayer> found = find_layer(plan)) return std::move(*found);
    built_ = true;
    CacheDraft draft(path, label_on(image(), CacheKind::kLayer, {}, plan.describe(), now_.commits));
    const LoadedLayer loaded = load_layer(reader_, plan, image().image, start_progress(draft));
    std::optional<KeyedLayer> shared;
    if (publish_layer(draft, plan, loaded)) shared = find_layer(plan);
    return shared ? std::move(*shared) : keep_private(plan, loaded);
  }

  // A new filter leaves the weights as they are, and takes only a bit for each step. But weights
  // that were never computed without it must not be, since they might raise an error.
  void add_layers(const StepPlan& plan) {
    const std::size_t position = result_.layers.size();
    std::optional<KeyedLayer> whole = plan.needs_layer()
                                          ? find_layer(plan)
                                          : KeyedLayer{image().image.presence, plan.key(schema_)};
    if (!whole && position < first_layers_.size())
      whole = keep_private(plan, first_layers_[position]);
    if (!whole && plan.has_weights() && plan.has_filters()) {
      if (const std::optional<KeyedLayer> weights = find_layer(plan.weights_only())) {
        const StepPlan filter_plan = plan.filters_only();
        std::optional<KeyedLayer> filters = find_layer(filter_plan);
        if (!filters) filters = build_layer(filter_plan);
        result_.layers.push_back({weights->layer, filters->layer});
        return;
      }
    }
    if (!whole) whole = build_layer(plan);
    result_.layers.push_back({whole->layer, whole->layer});
    if (position == 0 && !plan.has_filters()) {
      result_.index_key = on_image(whole->key) + " " + std::to_string(static_cast<int>(plan.walk));
    }
  }

  const Reader& reader_;
  const Schema& schema_;
  std::string name_;
  const TrackedTables& tables_;
  const Moment& now_;
  Freshness freshness_;
  std::string image_path_;
  Assembly result_;
  std::vector<LoadedLayer> first_layers_;  // by plan, if they were loaded with the image
  bool file_is_newer_ = false;
  bool built_ = false;
};

}  // namespace

Assembly assemble(const Reader& reader, const TrackedTables& tables, const Moment& now,
                  Freshness freshness, bool& built) {
  return Assembler(reader, tables, now, freshness).run(built);
}

CacheLabel label_on(const CachedImage& image, CacheKind kind, std::string key,
                    std::string description, CommitSet commits) {
  CacheLabel label{image.label.facts, image.label.graph, std::move(key), std::move(description),
                   std::move(commits)};
  label.facts.kind = kind;
  label.facts.builder = GetUserId();
  label.facts.built_at = GetCurrentTimestamp();
  return label;
}

bool is_image_of(const CacheLabel& label, const TrackedTables& tables) {
  return label.key.ends_with("\n" + tables.identity);
}

}  // namespace pg_paths::store
