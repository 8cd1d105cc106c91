#include "store/model/upkeep_costs.h"

#include <gtest/gtest.h>

namespace pg_paths::store {
namespace {

using namespace std::chrono_literals;

// A million rows, which the model loads in a fifth of a second.
constexpr ImageSize kRoads{250'000, 750'000};
constexpr ImageSize kVillage{100, 300};
constexpr ImageSize kContinent{25'000'000, 75'000'000};

TEST(UpkeepCosts, ARenewalIsPricedWithItsIndexes) {
  EXPECT_EQ(price_of_renewal(kRoads, 0), 1e6);
  EXPECT_EQ(price_of_renewal(kRoads, 3), 1e6 + 3 * price_of_index(kRoads));
  EXPECT_GT(price_of_index(kRoads), 0);
}

TEST(UpkeepCosts, PatchingPaysUpToAnEighthOfTheRowsOrAThousand) {
  EXPECT_TRUE(is_cheaper_to_patch(kRoads, 125'000));
  EXPECT_FALSE(is_cheaper_to_patch(kRoads, 125'001));
  EXPECT_TRUE(is_cheaper_to_patch(kVillage, 1000));
  EXPECT_FALSE(is_cheaper_to_patch(kVillage, 1001));
}

TEST(UpkeepCosts, ASmallGraphOrAFewChangesNeverGetAWorker) {
  EXPECT_FALSE(is_renewal_due(kVillage, 0, 1'000'000, 24h));
  EXPECT_FALSE(is_renewal_due({20'000, 40'000}, 0, 999, 24h));
  EXPECT_FALSE(is_renewal_due(kRoads, 0, 1999, 24h));
  EXPECT_TRUE(is_renewal_due(kRoads, 0, 2001, 24h));
}

TEST(UpkeepCosts, AnIndexPutsOffARenewalForAMinuteAtMost) {
  EXPECT_FALSE(is_renewal_due(kRoads, 0, 5000, 1900ms));
  EXPECT_TRUE(is_renewal_due(kRoads, 0, 5000, 2100ms));
  EXPECT_FALSE(is_renewal_due(kRoads, 1, 5000, 41s));
  EXPECT_TRUE(is_renewal_due(kRoads, 1, 5000, 43s));
  EXPECT_FALSE(is_renewal_due(kRoads, 16, 5000, 59s));
  EXPECT_TRUE(is_renewal_due(kRoads, 16, 5000, 60s));
}

TEST(UpkeepCosts, ManyChangesAreUrgentAtAnyAge) {
  EXPECT_FALSE(is_renewal_due(kRoads, 0, 19'999, 0s));
  EXPECT_TRUE(is_renewal_due(kRoads, 0, 20'001, 0s));
  EXPECT_FALSE(is_renewal_due(kRoads, 1, 20'001, 0s));
  EXPECT_TRUE(is_renewal_due(kContinent, 0, 250'000, 0s));
}

TEST(UpkeepCosts, ARenewalIsUrgentWellBeforePatchingStopsPaying) {
  for (const ImageSize& size : {ImageSize{10'000, 40'000}, kRoads, kContinent}) {
    const std::uint64_t sixteenth = (size.vertices + size.edges) / 16;
    EXPECT_TRUE(is_cheaper_to_patch(size, 2 * sixteenth));
    for (const std::uint64_t indexes : {0, 1, 16}) {
      EXPECT_TRUE(is_renewal_urgent(size, indexes, sixteenth));
    }
  }
}

// Searches rely on it, and count the indexes only if a renewal is due without them.
TEST(UpkeepCosts, MoreIndexesNeverMakeARenewalDueSooner) {
  for (std::uint64_t indexes = 0; indexes < 4; ++indexes) {
    for (std::uint64_t changes = 1; changes < 1'000'000; changes *= 2) {
      for (auto age = 1ms; age < 1h; age *= 2) {
        EXPECT_LE(is_renewal_due(kRoads, indexes + 1, changes, age),
                  is_renewal_due(kRoads, indexes, changes, age));
      }
    }
  }
}

TEST(UpkeepCosts, ARefreshNeedsManyDifferencesOrDearOnes) {
  EXPECT_FALSE(is_refresh_due(kRoads, 0, 1e12));
  EXPECT_FALSE(is_refresh_due(kRoads, 10, price_of_index(kRoads)));
  EXPECT_TRUE(is_refresh_due(kRoads, 10, 2 * price_of_index(kRoads)));
  EXPECT_TRUE(is_refresh_due(kRoads, 1000, 0));
}

TEST(UpkeepCosts, EachAutomaticIndexIsDearerThanTheLast) {
  EXPECT_GT(price_of_automatic_index({}, 0), 0);
  EXPECT_EQ(price_of_automatic_index(kRoads, 2), 3 * price_of_automatic_index(kRoads, 0));
}

TEST(UpkeepCosts, TheWorkerRestsInProportionUnlessItIsUrgent) {
  EXPECT_EQ(rest_after_refresh(300ms), 1800ms);
  EXPECT_EQ(rest_after_renewal(1s, false), 9s);
  EXPECT_EQ(rest_after_renewal(1s, true), 0s);
  EXPECT_EQ(rest_after_refresh(1h), 1min);
  EXPECT_EQ(rest_after_renewal(1h, false), 1min);
}

}  // namespace
}  // namespace pg_paths::store
