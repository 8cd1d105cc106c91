#include "store/upkeep/renewal.h"

#include <utility>

#include "pg/guard.h"
#include "pg/settings.h"
#include "pg/worker_settings.h"
#include "store/cache/ageing.h"
#include "store/cache/build_claim.h"
#include "store/cache/recipe.h"
#include "store/image/patcher.h"
#include "store/indexing/index_files.h"
#include "store/tracking/committed_rows.h"
#include "store/upkeep/carrier.h"
#include "store/upkeep/watchdog.h"

namespace pg_paths::store {
namespace {

// Long enough for a reader that has just opened the old image to open its layers too.
constexpr long kMicrosecondsOfOverlap = 20'000;

// The image's own, and those of its layers and indexes.
std::vector<std::string> list_files(const CacheLabel& image) {
  std::vector<std::string> paths = list_cache_files(image.graph);
  std::erase_if(paths, [&](const std::string& path) {
    const std::optional<CacheLabel> label = CacheFile::read_label(path);
    return !label || is_draft(path) || label->facts.kind == CacheKind::kOrder ||
           label->facts.image != image.facts.image;
  });
  return paths;
}

class Renewal {
 public:
  Renewal(std::shared_ptr<const ReadPlan> read_plan, const TrackedTables& tables,
          const std::shared_ptr<const CacheFile>& file)
      : read_plan_(std::move(read_plan)),
        tables_(tables),
        path_(file->path()),
        old_{Image::unpack(file->sections()), file->label(), file},
        new_{{}, new_image_label(*read_plan_, tables, Moment::now({}).commits), nullptr} {}

  Renewed run(bool for_new_vertices) {
    if (old_.label.key != new_.label.key) return Renewed::kNo;
    // Without room for two images, readers would have to wait for the second.
    if (2 * old_.image.pack().total_bytes() > pg::max_cache_size()) return Renewed::kNo;
    const bool knows_changes =
        tables_.append_committed_changes(old_.label.commits, new_.label.commits, changes_);
    const std::size_t indexes = count_indexes(old_.label);
    const bool is_due = !knows_changes || is_due_for_renewal(old_.label, changes_.size(),
                                                             for_new_vertices ? 0 : indexes);
    if (!is_due || !replace_image(knows_changes)) return Renewed::kNo;
    // The tests that set this do not wait for a rest.
    const bool is_urgent = !knows_changes || pg::debug_renew_after() > 0 ||
                           is_renewal_urgent(size_of(old_.label), indexes, changes_.size());
    return is_urgent ? Renewed::kUrgently : Renewed::kAtLeisure;
  }

 private:
  bool replace_image(bool knows_changes) {
    CacheDraft draft(path_, new_.label);
    draft.report(0, 1);
    if (!knows_changes || !fold()) load(draft);
    new_.label.facts.vertices = new_.image.topology.vertex_count();
    new_.label.facts.edges = new_.image.topology.edge_count();
    const std::vector<std::string> in_use = list_files(old_.label);
    if (!draft.write(new_.label, new_.image.pack(), in_use)) return false;
    Carrier carrier(tables_, old_, new_, fold_ ? &*fold_ : nullptr, in_use);
    carrier.carry_all(changes_);
    if (!publish(draft)) return false;
    carrier.keep();
    pg_usleep(kMicrosecondsOfOverlap);
    for (const std::string& path : list_files(old_.label)) remove_cache_file(path);
    discard_unwanted_indexes(old_.label.graph);
    return true;
  }

  bool fold() {
    ImageGraph graph(*read_plan_, old_.image, {{old_.image.presence, old_.image.presence}});
    if (!Patcher(graph).apply(*read_plan_, tables_, changes_)) return false;
    new_.image = fold_.emplace(graph).image();
    return true;
  }

  void load(CacheDraft& draft) {
    const auto expected = static_cast<std::uint64_t>(estimate_rows(*read_plan_));
    const auto report = [&](std::uint64_t rows) { draft.report(rows, std::max(rows, expected)); };
    new_.image = load_graph(*read_plan_, {}, true, report).image;
  }

  // Meanwhile a reader may have loaded an image of its own, or a partition may have been attached.
  bool publish(CacheDraft& draft) {
    const std::optional<TrackedTables> tables = TrackedTables::find(*read_plan_->schema());
    if (!tables || tables->identity != tables_.identity) return false;
    const BuildClaim claim(path_);
    const std::shared_ptr<const CacheFile> file =
        claim.is_held() && old_.file->is_current() ? draft.publish(path_) : nullptr;
    if (!file) return false;
    file->take_over_use(*old_.file);
    return true;
  }

  std::shared_ptr<const ReadPlan> read_plan_;
  const TrackedTables& tables_;
  std::string path_;
  CachedImage old_;
  CachedImage new_;
  std::vector<RowChange> changes_;
  std::optional<Fold> fold_;
};

}  // namespace

Renewed renew_image(const std::string& graph, bool for_new_vertices) {
  const std::shared_ptr<const CacheFile> file =
      CacheFile::open(cache_path(graph, CacheKind::kImage));
  if (!file) return Renewed::kNo;
  std::shared_ptr<const ReadPlan> read_plan = read_recipe(graph, file->label().recipe);
  const std::optional<TrackedTables> tables =
      read_plan ? TrackedTables::find(*read_plan->schema()) : std::nullopt;
  if (!tables) return Renewed::kNo;
  const Deadline deadline(estimate_rows(*read_plan) +
                          static_cast<double>(file->label().facts.edges));
  const CommittedRows committed(*tables);
  if (!committed.is_shown()) return Renewed::kNo;
  return Renewal(std::move(read_plan), *tables, file).run(for_new_vertices);
}

}  // namespace pg_paths::store
