#pragma once

// The settings that what we remember may depend on.

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pg_paths::pg {

// The values of the settings that some functions heed although they are marked immutable. A group
// that is null has no bearing.
struct HeededSettings {
  using Output = std::array<int, 5>;
  using Zones = std::array<std::string, 2>;

  std::optional<Output> output;  // how values become text
  std::optional<Zones> zones;    // what the name of a time zone means

  static HeededSettings current(bool with_output = true, bool with_zones = true);

  // Empty if the output is as usual and no zone is read.
  std::string text() const;

  friend bool operator==(const HeededSettings&, const HeededSettings&) = default;
};

// Puts such values in force until the end of the scope, in which nothing may SET them.
class PinnedSettings {
 public:
  explicit PinnedSettings(const HeededSettings& settings) {
    if (settings.output || settings.zones) pin(settings);
  }
  PinnedSettings(const PinnedSettings&) = delete;
  PinnedSettings& operator=(const PinnedSettings&) = delete;
  ~PinnedSettings() {
    if (outer_output_ || nest_level_ != 0) unpin();
  }

 private:
  void pin(const HeededSettings& settings);
  void unpin();

  std::optional<HeededSettings::Output> outer_output_;
  int nest_level_ = 0;
};

// As text to compare: all that SET or set_config() have given a value, which a stable function may
// read.
std::string changed_settings();

// The names and values of those that belong to no library, such as `app.tenant`.
std::vector<std::pair<std::string, std::string>> custom_settings();

// Until the end of the scope.
class SearchPathScope {
 public:
  explicit SearchPathScope(const std::string& path);
  SearchPathScope(const SearchPathScope&) = delete;
  SearchPathScope& operator=(const SearchPathScope&) = delete;
  ~SearchPathScope();

 private:
  int nest_level_;
};

}  // namespace pg_paths::pg
