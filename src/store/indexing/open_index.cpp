#include "store/indexing/open_index.h"

#include <utility>

#include "pg/guard.h"
#include "pg/settings.h"
#include "store/indexing/order_file.h"

namespace pg_paths::store {

struct OpenIndex::State {
  State(std::shared_ptr<const CacheFile> mapped, const Sections& sections, ImageGraph& graph)
      : file(std::move(mapped)),
        bytes(sections.total_bytes()),
        metric(sections),
        updates(metric, graph.graph(0), context, graph.touched()),
        touches_seen(graph.touched().size()) {}

  std::shared_ptr<const CacheFile> file;  // null if the metric is private
  std::size_t bytes;
  Context context{MemoryBudget::kUnlimited, pg::check_interrupts};
  search::Metric metric;
  search::Updates updates;
  std::size_t touches_seen;
  std::uint64_t extra_work = 0;
  search::PathIndex index{updates, false, extra_work};
};

OpenIndex::OpenIndex(const Assembly& assembly, ImageGraph& graph)
    : image_(assembly.image),
      key_(assembly.index_key),
      path_(cache_path(image_->label.graph, CacheKind::kIndex, key_)),
      spared_(assembly.paths()),
      graph_(graph) {}

void OpenIndex::follow_file() {
  if (state_ && (!state_->file || state_->file->is_current())) return;
  state_ = nullptr;
  if (key_.empty() || !image_->file) return;
  const std::shared_ptr<const CacheFile> file = CacheFile::open(path_);
  if (file && file->label().key == key_)
    state_ = std::make_shared<State>(file, file->sections(), graph_);
}

std::shared_ptr<const search::PathIndex> OpenIndex::current() {
  if (graph_.graph(0).cost_range() == graph::CostRange::kSomeNegative) return nullptr;
  follow_file();
  if (!state_) return nullptr;
  // It is put back only if nothing goes wrong.
  std::shared_ptr<State> state = std::move(state_);
  const std::span<const graph::VertexId> touched = graph_.touched();
  state->updates.compare(touched.subspan(std::exchange(state->touches_seen, touched.size())));
  state_ = state;
  if (state->file) state->file->mark_used();
  if (!state->updates.is_usable()) return nullptr;
  return {state, &state->index};
}

bool OpenIndex::build(const std::string& description) {
  follow_file();
  if (state_) return state_->file != nullptr;
  const CacheLabel label =
      label_on(*image_, CacheKind::kIndex, key_, description, image_->label.commits);
  CacheDraft draft(path_, label);
  draft.report(0, 1);
  Context context = pg::make_context();
  graph::Bitmap unsettled(context.memory());
  for (const graph::VertexId vertex : graph_.touched()) unsettled.set(index(vertex));
  const search::StepTable table(search::StepTable::read(
      graph_.graph(0), label.facts.vertices, unsettled, search::StepTable::Scope::kAll, context));
  OrderFile order(label, &graph_.directory(), context);
  const Sections metric = search::build_metric(
      table, order.ordering(), context,
      [&draft](std::uint32_t ordered, std::uint32_t total) { draft.report(ordered, total); });

  if (image_->file) {
    std::move(order).save(spared_);
    if (draft.publish(path_, label, metric, spared_)) follow_file();
  }
  if (!state_) state_ = std::make_shared<State>(nullptr, metric, graph_);
  return state_->file != nullptr;
}

std::optional<std::string> OpenIndex::description() const {
  if (!state_ || !state_->file) return std::nullopt;
  return state_->file->label().description;
}

std::size_t OpenIndex::private_bytes() const {
  return state_ && !state_->file ? state_->bytes : 0;
}

}  // namespace pg_paths::store
