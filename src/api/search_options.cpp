#include "api/search_options.h"

#include <cmath>

#include "base/error.h"
#include "pg/datum.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace pg_paths::api {
namespace {

std::optional<std::uint64_t> not_negative(FunctionCallInfo call, int position, const char* name) {
  const std::optional<Datum> given = pg::argument(call, position);
  if (!given) return std::nullopt;
  // Version 0.1.0 declares its bounds on hops as integer.
  const bool is_narrow = get_fn_expr_argtype(call->flinfo, position) == INT4OID;
  const std::int64_t value = is_narrow ? DatumGetInt32(*given) : DatumGetInt64(*given);
  if (value < 0) {
    throw Error(sqlstate::kInvalidParameterValue,
                std::string(name) + " is negative: " + std::to_string(value), "Pass 0 or more.");
  }
  return static_cast<std::uint64_t>(value);
}

}  // namespace

std::optional<Datum> SearchOptions::value(Name name) const {
  return pg::argument(call_, name.position);
}

std::optional<std::string> SearchOptions::text(Name name) const {
  return std::optional<std::string>(pg::text_argument(call_, name.position));
}

std::optional<bool> SearchOptions::flag(Name name) const {
  const std::optional<Datum> given = value(name);
  return given ? std::optional(DatumGetBool(*given)) : std::nullopt;
}

std::optional<double> SearchOptions::number(Name name) const {
  const std::optional<Datum> given = value(name);
  if (!given) return std::nullopt;
  if (std::isnan(DatumGetFloat8(*given))) {
    throw Error(sqlstate::kInvalidParameterValue, std::string(name.text) + " is NaN",
                "Pass a number, or NULL.");
  }
  return DatumGetFloat8(*given);
}

std::optional<std::uint64_t> SearchOptions::whole_number(Name name) const {
  return not_negative(call_, name.position, name.text);
}

std::optional<std::uint64_t> SearchOptions::count(const char* name) const {
  return not_negative(call_, kCount, name);
}

}  // namespace pg_paths::api
