#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "graph/overlay.h"
#include "graph/view.h"
#include "store/image/directory.h"
#include "store/image/id_index.h"
#include "store/image/image.h"
#include "store/model/open_graph.h"
#include "store/read/read_plan.h"

namespace pg_paths::store {

// An open graph that is an image, its layers, and the rows that were added or removed since.
class ImageGraph final : public OpenGraph {
 public:
  struct Layers {
    graph::Layer weights;
    graph::Layer filters;
  };

  // `layers` has an entry for each of the read plan's plans. `memory_limit` bounds what is added.
  ImageGraph(const ReadPlan& read_plan, Image image, const std::vector<Layers>& layers,
             std::size_t memory_limit = MemoryBudget::kUnlimited);

  const Schema& schema() const override { return *schema_; }
  graph::Graph& graph(std::size_t rules) override { return views_.at(rules); }
  std::optional<graph::VertexId> find_vertex(std::size_t space, Datum key) override;
  void prefetch_keys(std::span<const search::Hop> hops) const override;
  std::vector<graph::VertexId> find_vertices_by_id(std::size_t space, Datum id) override;
  const KeyType& key_type(std::size_t space) const override { return directory_.key_type(space); }
  VertexKey vertex_key(graph::VertexId vertex) const override;
  void append_vertex_key(graph::VertexId vertex, std::string& text) const override;
  std::optional<std::size_t> vertex_table(graph::VertexId vertex) const override {
    return directory_.vertex_table(vertex);
  }
  std::size_t edge_table(graph::EdgeId edge) const override { return directory_.edge_table(edge); }
  bool append_edge_key(graph::EdgeId edge, std::string& text) const override;
  EdgeRow edge_row(graph::EdgeId edge) const override;

  // Call before the first search and after changes. An open step whose cost the plan does not allow
  // fails the search that meets it, as it would by probes. On a small graph, or where negative
  // costs are allowed, it fails this call.
  void check_costs(const ReadPlan& read_plan);

  // For one plan, and always at once.
  void refuse_bad_costs(std::size_t rules, const StepPlan& plan);

  // Throws, naming the edge.
  [[noreturn]] void refuse_cost(const graph::NegativeOrNanCost& bad, const StepPlan& plan) const;

  // For when `other` has taken over the directory, with the same numbers.
  void leave_naming_to(const ImageGraph& other) { namer_ = &other; }

  // A RowFeeder calls these, and tells the views what their plans make of each row.
  graph::VertexId add_vertex_row(const VertexRecord& record);
  graph::VertexId intern_end(std::size_t space, NullableDatum key);
  graph::EdgeEnds intern_ends(const EdgeRecord& record);
  graph::EdgeId add_edge_row(const EdgeRecord& record, graph::EdgeEnds ends);
  void remove_vertex_row(graph::VertexId vertex);
  void remove_edge_row(graph::EdgeId edge, graph::EdgeEnds ends);

  // Brings the views up to date with the edges that a vertex has gained or lost.
  void refresh_vertex(graph::VertexId vertex);
  void refresh_all_vertices();

  // Each vertex whose row or edges have changed, again for each change.
  std::span<const graph::VertexId> touched() const { return touched_; }

  // Whether a NULL weight had to be replaced in a row that was added.
  bool& met_null_weight() { return met_null_weight_; }

  bool is_changed() const { return changed_; }
  std::size_t added_bytes() const { return context_.memory().used(); }
  const Directory& directory() const { return directory_; }
  const graph::Overlay& overlay() const { return overlay_; }
  Directory& directory() { return directory_; }
  graph::View& view(std::size_t rules) { return views_[rules]; }
  Context& context() { return context_; }

 private:
  void set_closed(graph::VertexId vertex, bool closed);

  std::shared_ptr<const Schema> schema_;
  Context context_;
  Image image_;
  Directory directory_;
  IdIndex ids_{*schema_, directory_, context_};
  graph::Overlay overlay_;
  std::deque<graph::View> views_;
  Array<graph::VertexId> touched_{context_.memory()};
  const ImageGraph* namer_ = this;  // of the edges in errors
  bool changed_ = false;
  bool met_null_weight_ = false;
};

}  // namespace pg_paths::store
