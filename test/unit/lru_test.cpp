#include "base/lru.h"

#include <gtest/gtest.h>

#include <cstddef>
#include <string>
#include <vector>

namespace pg_paths {
namespace {

using Words = std::vector<std::string>;

Words contents(const Lru<std::string>& words) {
  return {words.begin(), words.end()};
}

auto starting_with(char letter) {
  return [letter](const std::string& word) { return word.starts_with(letter); };
}

TEST(Lru, DropsWhatWasUsedLongestAgo) {
  Lru<std::string> words(2);
  words.put("ash");
  words.put("birch");
  EXPECT_EQ(*words.find(starting_with('a')), "ash");
  words.put("cedar");
  EXPECT_EQ(contents(words), (Words{"cedar", "ash"}));
  EXPECT_EQ(words.take(starting_with('a')), "ash");
  EXPECT_EQ(words.find(starting_with('a')), nullptr);
}

TEST(Lru, KeepsWithinASize) {
  const auto length = [](const std::string& word) -> std::size_t { return word.size(); };
  Lru<std::string> words(9);
  for (const char* word : {"ash", "elm", "birch", "horse chestnut"}) words.put(word, 8, length);
  EXPECT_EQ(contents(words), (Words{"birch", "elm"}));
}

}  // namespace
}  // namespace pg_paths
