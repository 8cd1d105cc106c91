// String functions for the statement of a query. The server's own compare each position with the
// whole of what they look for, and heed no cancel meanwhile. These take linear time, or poll.

#include <algorithm>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "query/run/json.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace pg_paths::api {
namespace {

using query::Json;
using query::JsonWriter;

constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view text_at(FunctionCallInfo fcinfo, int position) {
  return pg::text_view(PG_GETARG_DATUM(position));
}

std::string_view character_at(std::string_view text, std::size_t position) {
  pg::check_interrupts();
  return text.substr(position, pg_mblen(&text[position]));
}

// `from` is the start of a character, and so is the result.
std::size_t find_text(std::string_view text, std::string_view part, std::size_t from) {
  constexpr std::size_t kStride = std::size_t{1} << 20U;
  query::check_string_size(part.size());
  const bool may_match_inside =
      GetDatabaseEncoding() != PG_UTF8 && pg_database_encoding_max_length() > 1;
  while (from + part.size() <= text.size()) {
    pg::check_interrupts();
    const std::string_view window = text.substr(from, kStride + part.size());
    const auto* found =
        static_cast<const char*>(memmem(window.data(), window.size(), part.data(), part.size()));
    const std::size_t next = from + (found != nullptr ? found - window.data() : kStride);
    if (!may_match_inside) from = next;
    while (from < std::min(next, text.size())) from += character_at(text, from).size();
    if (found != nullptr && from == next) return from;
    if (from >= text.size()) break;
  }
  return kNowhere;
}

// Calls `use` with each run of text between two separators. An empty one parts all characters.
template <typename Use>
void for_each_part(std::string_view text, std::string_view separator, Use use) {
  for (std::size_t start = 0;;) {
    std::size_t end = kNowhere;
    if (!separator.empty()) {
      end = find_text(text, separator, start);
    } else if (start < text.size()) {
      end = start + character_at(text, start).size();
      if (end == text.size()) end = kNowhere;
    }
    use(text.substr(start, end - start));
    if (end == kNowhere) return;
    start = end + separator.size();
  }
}

// Only the last % need ever take more of the text.
bool is_like(std::string_view text, std::string_view pattern) {
  std::size_t read = 0;
  std::size_t matched = 0;
  std::optional<std::size_t> after_wildcard;
  std::size_t taken = 0;
  while (read < text.size()) {
    const std::string_view actual = character_at(text, read);
    std::string_view wanted = matched < pattern.size() ? character_at(pattern, matched) : "";
    matched += wanted.size();
    if (wanted == "%") {
      after_wildcard = matched;
      taken = read;
      continue;
    }
    const bool takes_any = wanted == "_";
    if (wanted == "\\" && matched < pattern.size()) {
      wanted = character_at(pattern, matched);
      matched += wanted.size();
    }
    if (takes_any || wanted == actual) {
      read += actual.size();
    } else if (after_wildcard) {
      matched = *after_wildcard;
      read = taken += character_at(text, taken).size();
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('%', matched) == kNowhere;
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_short) {
  query::check_string_size(text_at(fcinfo, 0).size());
  return PG_GETARG_DATUM(0);
}

PG_PATHS_FUNCTION(pg_paths_position) {
  const std::string_view text = text_at(fcinfo, 0);
  const std::size_t found = find_text(text, text_at(fcinfo, 1), 0);
  if (found == kNowhere) PG_RETURN_INT32(0);
  int32 number = 1;
  for (std::size_t i = 0; i < found; i += character_at(text, i).size()) ++number;
  PG_RETURN_INT32(number);
}

PG_PATHS_FUNCTION(pg_paths_replace) {
  const std::string_view text = text_at(fcinfo, 0);
  const std::string_view old = text_at(fcinfo, 1);
  const std::string_view replacement = text_at(fcinfo, 2);
  if (old.empty()) return PG_GETARG_DATUM(0);
  std::size_t bytes = 0;
  for_each_part(text, old, [&](auto part) { bytes += part.size() + replacement.size(); });
  query::check_value_size(bytes - replacement.size());
  std::string result;
  result.reserve(bytes);
  for_each_part(text, old, [&](auto part) { result.append(part).append(replacement); });
  return pg::make_text(std::string_view(result).substr(0, bytes - replacement.size()));
}

PG_PATHS_FUNCTION(pg_paths_split) {
  JsonWriter parts;
  for_each_part(text_at(fcinfo, 0), text_at(fcinfo, 1),
                [&](auto part) { parts.add(Json::of_text(part)); });
  return parts.list();
}

PG_PATHS_FUNCTION(pg_paths_trim) {
  const std::string_view text = text_at(fcinfo, 0);
  const std::string_view characters = text_at(fcinfo, 1);
  std::unordered_set<std::string_view> unwanted;
  for_each_part(characters, {}, [&](auto character) { unwanted.insert(character); });
  std::size_t first = kNowhere;
  std::size_t end = 0;
  for (std::size_t i = 0; i < text.size();) {
    const std::string_view character = character_at(text, i);
    if (!unwanted.contains(character)) {
      first = std::min(first, i);
      end = i + character.size();
    }
    i += character.size();
  }
  if (first == kNowhere) return pg::make_text("");
  if (!PG_GETARG_BOOL(2)) first = 0;
  if (!PG_GETARG_BOOL(3)) end = text.size();
  return pg::make_text(text.substr(first, end - first));
}

PG_PATHS_FUNCTION(pg_paths_like) {
  PG_RETURN_BOOL(is_like(text_at(fcinfo, 0), text_at(fcinfo, 1)));
}

}  // namespace pg_paths::api
