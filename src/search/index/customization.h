#pragma once

// Applies weights to a Hierarchy (Dibbelt, Strasser and Wagner, 2016, sections 7.3 to 7.5).
//
// A pass upwards gives each arc the cost of the cheapest path below its ends. A pass downwards
// gives it that of the cheapest path of all, and drops the arcs for which that leads through a
// higher vertex.

#include "base/context.h"
#include "base/sections.h"
#include "search/index/hierarchy.h"
#include "search/index/step_table.h"

namespace pg_paths::search {

// Returns the storage of a Metric. The hierarchy must join the ends of each step.
Sections customize(const Hierarchy& hierarchy, const StepTable& steps, Context& context);

}  // namespace pg_paths::search
