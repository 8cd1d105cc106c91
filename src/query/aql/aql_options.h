#pragma once

// The OPTIONS of a traversal or a path statement.

#include <cstdint>
#include <string>
#include <vector>

#include "query/bind/expressions.h"

namespace pg_paths::query::aql {

enum class Order : std::uint8_t { kDepthFirst, kBreadthFirst, kWeighted };
enum class Uniqueness : std::uint8_t { kNone, kPath, kGlobal };

struct CollectionNames {
  const Syntax* place = nullptr;
  std::vector<std::string> names{};  // none for all
};

struct SearchOptions {
  std::string weight_attribute;
  double default_weight = 1;
  bool use_cache = true;

  // Of traversals alone.
  Order order = Order::kDepthFirst;
  Uniqueness unique_vertices = Uniqueness::kNone;
  Uniqueness unique_edges = Uniqueness::kPath;
  CollectionNames edge_collections;
  CollectionNames vertex_collections;
};

SearchOptions read_options(Expressions& expressions, const Syntax& search, Kind method);

// Of a literal, a parameter or a variable set to one. Messages call it `what`.
std::string constant_text(Expressions& expressions, const Syntax& node, const std::string& what);

}  // namespace pg_paths::query::aql
