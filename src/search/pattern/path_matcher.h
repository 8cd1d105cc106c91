#pragma once

#include <cstdint>

#include "search/pattern/automaton.h"

namespace pg_paths::search {

// Runs the automaton along one given path. If that is a match, gives the transitions of one way
// in which it is: one for each hop, and then the exit. `transitions` must start empty.
bool match_path(const Automaton& automaton, const Path& path, Context& context,
                Vector<std::uint32_t>& transitions);

}  // namespace pg_paths::search
