#pragma once

// What a layer's file remembers of the request that it was made for, so that a worker can make the
// same for a new image. It is only a hint: the worker analyses it afresh, as the layer's builder,
// and uses it only if that gives the layer's key.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/model/rules.h"

namespace pg_paths::store {

struct Recipe {
  std::string search_path;
  std::string column_types;
  std::vector<Rules> rules;  // the layer has one of them, or just its weights or its filters
};

// The columns whose types are not built in. Even the analysis of an expression can run such a
// type's checks, so a recipe holds only for the types that its builder met.
std::string describe_column_types(const Schema& schema);

// With the search path of this moment.
std::string write_recipe(const Schema& schema, const std::vector<Rules>& rules);

// Null if the bytes are no recipe.
std::optional<Recipe> read_recipe(std::string_view bytes);

}  // namespace pg_paths::store
