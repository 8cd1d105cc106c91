#pragma once

#include "base/sections.h"
#include "graph/layer.h"
#include "graph/topology.h"

namespace pg_paths::store {

// A graph's vertices and edges as one snapshot saw them. Copies share the bytes.
struct Image {
  graph::Topology topology;
  graph::Layer presence;  // closes NULL ends, and keys that lack their vertex row
  Sections directory;

  static Image unpack(const Sections& sections) {
    constexpr std::size_t kPresence = graph::Topology::kSectionCount;
    constexpr std::size_t kDirectory = kPresence + graph::Layer::kSectionCount;
    return {graph::Topology(sections.slice(0, kPresence)),
            graph::Layer(sections.slice(kPresence, kDirectory)),
            sections.slice(kDirectory, sections.count())};
  }

  Sections pack() const {
    Sections sections = topology.sections();
    sections.append(presence.sections());
    sections.append(directory);
    return sections;
  }
};

}  // namespace pg_paths::store
