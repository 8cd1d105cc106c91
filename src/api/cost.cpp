// Conversions of weights. Only version 0.1.0's script names them, and its CREATE EXTENSION and
// pg_upgrade need them to exist.

#include <optional>

#include "pg/guard.h"
#include "store/read/weight_type.h"

namespace pg_paths::api {
namespace {

Datum cost_of_argument(FunctionCallInfo fcinfo, store::WeightType type) {
  const std::optional<double> cost = store::convert_weight(type, PG_GETARG_DATUM(0));
  if (!cost) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(*cost);
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_real_cost) {
  return cost_of_argument(fcinfo, store::WeightType::kReal);
}

PG_PATHS_FUNCTION(pg_paths_jsonb_cost) {
  return cost_of_argument(fcinfo, store::WeightType::kJsonb);
}

}  // namespace pg_paths::api
