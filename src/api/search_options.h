#pragma once

// The options of a call to a search function, by name. Every such C function takes the graph, the
// sources, the targets, a count and then all of api/search_options.inc. An option reads as NULL if
// the public function does not offer it, or if the database has an older version's functions.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "pg/server.h"

namespace pg_paths::api {

class SearchOptions {
 public:
  enum Position : std::uint8_t { kGraph, kSources, kTargets, kCount, kFirstOption };

  // A name that is not in the list does not compile.
  struct Name {
    // NOLINTNEXTLINE(google-explicit-constructor): callers write the bare literal
    consteval Name(const char* name) : text(name), position(position_of(name)) {}

    const char* text;
    int position;
  };

  explicit SearchOptions(FunctionCallInfo call) : call_(call) {}

  std::optional<Datum> value(Name name) const;
  std::optional<std::string> text(Name name) const;
  std::optional<bool> flag(Name name) const;
  std::optional<double> number(Name name) const;               // throws for NaN
  std::optional<std::uint64_t> whole_number(Name name) const;  // throws if it is negative

  // The argument kCount, which the public function calls `name`. Throws if it is negative.
  std::optional<std::uint64_t> count(const char* name) const;

 private:
  static consteval int position_of(std::string_view name) {
    constexpr std::array kNames{
#define SEARCH_OPTION(name, declaration) std::string_view(#name),
#include "api/search_options.inc"
#undef SEARCH_OPTION
    };
    const auto* found = std::find(kNames.begin(), kNames.end(), name);
    if (found == kNames.end()) throw std::invalid_argument("not in api/search_options.inc");
    return kFirstOption + static_cast<int>(found - kNames.begin());
  }

  FunctionCallInfo call_;
};

}  // namespace pg_paths::api
