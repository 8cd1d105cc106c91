#include "pg/name_matching.h"

#include <algorithm>
#include <string>

#include "base/letter_case.h"
#include "pg/guard.h"

extern "C" {
#include "catalog/pg_collation_d.h"
#include "utils/formatting.h"
}

namespace pg_paths::pg {
namespace {

bool is_ascii(std::string_view name) {
  return std::none_of(name.begin(), name.end(), [](char byte) { return IS_HIGHBIT_SET(byte); });
}

std::string in_lower_case(std::string_view name) {
  return call([&] { return str_tolower(name.data(), name.size(), DEFAULT_COLLATION_OID); });
}

}  // namespace

bool names_match(std::string_view left, std::string_view right) {
  if (equal_in_any_case(left, right)) return true;
  return !is_ascii(left) && !is_ascii(right) && in_lower_case(left) == in_lower_case(right);
}

}  // namespace pg_paths::pg
