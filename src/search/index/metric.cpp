#include "search/index/metric.h"

#include <utility>

#include "base/assertion.h"

namespace pg_paths::search {

Sections Metric::unusable(Context& context) {
  Sections sections;
  sections.add(Array<Traits>(context.memory(), 1));
  return sections;
}

Metric::Metric(Sections sections) : sections_(std::move(sections)) {
  SectionReader reader(sections_);
  traits_ = reader.next<Traits>()[0];
  if (!traits_.is_usable) return;
  shortcuts_ = reader.next<Shortcut>();
  ranks_ = reader.next<Rank>();
  vertices_ = reader.next<graph::VertexId>();
  depths_ = reader.next<Depth>();
  nodes_ = reader.next<Node>();
  arcs_ = reader.next<Arc>();
  upper_ranks_ = reader.next<Rank>();
  routes_ = reader.next<Route>();
  table_ =
      StepTable(sections_.slice(sections_.count() - StepTable::kSectionCount, sections_.count()));
  steps_ = table_.steps();
  PG_PATHS_ASSERT(nodes_.size() == ranks_.size() + 1 && nodes_.back().forward == arcs_.size());
  PG_PATHS_ASSERT(upper_ranks_.size() == arcs_.size() && routes_.size() == 2 * arcs_.size());
  PG_PATHS_ASSERT(table_.vertex_count() == vertex_count());
}

}  // namespace pg_paths::search
