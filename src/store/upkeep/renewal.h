#pragma once

// Gives a named graph a new image, in a background worker, while readers go on with the old one.
//
// The image comes from the old one and the recorded changes, or from the tables if those are too
// many. It is published last, after its layers and indexes, so that readers find everything in
// place. The lock that they might wait for is held only for that one rename.

#include <string>

namespace pg_paths::store {

// False if that was not due, or not possible.
bool renew_image(const std::string& graph);

}  // namespace pg_paths::store
