#include "store/image/image_graph.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/image/step_scan.h"
#include "store/model/element_names.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace pg_paths::store {

using graph::EdgeId;
using graph::VertexId;

ImageGraph::ImageGraph(const ReadPlan& read_plan, Image image, const std::vector<Layers>& layers,
                       std::size_t memory_limit)
    : schema_(read_plan.schema()),
      context_(memory_limit, pg::check_interrupts),
      image_(std::move(image)),
      directory_(*schema_, image_.directory, context_),
      overlay_(image_.topology, context_.memory()) {
  for (std::size_t i = 0; i < read_plan.plans().size(); ++i) {
    const StepPlan& plan = read_plan.plans()[i];
    views_.emplace_back(
        overlay_,
        graph::ViewParts{plan.walk, plan.has_weights(), layers[i].weights, layers[i].filters},
        context_.memory());
  }
}

std::optional<VertexId> ImageGraph::find_vertex(std::size_t space, Datum key) {
  const std::optional<VertexId> vertex = directory_.find_vertex(space, key);
  return vertex && directory_.is_real(*vertex) ? vertex : std::nullopt;
}

std::vector<VertexId> ImageGraph::find_vertices_by_id(std::size_t space, Datum id) {
  std::vector<VertexId> vertices = ids_.find(space, id);
  std::erase_if(vertices, [this](VertexId vertex) { return !directory_.is_real(vertex); });
  return vertices;
}

void ImageGraph::prefetch_keys(std::span<const search::Hop> hops) const {
  constexpr std::size_t kMostInCache = 2048;
  for (const search::Hop& hop : hops.first(std::min(hops.size(), kMostInCache))) {
    directory_.prefetch_keys(hop.to, edge_of(hop.step));
  }
}

VertexKey ImageGraph::vertex_key(VertexId vertex) const {
  const std::size_t space = directory_.space(vertex);
  return {space, directory_.vertex_table(vertex),
          directory_.key_type(space).to_datum(directory_.key(vertex))};
}

void ImageGraph::append_vertex_key(VertexId vertex, std::string& text) const {
  directory_.key_type(directory_.space(vertex)).append_text(directory_.key(vertex), text);
}

bool ImageGraph::append_edge_key(EdgeId edge, std::string& text) const {
  return directory_.append_edge_key(edge, text);
}

EdgeRow ImageGraph::edge_row(EdgeId edge) const {
  const graph::RowAddress address = directory_.address(edge);
  EdgeRow row{address.page.table, address.page.relation, {}, 0};
  if (OidIsValid(row.relation)) {
    ItemPointerSet(&row.tid, address.page.block, address.offset);
  } else {
    row.jsonb = pg::make_text(directory_.document(edge));
  }
  return row;
}

void ImageGraph::check_costs(const ReadPlan& read_plan) {
  for (std::size_t i = 0; i < views_.size(); ++i) {
    const StepPlan& plan = read_plan.plans()[i];
    if (!plan.checks_costs) continue;
    const std::optional<graph::NegativeOrNanCost> bad =
        views_[i].check_costs(plan.allow_negative, context_);
    if (!bad) continue;
    if (plan.allow_negative || estimate_size(read_plan).is_small()) refuse_cost(*bad, plan);
    // The copy keeps the plan's expressions alive.
    views_[i].refuse_bad_costs_when_met(
        [this, kept = std::make_shared<const ReadPlan>(read_plan), i](const auto& met) {
          namer_->refuse_cost(met, kept->plans()[i]);
        },
        context_);
  }
}

void ImageGraph::refuse_bad_costs(std::size_t rules, const StepPlan& plan) {
  if (const auto bad = views_[rules].check_costs(plan.allow_negative, context_)) {
    refuse_cost(*bad, plan);
  }
}

