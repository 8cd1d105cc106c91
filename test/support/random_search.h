#pragma once

#include <functional>
#include <string>

#include "support/oracle.h"

namespace pg_paths::test {

// Runs a seeded RapidCheck property, which returns what is wrong or else nothing, and returns the
// same for its smallest failing case. PG_PATHS_CASES and PG_PATHS_SEED override the defaults.
std::string check_property(int cases, const std::function<std::string()>& property);

// The rest may be called only within a property.

// From `least` to `most`, both included.
int draw(int least, int most);
bool one_in(int chances);

enum class Weights : std::uint8_t { kNone, kWhole, kDecimal, kFewNegative, kManyNegative, kSlopes };

Weights draw_weights();

// A multigraph with self-loops.
GraphSpec draw_graph(int most_vertices, int most_edges, Weights weights);

// The same vertices and edges, with another direction, costs and filters.
GraphSpec draw_variant(GraphSpec graph, Weights weights);

Question draw_question(int vertex_count);

// Adds turns, a budget or another measure, or several of those.
void draw_memory(const GraphSpec& graph, Question& question);

// A graph that is small enough for brute force in the question's mode.
struct SearchCase {
  GraphSpec graph;
  Question question;
};
SearchCase draw_search_case();

// As draw_memory(), keeping the case small enough.
void add_memory(SearchCase& drawn);

}  // namespace pg_paths::test
