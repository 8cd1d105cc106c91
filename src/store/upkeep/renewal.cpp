#include "store/upkeep/renewal.h"

#include "store/upkeep/warming.h"

namespace pg_paths::store {

std::chrono::milliseconds renew_image(const std::string& graph) {
  warm_graph(graph, {});
  return {};
}

}  // namespace pg_paths::store
