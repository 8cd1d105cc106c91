#include "store/model/schema.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/letter_case.h"

namespace pg_paths::store {

const Column& RowSource::column(AttrNumber number) const {
  return *std::find_if(columns.begin(), columns.end(),
                       [number](const Column& each) { return each.number == number; });
}

std::optional<Direction> find_direction(std::string_view text) {
  for (const Direction direction : {Direction::kOutbound, Direction::kInbound, Direction::kAny}) {
    if (equal_in_any_case(text, direction_name(direction))) return direction;
  }
  return std::nullopt;
}

const char* direction_name(Direction direction) {
  constexpr std::array kNames{"outbound", "inbound", "any"};
  return kNames.at(static_cast<std::size_t>(direction));
}

Direction parse_direction(std::string_view text) {
  if (const auto direction = find_direction(text)) return *direction;
  throw Error(sqlstate::kInvalidParameterValue, "unknown direction " + in_quotes(text),
              "Use outbound, inbound or any.");
}

}  // namespace pg_paths::store
