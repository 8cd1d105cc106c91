#include "store/open/choose_source.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <string_view>
#include <vector>

namespace pg_paths::store {
namespace {

using testing::ElementsAre;
using testing::Optional;

constexpr double kRows = 1e6;

SourceFacts cold_graph() {
  return {
      .size = {kRows}, .image = ImageState::kMissing, .worker_may_build = true, .can_probe = true};
}

// Every combination, also those that cannot arise.
std::vector<SourceFacts> all_facts() {
  std::vector<SourceFacts> all;
  for (const double rows : {100.0, kRows}) {
    for (const double credit : {-debt_of_failure(rows), 0.0, rows}) {
      for (const ImageState image : {ImageState::kUsable, ImageState::kMissing,
                                     ImageState::kOwnOnly, ImageState::kUntracked}) {
        all.push_back({.size = {rows}, .image = image, .credit = credit});
      }
    }
  }
  using F = SourceFacts;
  for (bool F::*flag :
       {&F::uses_cache, &F::fits_in_memory, &F::fits_in_cache, &F::has_run_out_of_memory,
        &F::worker_may_build, &F::worker_is_building, &F::has_tried_to_build, &F::can_probe,
        &F::has_outgrown_probes, &F::expects_large_search, &F::takes_predicate_locks,
        &F::indexes_skip_filtered_rows}) {
    for (std::size_t i = 0, count = all.size(); i < count; ++i) {
      SourceFacts flipped = all[i];
      flipped.*flag = !(flipped.*flag);
      all.push_back(flipped);
    }
  }
  return all;
}

TEST(ChooseSource, AColdGraphIsProbedWhileTheWorkerLoadsIt) {
  SourceFacts facts = cold_graph();
  EXPECT_EQ(choose_source(facts).source, Source::kProbes);
  EXPECT_TRUE(choose_source(facts).asks_worker);

  facts.worker_is_building = true;
  facts.credit = -debt_of_failure(kRows);
  EXPECT_EQ(choose_source(facts).source, Source::kProbes);
  EXPECT_FALSE(choose_source(facts).asks_worker);
  EXPECT_STREQ(choose_source(facts).reason, "the graph is not cached yet");

  facts.image = ImageState::kUsable;
  EXPECT_EQ(choose_source(facts).source, Source::kImage);
}

TEST(ChooseSource, ASearchThatNeedsALoadWaitsForTheWorkerOnce) {
  for (const bool has_indexes : {false, true}) {
    SourceFacts facts = cold_graph();
    facts.can_probe = facts.has_outgrown_probes = has_indexes;
    EXPECT_EQ(choose_source(facts).source, Source::kWorker);
    facts.has_tried_to_build = true;
    EXPECT_EQ(choose_source(facts).source, Source::kLoad);
  }
}

TEST(ChooseSource, AFailureIsTriedAgainOnlyWhenItsDebtIsPaid) {
  SourceFacts facts = cold_graph();
  facts.worker_may_build = false;
  EXPECT_EQ(choose_source(facts).source, Source::kTrialLoad);
  facts.credit = -1;
  EXPECT_EQ(choose_source(facts).source, Source::kProbes);
  facts.worker_may_build = true;
  EXPECT_FALSE(choose_source(facts).asks_worker);
}

TEST(ChooseSource, AnOldSnapshotLoadsOnlyOnceItsProbesHaveCostAsMuch) {
  SourceFacts facts = cold_graph();
  facts.image = ImageState::kOwnOnly;
  facts.credit = kRows - 1;
  EXPECT_EQ(choose_source(facts).source, Source::kProbes);
  EXPECT_FALSE(choose_source(facts).asks_worker);
  facts.credit = kRows;
  EXPECT_EQ(choose_source(facts).source, Source::kTrialLoad);
}

TEST(ChooseSource, SerializableProbesEvenWhatIsCached) {
  SourceFacts facts = cold_graph();
  facts.image = ImageState::kUsable;
  facts.takes_predicate_locks = facts.expects_large_search = true;
  EXPECT_EQ(choose_source(facts).source, Source::kProbes);
  EXPECT_EQ(choose_source(facts).patience, 1);
  facts.has_outgrown_probes = true;
  EXPECT_EQ(choose_source(facts).source, Source::kImage);
}

TEST(ChooseSource, ProbesNeverEndOnAGraphThatCannotBeLoaded) {
  SourceFacts facts = cold_graph();
  facts.fits_in_memory = facts.fits_in_cache = false;
  facts.has_outgrown_probes = true;
  EXPECT_EQ(choose_source(facts).source, Source::kProbes);
  EXPECT_TRUE(std::isinf(choose_source(facts).price));
}

TEST(ChooseSource, TheGuaranteesHoldWhateverTheFacts) {
  for (const SourceFacts& facts : all_facts()) {
    const SourceChoice choice = choose_source(facts);
    const bool probes_will_do = facts.can_probe && !facts.has_outgrown_probes;
    ASSERT_FALSE(std::string_view(choice.reason).empty());
    if (probes_will_do && !facts.size.is_small()) {
      ASSERT_NE(choice.source, Source::kLoad);
      ASSERT_NE(choice.source, Source::kWorker);
    }
    if (choice.source == Source::kTrialLoad) {
      ASSERT_TRUE(facts.image == ImageState::kOwnOnly || !facts.worker_may_build);
    }
    if (choice.source == Source::kTrialLoad || choice.asks_worker) {
      ASSERT_TRUE(facts.credit >= 0 && facts.fits_in_cache && facts.uses_cache);
    }
    // Or opening would never end.
    if (facts.has_tried_to_build) {
      ASSERT_NE(choice.source, Source::kWorker);
      ASSERT_NE(choice.source, Source::kTrialLoad);
    }
    ASSERT_TRUE(choice.source != Source::kProbes || facts.can_probe);
    ASSERT_TRUE(choice.source != Source::kImage || facts.image == ImageState::kUsable);
  }
}

TEST(CostModel, ALayerIsDueOnceItsLackHasCostAScanOrIsFeltOften) {
  const GraphSize size{kRows};
  EXPECT_EQ(choose_builder({kRows - 1, false, true}, size), Builder::kNobody);
  EXPECT_EQ(choose_builder({kRows, false, true}, size), Builder::kWorker);
  EXPECT_EQ(choose_builder({0, true, false}, size), Builder::kCaller);
  EXPECT_EQ(choose_builder({-1, true, true}, size), Builder::kNobody);
  EXPECT_EQ(choose_builder({0, true, true}, {100}), Builder::kCaller);
}

TEST(CostModel, TwoLargeSearchesInARowForetellMore) {
  ProbeForecast forecast;
  forecast.note_outcome(true);
  EXPECT_FALSE(forecast.expects_large_search());
  forecast.note_outcome(true);
  EXPECT_TRUE(forecast.expects_large_search());
  forecast.note_outcome(false);
  forecast.note_outcome(false);
  EXPECT_FALSE(forecast.expects_large_search());
}

TEST(CostModel, AFileInUseIsNotEvictedForItsLike) {
  std::vector<CacheEntry> entries{{1000, 50, 0}};
  EXPECT_EQ(choose_victims(entries, 1, 50), std::nullopt);
  EXPECT_THAT(choose_victims(entries, 1, 101), Optional(ElementsAre(0)));
  EXPECT_THAT(choose_victims(entries, 1, std::numeric_limits<double>::infinity()),
              Optional(ElementsAre(0)));
  EXPECT_EQ(choose_victims(entries, 1001, 1e9), std::nullopt);
  entries[0].idle_seconds = 60;
  EXPECT_THAT(choose_victims(entries, 1, 50), Optional(ElementsAre(0)));
}

TEST(CostModel, IdleImagesGoBeforeABusyLayerAndItsImageGoesLast) {
  const std::vector<CacheEntry> entries{{1000, 30, 0}, {100, 10, 0, 0}, {1000, 30, 600}};
  EXPECT_THAT(choose_victims(entries, 1, 1e9), Optional(ElementsAre(2)));
  EXPECT_THAT(choose_victims(entries, 2100, 1e9), Optional(ElementsAre(2, 1, 0)));
}

}  // namespace
}  // namespace pg_paths::store
