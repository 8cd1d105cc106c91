#pragma once

// Gives a named graph a new image, in a background worker, while readers go on with the old one.
//
// The image comes from the old one and the recorded changes, or from the tables if those are too
// many. It is published last, after its layers and indexes, so that readers find everything in
// place. The lock that they might wait for is held only for that one rename.

#include <cstdint>
#include <string>

namespace pg_paths::store {

// Nothing is done if it was not due, or not possible.
enum class Renewed : std::uint8_t { kNo, kAtLeisure, kUrgently };

// If its indexes need new vertices, their price does not put it off.
Renewed renew_image(const std::string& graph, bool for_new_vertices);

}  // namespace pg_paths::store
