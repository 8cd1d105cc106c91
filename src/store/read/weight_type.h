#pragma once

// How the value of a weight becomes a cost.

#include <cstdint>
#include <optional>

#include "pg/server.h"

namespace pg_paths::store {

enum class WeightType : std::uint8_t {
  kFloat8,
  kInt2,
  kInt4,
  kInt8,
  kReal,
  kInterval,
  kJsonb,
  kTime,
  kDate,
  kTimestamp,
};

// Null for a type that needs a cast. Points in time count only if `allow_times` is set.
std::optional<WeightType> weight_type_of(Oid base_type, bool allow_times);

// Null for jsonb that holds no number.
std::optional<double> convert_weight(WeightType type, Datum value);

inline std::optional<double> cost_of(WeightType type, NullableDatum weight) {
  if (weight.isnull) return std::nullopt;
  if (type == WeightType::kInt4) return DatumGetInt32(weight.value);
  if (type == WeightType::kFloat8) return DatumGetFloat8(weight.value);
  return convert_weight(type, weight.value);
}

}  // namespace pg_paths::store
