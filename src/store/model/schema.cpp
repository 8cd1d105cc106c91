#include "store/model/schema.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/sql_text.h"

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

Direction EdgeTable::direction_given(Direction usual) const {
  if (is_also_listed_bare && direction != Direction::kAny && direction.value_or(usual) != usual) {
    throw_conflicting_directions(rows.name);
  }
  return direction.value_or(usual);
}

Error error_about_vertices(const Schema& schema, SqlState state, std::string message,
                           std::string hint) {
  if (!schema.guessed_ends) return {state, std::move(message), std::move(hint)};
  const std::string others = schema.name
                                 ? "Choose other ends with source and target of add_edge_table(). "
                                 : "Name other ends after the table, as in " +
                                       pg::quote_text(schema.guessed_ends->others) + ". ";
  return {state, std::move(message), others + "If these are meant: " + hint,
          schema.guessed_ends->explanation};
}

void throw_altered_rows(const RowSource& rows) {
  throw Error(sqlstate::kObjectNotInPrerequisiteState,
              in_quotes(rows.name) + " was altered while a search opened it",
              "Run the search again.");
}

void throw_conflicting_directions(std::string_view table) {
  throw Error(sqlstate::kInvalidParameterValue,
              "table " + in_quotes(table) + " is listed with conflicting directions",
              "List it once. ANY follows its edges both ways.");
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
