#pragma once

#include <chrono>
#include <string>

namespace pg_paths::store {

// The worker's job. Returns how long it need not be asked again.
std::chrono::milliseconds renew_image(const std::string& graph);

}  // namespace pg_paths::store
