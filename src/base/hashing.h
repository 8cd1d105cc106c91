#pragma once

#include <cstdint>

namespace pg_paths {

// Spreads runs and strides of integers evenly over the high bits, by multiplying with the golden
// ratio (Knuth's Fibonacci hashing).
constexpr std::uint64_t scramble(std::uint64_t number) {
  return number * 0x9E3779B97F4A7C15;
}

constexpr std::uint32_t scramble_to_32_bits(std::uint64_t number) {
  return static_cast<std::uint32_t>(scramble(number) >> 32);
}

}  // namespace pg_paths
