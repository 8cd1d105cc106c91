#pragma once

// Finds or builds the image and layers of a named graph.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "store/cache/file.h"
#include "store/image/image_graph.h"
#include "store/image/load.h"
#include "store/tracking/moment.h"

namespace pg_paths::store {

// An image in the shared cache, or in this backend's memory where it cannot be shared.
struct CachedImage {
  Image image;
  CacheLabel label;
  std::shared_ptr<const CacheFile> file;  // null if it is private
  // Set if it shows uncommitted work.
  std::optional<Moment> own_moment{};
  // Set if it was made for one transaction's work or old snapshot. Later ones share an image again.
  std::optional<std::uint64_t> transaction{};

  bool is_obsolete() const;
};

// All that a read plan needs to open a graph, and the rows in which that differs from the snapshot.
struct Assembly {
  std::shared_ptr<const CachedImage> image;
  std::vector<ImageGraph::Layers> layers;  // by plan
  std::vector<bool> met_null;              // by plan: whether its weights depend on what NULL costs
  std::vector<std::shared_ptr<const CacheFile>> files;  // of layers
  std::size_t private_bytes = 0;
  std::vector<RowChange> committed_changes;
  std::vector<RowMove> moves;    // committed too, and not among those
  std::vector<RowMove> updates;  // as Changes::updates
  std::vector<RowChange> own_changes;

  // Of the files that are in use, the image's included.
  std::vector<std::string> paths() const;
};

// Each allows more work than the last.
enum class Freshness : std::uint8_t {
  kExisting,   // read no table in full
  kOldImage,   // build what layers are missing, but no image
  kAny,        // build what is missing, or has too many changes to patch
  kNoChanges,  // build anew if any row differs
};

// What keeps a graph from being opened.
enum class Lack : std::uint8_t {
  kTracking,
  kImage,     // a new shared one would serve
  kOwnImage,  // only a private one would
  kLayer,
};

// `built` is set if a table had to be read in full. Updates of other columns than those `read` may
// come as moves.
std::variant<Assembly, Lack> assemble(const ReadPlan& read_plan, const TrackedTables& tables,
                                      const Moment& now, Freshness freshness,
                                      const ColumnsRead& read, bool& built);

// Whether this backend has an image of the graph that no shared layer fits.
bool uses_private_image(const std::string& graph);

CacheLabel new_image_label(const ReadPlan& read_plan, const TrackedTables& tables,
                           CommitSet commits);

// For a layer or index of one plan on the image, made at `commits`.
CacheLabel label_on(const CachedImage& image, CacheKind kind, const ReadPlan& read_plan,
                    const StepPlan& plan, std::string key, std::string description,
                    CommitSet commits);

// Whether the file is the graph's shared image, or was built on that.
bool is_on_current_image(const CacheLabel& label);

// Whether every change to the tables since the image was made has been recorded.
bool is_image_of(const CacheLabel& label, const TrackedTables& tables);

}  // namespace pg_paths::store
