// Weights of the types that a plain cast to float8 would not serve.

#include <array>
#include <charconv>
#include <cmath>

#include "pg/guard.h"

extern "C" {
#include "utils/builtins.h"
#include "utils/jsonb.h"
}

namespace pg_paths::api {

// By way of its decimal form, so that 0.1 stays 0.1 and ties as its author meant.
PG_PATHS_FUNCTION(pg_paths_real_cost) {
  const float weight = PG_GETARG_FLOAT4(0);
  double cost = weight;
  if (std::isfinite(weight) && weight != std::trunc(weight)) {
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), weight).ptr;
    std::from_chars(digits.data(), end, cost);
  }
  PG_RETURN_FLOAT8(cost);
}

PG_PATHS_FUNCTION(pg_paths_jsonb_cost) {
  return pg::call([fcinfo] {
    JsonbValue value;
    if (!JsonbExtractScalar(&PG_GETARG_JSONB_P(0)->root, &value) || value.type != jbvNumeric) {
      PG_RETURN_NULL();
    }
    return DirectFunctionCall1(numeric_float8, NumericGetDatum(value.val.numeric));
  });
}

}  // namespace pg_paths::api
