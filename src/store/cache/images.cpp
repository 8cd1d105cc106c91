#include <algorithm>
#include <map>
#include <utility>

#include "base/error.h"
#include "pg/code_limits.h"
#include "pg/guard.h"
#include "store/cache/building.h"
#include "store/cache/folder.h"
#include "store/cache/recipe.h"

extern "C" {
#include "common/pg_prng.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// The images that some open graph of this backend uses, by the graph's name.
std::map<std::string, std::weak_ptr<const CachedImage>>& images_in_use() {
  static std::map<std::string, std::weak_ptr<const CachedImage>> images;
  return images;
}

std::string image_key(const ReadPlan& read_plan, const TrackedTables& tables) {
  return read_plan.topology_key() + "\n" + tables.identity;
}

class ImageSource {
 public:
  explicit ImageSource(AssemblyJob& job)
      : job_(job),
        name_(job.schema().name.value_or("")),
        image_path_(cache_path(name_, CacheKind::kImage)) {}

  std::optional<Lack> add_image() {
    if (!adopt_image_in_use() && !adopt_image_file()) {
      if (job_.freshness <= Freshness::kOldImage) {
        return may_share_image() ? Lack::kImage : Lack::kOwnImage;
      }
      build_image();
    }
    std::erase_if(images_in_use(), [](const auto& entry) { return entry.second.expired(); });
    images_in_use()[name_] = job_.result.image;
    if (!job_.image().file) job_.result.private_bytes += job_.image().image.pack().total_bytes();
    return std::nullopt;
  }

 private:
  bool adopt(std::shared_ptr<const CachedImage> candidate) {
    if (candidate->label.key != image_key(job_.read_plan, job_.tables)) return false;
    const Moment made_at = candidate->own_moment.value_or(Moment{});
    Changes committed;
    std::vector<RowChange> own;
    if (!append_own_changes(job_.tables.relations, made_at, job_.now, own) ||
        !job_.tables.append_committed_changes(candidate->label.commits, job_.now.commits,
                                              job_.columns_read, committed) ||
        !job_.is_cheaper_to_patch(candidate->image.topology, committed.rows.size() + own.size()) ||
        (job_.freshness == Freshness::kNoChanges && !committed.moves.empty())) {
      return false;
    }
    job_.result.image = std::move(candidate);
    job_.result.committed_changes = std::move(committed.rows);
    job_.result.moves = std::move(committed.moves);
    job_.result.updates = std::move(committed.updates);
    job_.result.own_changes = std::move(own);
    return true;
  }

  bool adopt_image_in_use() {
    const auto found = images_in_use().find(name_);
    auto candidate = found != images_in_use().end() ? found->second.lock() : nullptr;
    if (!candidate || candidate->is_obsolete()) return false;
    // Asking for a fresh image is also the way to have a private one shared.
    if (!candidate->file && job_.freshness == Freshness::kNoChanges && job_.is_clean())
      return false;
    return adopt(std::move(candidate));
  }

  static std::shared_ptr<const CachedImage> image_in(const std::shared_ptr<const CacheFile>& file) {
    return std::make_shared<const CachedImage>(
        CachedImage{Image::unpack(file->sections()), file->label(), file});
  }

  bool adopt_image_file() {
    const std::shared_ptr<const CacheFile> file = CacheFile::open(image_path_);
    if (!file || file->label().graph != name_) return false;
    file_is_newer_ = file->label().commits.end > job_.now.commits.end;
    return adopt(image_in(file));
  }

  bool has_built_in_keys() const { return job_.read_plan.sources().traits.is_built_in; }

  // A writer can share an image of the committed rows, and lay its own few over that.
  bool may_share_image() const {
    if (!has_built_in_keys() || !can_share(job_.tables) || file_is_newer_) return false;
    std::vector<RowChange> own;
    return append_own_changes(job_.tables.relations, {}, job_.now, own) &&
           job_.is_cheaper_to_patch(graph::Topology(), own.size());
  }

  void build_image() {
    if (may_share_image()) {
      const pg::BuiltInScope built_in_only;
      BuildClaim claim(image_path_);
      const bool has_claim = claim.await(estimate_rows(job_.read_plan));
      if (adopt_image_file()) return;
      if (has_claim && !file_is_newer_ && build_shared_image()) return;
    }
    CachedImage made{{}, image_label(), nullptr};
    if (!job_.is_clean()) made.own_moment = job_.now;
    if (has_built_in_keys() || !job_.is_clean()) made.transaction = transaction_count();
    finish_image(load(true, {}), made);
    job_.result.image = std::make_shared<const CachedImage>(std::move(made));
  }

  bool build_shared_image() {
    CachedImage made{{}, image_label(), nullptr};
    CacheDraft draft(image_path_, made.label);
    const LoadProgress progress = job_.start_progress(draft);
    try {
      const CommittedRows committed(job_.tables);
      if (!committed.is_shown()) return false;
      finish_image(load(job_.is_clean(), progress), made);
    } catch (const Error& error) {
      // This transaction may have removed the duplicate vertex.
      if (job_.is_clean() || error.state() != sqlstate::kUniqueViolation) throw;
      return false;
    }
    // A partition may have been attached just before the scan.
    const std::optional<TrackedTables> tables_after = TrackedTables::find(job_.schema());
    std::shared_ptr<const CacheFile> file;
    if (tables_after && tables_after->identity == job_.tables.identity) {
      discard_cached_graph(name_);
      file = draft.publish(image_path_, made.label, made.image.pack(), {});
    }
    // Frees the private copy before the layers' files need as much memory again.
    if (file) made.image = {};
    job_.result.image =
        file ? image_in(file) : std::make_shared<const CachedImage>(std::move(made));
    append_own_changes(job_.tables.relations, {}, job_.now, job_.result.own_changes);
    // Those who wait for the image want its layers too.
    if (file) publish_first_layers(job_);
    return true;
  }

  CacheLabel image_label() const {
    return new_image_label(job_.read_plan, job_.tables, job_.now.commits);
  }

  // Others wait for the image, so no user's code may run while it is loaded. The first layers come
  // from the same pass only if they take mere columns, of the rows that the caller sees.
  LoadedGraph load(bool sees_callers_rows, const LoadProgress& progress) {
    job_.built = true;
    const std::vector<StepPlan>& plans = job_.read_plan.plans();
    const bool runs_code = std::any_of(plans.begin(), plans.end(), [&](const StepPlan& plan) {
      return !is_built_in(plan) || plan.depends_on_vertices(job_.schema()) || plan.can_raise();
    });
    const bool with_layers = sees_callers_rows && !runs_code;
    return load_graph(job_.read_plan, with_layers ? plans : std::span<const StepPlan>(), true,
                      progress);
  }

  void finish_image(LoadedGraph loaded, CachedImage& made) {
    made.image = std::move(loaded.image);
    made.label.facts.vertices = made.image.topology.vertex_count();
    made.label.facts.edges = made.image.topology.edge_count();
    job_.first_layers = std::move(loaded.layers);
  }

  AssemblyJob& job_;
  std::string name_;
  std::string image_path_;
  bool file_is_newer_ = false;
};

}  // namespace