void ImageGraph::refuse_cost(const graph::NegativeOrNanCost& bad, const StepPlan& plan) const {
  const EdgeId edge = edge_of(bad.step);
  const auto quoted_name = [this](VertexId vertex) {
    std::string name;
    append_vertex_name(*this, vertex, name);
    return in_quotes(name);
  };
  std::string name;
  std::string subject =
      append_edge_name(*this, edge, name) ? "edge " + in_quotes(name) : "the edge";
  const graph::EdgeEnds ends = overlay_.ends(edge);
  subject += " from " + quoted_name(ends.source) + " to " + quoted_name(ends.target);
  const RowSource& rows = schema_->edge_tables[edge_table(edge)].rows;
  const std::string detail =
      "It is a row of " + (OidIsValid(rows.relation) ? in_quotes(rows.name) : "the query") +
      (is_reversed(bad.step) && plan.costs_per_edge() == graph::CostsPerEdge::kTwo
           ? ", walked from its target to its source."
           : ".");

  if (is_null_weight(bad.cost)) {
    throw Error(sqlstate::kNullValueNotAllowed, "NULL weight on " + subject,
                "Give it a value with coalesce(), or filter the edge out.", detail);
  }
  const std::string value = pg::output_text(Float8GetDatum(bad.cost), FLOAT8OID);
  const TablePlan& ways = plan.tables[edge_table(edge)];
  const std::optional<WalkPlan>& way = is_reversed(bad.step) ? ways.reverse : ways.forward;
  const Expression* weight = way ? way->weight : nullptr;
  const std::string role = weight != nullptr ? weight->role().name : "weight";
  const std::string noun = role == "budget" ? role : "weight";
  if (!std::isfinite(bad.cost)) {
    throw Error(sqlstate::kInvalidParameterValue,
                "invalid " + noun + " " + value + " on " + subject,
                "A " + noun + " is a finite number, or Infinity to close the edge.", detail);
  }
  // A query language's: its SQL is none that the user wrote, and it has no options to offer.
  if (role == "cost") {
    throw Error(sqlstate::kInvalidParameterValue, "negative weight " + value + " on " + subject,
                "Leave such edges out with a condition. GQL's COST allows negative values.",
                detail);
  }
  // With 'any', one_way would still take a one-way street the wrong way.
  const std::string one_way = plan.walk == graph::Walk::kBoth
                                  ? "Pass one_way => true, in place of direction => 'any',"
                                  : "Pass one_way => true";
  throw Error(sqlstate::kInvalidParameterValue,
              "negative " + noun + " " + value + " on " + subject +
                  (weight != nullptr ? ", from " + role + " " + in_quotes(weight->text()) : ""),
              noun == "weight"
                  ? one_way +
                        " if a negative value closes that way of a road, or "
                        "allow_negative => true if it is a cost."
                  : "A budget is never negative. Leave the edge out with edge_filter, or use "
                    "greatest(..., 0); or abs(...) if the sign marks a closed way.",
              detail);
}

void ImageGraph::set_closed(VertexId vertex, bool closed) {
  for (graph::View& view : views_) view.set_closed(vertex, closed);
}

VertexId ImageGraph::add_vertex_row(const VertexRecord& record) {
  changed_ = true;
  const VertexId vertex = directory_.add_vertex_row(record);
  touched_.push_back(vertex);
  overlay_.grow_to(directory_.vertex_count());
  return vertex;
}

void ImageGraph::remove_vertex_row(VertexId vertex) {
  changed_ = true;
  directory_.remove_vertex_row(vertex);
  touched_.push_back(vertex);
  set_closed(vertex, true);
}

VertexId ImageGraph::intern_end(std::size_t space, NullableDatum key) {
  const VertexId vertex = directory_.intern_vertex(space, key);
  if (index(vertex) == overlay_.vertex_count()) {
    overlay_.grow_to(index(vertex) + 1);
    set_closed(vertex, !directory_.is_real(vertex));
  }
  return vertex;
}

graph::EdgeEnds ImageGraph::intern_ends(const EdgeRecord& record) {
  const EdgeTable& table = schema_->edge_tables[record.address.page.table];
  return {intern_end(table.source.space, record.source),
          intern_end(table.target.space, record.target)};
}

EdgeId ImageGraph::add_edge_row(const EdgeRecord& record, graph::EdgeEnds ends) {
  changed_ = true;
  directory_.add_edge(record);
  return overlay_.add_edge(ends);
}

void ImageGraph::remove_edge_row(EdgeId edge, graph::EdgeEnds ends) {
  changed_ = true;
  overlay_.remove_edge(edge, ends);
}

void ImageGraph::refresh_vertex(VertexId vertex) {
  touched_.push_back(vertex);
  for (graph::View& view : views_) view.forget_lists(vertex);
  // With no table of its own, a vertex lasts as long as some edge mentions it.
  if (schema_->spaces[directory_.space(vertex)].vertex_tables.empty()) {
    set_closed(vertex, !directory_.is_real(vertex) || !overlay_.has_edges(vertex));
  }
}

void ImageGraph::refresh_all_vertices() {
  for (graph::View& view : views_) view.forget_all_lists();
}

}  // namespace pg_paths::store
