#include "pg/session_settings.h"

#include <algorithm>

#include "pg/guard.h"

extern "C" {
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/bytea.h"
#include "utils/float.h"
#include "utils/guc_tables.h"
#include "utils/xml.h"
}

namespace pg_paths::pg {

namespace {

// Before version 18, the session's zone has no say in what an abbreviation means.
constexpr std::array kZoneSettings {
  "timezone_abbreviations",
#if PG_VERSION_NUM >= 180000
      "TimeZone"
#endif
};

HeededSettings::Output output_in_force() {
  return {extra_float_digits, bytea_output, IntervalStyle, xmlbinary,
          quote_all_identifiers ? 1 : 0};
}

// The variables are written directly, since this may happen for each row.
void set_output(const HeededSettings::Output& output) {
  extra_float_digits = output[0];
  bytea_output = output[1];
  IntervalStyle = output[2];
  xmlbinary = output[3];
  quote_all_identifiers = output[4] != 0;
}

const char* value_of(const char* name) {
  return call([name] { return GetConfigOption(name, false, false); });
}

void set_for_nest_level(const char* name, const std::string& value) {
  call([&] {
    set_config_option(name, value.c_str(), PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0,
                      false);
  });
}

}  // namespace

HeededSettings HeededSettings::current(bool with_output, bool with_zones) {
  HeededSettings settings;
  if (with_output) {
    // Any positive number of extra digits means the shortest exact form.
    int& digits = settings.output.emplace(output_in_force()).front();
    digits = std::min(digits, 1);
  }
  if (with_zones) std::ranges::transform(kZoneSettings, settings.zones.emplace().begin(), value_of);
  return settings;
}

std::string HeededSettings::text() const {
  constexpr Output kUsual{1, BYTEA_OUTPUT_HEX, INTSTYLE_POSTGRES, XMLBINARY_BASE64, 0};
  std::string text;
  if (output && *output != kUsual) {
    for (const int value : *output) text += " " + std::to_string(value);
  }
  for (const std::string& value : zones.value_or(Zones{})) {
    if (!value.empty()) text += " " + value;
  }
  return text;
}

void PinnedSettings::pin(const HeededSettings& settings) {
  for (std::size_t i = 0; settings.zones && i < kZoneSettings.size(); ++i) {
    const std::string& wanted = (*settings.zones)[i];
    if (wanted == value_of(kZoneSettings[i])) continue;
    if (nest_level_ == 0) nest_level_ = NewGUCNestLevel();
    set_for_nest_level(kZoneSettings[i], wanted);
  }
  if (!settings.output) return;
  outer_output_ = output_in_force();
  set_output(*settings.output);
}

void PinnedSettings::unpin() {
  if (outer_output_) set_output(*outer_output_);
  if (nest_level_ != 0) AtEOXact_GUC(false, nest_level_);
}

SearchPathScope::SearchPathScope(const std::string& path) : nest_level_(NewGUCNestLevel()) {
  set_for_nest_level("search_path", path);
}

SearchPathScope::~SearchPathScope() {
  AtEOXact_GUC(false, nest_level_);
}

namespace {

template <typename Test>
std::vector<std::pair<std::string, std::string>> settings_where(Test test) {
  int count = 0;
#if PG_VERSION_NUM >= 160000
  config_generic** settings = call([&] { return get_guc_variables(&count); });
#else
  config_generic** settings = get_guc_variables();
  count = GetNumConfigOptions();
#endif
  std::vector<std::pair<std::string, std::string>> found;
  for (int i = 0; i < count; ++i) {
    if (!test(*settings[i])) continue;
    const char* name = settings[i]->name;
    const char* value = call([&] { return GetConfigOption(name, true, false); });
    found.emplace_back(name, value != nullptr ? value : "");
  }
  return found;
}

}  // namespace

std::string changed_settings() {
  std::string text;
  for (const auto& [name, value] :
       settings_where([](const config_generic& one) { return one.source == PGC_S_SESSION; })) {
    text.append(name).append(1, '\0').append(value).append(1, '\0');
  }
  return text;
}

std::vector<std::pair<std::string, std::string>> custom_settings() {
  return settings_where(
      [](const config_generic& one) { return (one.flags & GUC_CUSTOM_PLACEHOLDER) != 0; });
}

}  // namespace pg_paths::pg