std::optional<Lack> add_image(AssemblyJob& job) {
  return ImageSource(job).add_image();
}

bool uses_private_image(const std::string& graph) {
  const auto found = images_in_use().find(graph);
  const auto image = found != images_in_use().end() ? found->second.lock() : nullptr;
  return image && !image->file && !image->is_obsolete();
}

CacheLabel new_image_label(const ReadPlan& read_plan, const TrackedTables& tables,
                           CommitSet commits) {
  CacheLabel label{{},
                   read_plan.schema()->name.value_or(""),
                   image_key(read_plan, tables),
                   {},
                   std::move(commits)};
  label.facts.builder = read_plan.user();
  label.recipe = write_recipe(read_plan, plan_without_expressions(*read_plan.schema()));
  label.facts.image = pg_prng_uint64(&pg_global_prng_state);
  label.facts.built_at = GetCurrentTimestamp();
  return label;
}

bool is_on_current_image(const CacheLabel& label) {
  const std::optional<CacheLabel> image =
      CacheFile::read_label(cache_path(label.graph, CacheKind::kImage));
  return image && image->facts.image == label.facts.image;
}

bool is_image_of(const CacheLabel& label, const TrackedTables& tables) {
  return label.key.ends_with("\n" + tables.identity);
}

}  // namespace pg_paths::store
