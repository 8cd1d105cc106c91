#include "base/assertion.h"

#include <gtest/gtest.h>

#include "base/array.h"

namespace pg_paths::test {
namespace {

TEST(AssertionDeathTest, TheTestedBuildStopsAtABrokenInvariant) {
  MemoryBudget budget;
  Array<int> numbers(budget, 2);
  EXPECT_EQ(numbers[1], 0);
  EXPECT_DEATH(numbers[2] = 1, "assertion failed at .*array.h:[0-9]+: i < size_");
}

}  // namespace
}  // namespace pg_paths::test
