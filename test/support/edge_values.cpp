#include "support/edge_values.h"

#include <array>

namespace pg_paths::test {
namespace {

constexpr auto kTypes = std::to_array<ValueType>({
    {"int4", 'i', Family::kNumbers},
    {"int8", 'b', Family::kNumbers},
    {"float4", 'r', Family::kNumbers},
    {"float8", 'f', Family::kNumbers},
    {"numeric", 'n', Family::kNumbers},
    {"jsonb", 'j', Family::kNumbers},
    {"date", 'd', Family::kTimes},
    {"timestamp", 's', Family::kTimes},
    {"text", 't', Family::kTexts},
    {"citext", 'c', Family::kTexts},
});

constexpr auto kNumbers = std::to_array<EdgeValue>({
    {"-Infinity", "rfn", false},
    {"-9223372036854775808", "bfnj"},
    {"-9223372036854775807", "bnj"},
    {"-4.4", "fnj"},
    {"-1", "ibrfnj"},
    {"0", "ibrfnj"},
    {"0.1", "fnj"},
    {"0.2", "fnj"},
    {"0.3", "fnj"},
    {"0.30000000000000004", "fnj"},
    {"0.5", "rfnj"},
    {"1", "ibrfnj"},
    {"1.00000000000000000001", "nj", false},
    {"4.1", "fnj"},
    {"5", "ibrfnj"},
    {"16777216", "ibrfnj"},
    {"16777217", "ibfnj"},
    {"2147483647", "ibfnj"},
    {"9007199254740991", "bfnj"},
    {"9007199254740992", "bfnj"},
    {"9007199254740993", "bnj"},
    {"9007199254740994", "bfnj"},
    {"1152921504606846976", "brfnj"},
    {"1152921504606847000", "bnj"},
    {"9223372036854775807", "bnj"},
    {"9223372036854775808", "fnj", false},
    {"1e308", "fnj", false},
    {"Infinity", "rfn", false},
    {"NaN", "rfn", false},
});

constexpr auto kTimes = std::to_array<EdgeValue>({
    {"-infinity", "ds", false},
    {"2026-04-30 23:59:59.999999", "s"},
    {"2026-05-01", "ds"},
    {"2026-05-01 00:00:00.000001", "s"},
    {"2026-05-01 10:00", "s"},
    {"2026-05-01 11:00", "s"},
    {"2026-05-02", "ds"},
    {"infinity", "ds", false},
});

constexpr auto kTexts = std::to_array<EdgeValue>({
    {"1e999", "tc"},
    {"5", "tc"},
    {"ANN", "tc"},
    {"Bob", "tc"},
    {"ann", "tc"},
});

}  // namespace

std::span<const ValueType> value_types() {
  return kTypes;
}

std::span<const EdgeValue> values_of(Family family) {
  if (family == Family::kNumbers) return kNumbers;
  return family == Family::kTimes ? std::span<const EdgeValue>(kTimes) : kTexts;
}

}  // namespace pg_paths::test
