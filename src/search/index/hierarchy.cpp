#include "search/index/hierarchy.h"

#include <utility>

namespace pg_paths::search {

Hierarchy::Hierarchy(Sections sections) : sections_(std::move(sections)) {
  SectionReader reader(sections_);
  traits_ = reader.next<Traits>().front();
  if (traits_.may_overflow) return;
  ranks_ = reader.next<Rank>();
  ranges_ = reader.next<ArcRanges>();
  arcs_ = reader.next<Arc>();
  routes_ = reader.next<Route>();
  steps_ = reader.next<Hop>();
  shortcuts_ = reader.next<Shortcut>();
}

}  // namespace pg_paths::search
