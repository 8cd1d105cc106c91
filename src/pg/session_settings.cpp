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

std::string output_settings() {
  std::string text;
  const auto add = [&text](const char* name, int value, int usual) {
    if (value != usual) text += std::string(" ") + name + "=" + std::to_string(value);
  };
  add("extra_float_digits", std::min(extra_float_digits, 1), 1);
  add("bytea_output", bytea_output, BYTEA_OUTPUT_HEX);
  add("IntervalStyle", IntervalStyle, INTSTYLE_POSTGRES);
  add("xmlbinary", xmlbinary, XMLBINARY_BASE64);
  add("quote_all_identifiers", quote_all_identifiers ? 1 : 0, 0);
  return text;
}

std::string zone_name_settings() {
  const auto value = [](const char* name) {
    return std::string(" ") + call([name] { return GetConfigOption(name, false, false); });
  };
#if PG_VERSION_NUM >= 180000
  return value("timezone_abbreviations") + value("TimeZone");
#else
  return value("timezone_abbreviations");
#endif
}

std::string changed_settings() {
  int count = 0;
#if PG_VERSION_NUM >= 160000
  config_generic** settings = call([&] { return get_guc_variables(&count); });
#else
  config_generic** settings = get_guc_variables();
  count = GetNumConfigOptions();
#endif
  std::string text;
  for (int i = 0; i < count; ++i) {
    if (settings[i]->source != PGC_S_SESSION) continue;
    const char* name = settings[i]->name;
    const char* value = call([&] { return GetConfigOption(name, true, false); });
    text.append(name).append(1, '\0').append(value != nullptr ? value : "").append(1, '\0');
  }
  return text;
}

}  // namespace pg_paths::pg
