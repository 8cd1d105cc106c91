#pragma once

#include "store/model/open_graph.h"

namespace pg_paths::store {

// An open graph that has the vertices and edges of another, and steps of its own.
class ForwardingGraph : public OpenGraph {
 public:
  const Schema& schema() const override { return target_->schema(); }
  std::optional<graph::VertexId> find_vertex(std::size_t space, Datum key) override {
    return target_->find_vertex(space, key);
  }
  std::vector<graph::VertexId> find_vertices_by_id(std::size_t space, Datum id) override {
    return target_->find_vertices_by_id(space, id);
  }
  const KeyType& key_type(std::size_t space) const override { return target_->key_type(space); }
  void prefetch_keys(std::span<const search::Hop> hops) const override {
    target_->prefetch_keys(hops);
  }
  VertexKey vertex_key(graph::VertexId vertex) const override {
    return target_->vertex_key(vertex);
  }
  void append_vertex_key(graph::VertexId vertex, std::string& text) const override {
    target_->append_vertex_key(vertex, text);
  }
  std::optional<std::size_t> vertex_table(graph::VertexId vertex) const override {
    return target_->vertex_table(vertex);
  }
  std::size_t edge_table(graph::EdgeId edge) const override { return target_->edge_table(edge); }
  bool append_edge_key(graph::EdgeId edge, std::string& text) const override {
    return target_->append_edge_key(edge, text);
  }
  EdgeRow edge_row(graph::EdgeId edge) const override { return target_->edge_row(edge); }

 protected:
  explicit ForwardingGraph(OpenGraph& target) : target_(&target) {}

  // The new one must number all that the old one knew alike.
  void forward_to(OpenGraph& target) { target_ = &target; }

 private:
  OpenGraph* target_;
};

}  // namespace pg_paths::store
