#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "store/read/step_plan.h"

namespace pg_paths::store {

// Which layers a named graph has in the shared cache. It is only a hint: they may be gone, or too
// old, by the time they are opened.
class SharedLayers {
 public:
  explicit SharedLayers(const Schema& schema);

  // Whether opening the plan would need no scan.
  bool has(const StepPlan& plan) const;

 private:
  bool has_file(const StepPlan& plan) const;

  const Schema& schema_;
  std::optional<std::uint64_t> image_;
};

// As it stands in the label of the layer's file.
std::string layer_file_key(std::uint64_t image, const Schema& schema, const StepPlan& plan,
                           bool met_null);

}  // namespace pg_paths::store
