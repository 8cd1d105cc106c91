#include "store/read/weight_type.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "pg/guard.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/jsonb.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

constexpr double kForever = std::numeric_limits<double>::infinity();
constexpr double kMicroseconds = USECS_PER_SEC;
constexpr double kServerEpoch = double{POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE} * SECS_PER_DAY;

// By way of its decimal form, so that 0.1 stays 0.1 and ties as its author meant.
double from_real(float weight) {
  double cost = weight;
  if (std::isfinite(weight) && weight != std::trunc(weight)) {
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), weight).ptr;
    std::from_chars(digits.data(), end, cost);
  }
  return cost;
}

// As date_part('epoch', span) counts.
double from_interval(const Interval& span) {
#if PG_VERSION_NUM >= 170000
  if (INTERVAL_NOT_FINITE(&span)) return INTERVAL_IS_NOBEGIN(&span) ? -kForever : kForever;
#endif
  const int years = span.month / MONTHS_PER_YEAR;
  return static_cast<double>(span.time) / kMicroseconds + DAYS_PER_YEAR * SECS_PER_DAY * years +
         double{DAYS_PER_MONTH} * SECS_PER_DAY * (span.month % MONTHS_PER_YEAR) +
         double{SECS_PER_DAY} * span.day;
}

std::optional<double> from_jsonb(Datum document) {
  return pg::call([document]() -> std::optional<double> {
    JsonbValue value;
    if (!JsonbExtractScalar(&DatumGetJsonbP(document)->root, &value) || value.type != jbvNumeric) {
      return std::nullopt;
    }
    return DatumGetFloat8(DirectFunctionCall1(numeric_float8, NumericGetDatum(value.val.numeric)));
  });
}

double from_date(DateADT date) {
  if (DATE_NOT_FINITE(date)) return DATE_IS_NOBEGIN(date) ? -kForever : kForever;
  return double{SECS_PER_DAY} * date + kServerEpoch;
}

double from_timestamp(Timestamp time) {
  if (TIMESTAMP_NOT_FINITE(time)) return TIMESTAMP_IS_NOBEGIN(time) ? -kForever : kForever;
  return (static_cast<double>(time) + kServerEpoch * kMicroseconds) / kMicroseconds;
}

}  // namespace

std::optional<WeightType> weight_type_of(Oid base_type, bool allow_times) {
  const auto if_allowed = [allow_times](WeightType type) {
    return allow_times ? std::optional(type) : std::nullopt;
  };
  switch (base_type) {
    case FLOAT8OID:
      return WeightType::kFloat8;
    case INT2OID:
      return WeightType::kInt2;
    case INT4OID:
      return WeightType::kInt4;
    case INT8OID:
      return WeightType::kInt8;
    case FLOAT4OID:
      return WeightType::kReal;
    case INTERVALOID:
      return WeightType::kInterval;
    case JSONBOID:
      return WeightType::kJsonb;
    case TIMEOID:
      return if_allowed(WeightType::kTime);
    case DATEOID:
      return if_allowed(WeightType::kDate);
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return if_allowed(WeightType::kTimestamp);
    default:
      return std::nullopt;
  }
}

std::optional<double> convert_weight(WeightType type, Datum value) {
  switch (type) {
    case WeightType::kFloat8:
      return DatumGetFloat8(value);
    case WeightType::kInt2:
      return DatumGetInt16(value);
    case WeightType::kInt4:
      return DatumGetInt32(value);
    case WeightType::kInt8:
      return static_cast<double>(DatumGetInt64(value));
    case WeightType::kReal:
      return from_real(DatumGetFloat4(value));
    case WeightType::kInterval:
      return from_interval(*DatumGetIntervalP(value));
    case WeightType::kJsonb:
      return from_jsonb(value);
    case WeightType::kTime:
      return static_cast<double>(DatumGetTimeADT(value)) / kMicroseconds;
    case WeightType::kDate:
      return from_date(DatumGetDateADT(value));
    case WeightType::kTimestamp:
      return from_timestamp(DatumGetTimestamp(value));
  }
  return std::nullopt;
}

}  // namespace pg_paths::store
