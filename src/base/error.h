#pragma once

#include <cstddef>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace pg_paths {

// The five characters of a SQLSTATE.
struct SqlState {
  std::string_view code;
  friend bool operator==(SqlState, SqlState) = default;
};

namespace sqlstate {
inline constexpr SqlState kFeatureNotSupported{"0A000"};
inline constexpr SqlState kDataException{"22000"};
inline constexpr SqlState kNumericValueOutOfRange{"22003"};
inline constexpr SqlState kNullValueNotAllowed{"22004"};
inline constexpr SqlState kInvalidParameterValue{"22023"};
inline constexpr SqlState kInvalidTextRepresentation{"22P02"};
inline constexpr SqlState kUniqueViolation{"23505"};
inline constexpr SqlState kDependentObjectsStillExist{"2BP01"};
inline constexpr SqlState kSerializationFailure{"40001"};
inline constexpr SqlState kInsufficientPrivilege{"42501"};
inline constexpr SqlState kSyntaxError{"42601"};
inline constexpr SqlState kInvalidName{"42602"};
inline constexpr SqlState kAmbiguousColumn{"42702"};
inline constexpr SqlState kDuplicateColumn{"42701"};
inline constexpr SqlState kUndefinedColumn{"42703"};
inline constexpr SqlState kUndefinedObject{"42704"};
inline constexpr SqlState kDuplicateObject{"42710"};
inline constexpr SqlState kDuplicateAlias{"42712"};
inline constexpr SqlState kGroupingError{"42803"};
inline constexpr SqlState kDatatypeMismatch{"42804"};
inline constexpr SqlState kWrongObjectType{"42809"};
inline constexpr SqlState kUndefinedFunction{"42883"};
inline constexpr SqlState kUndefinedTable{"42P01"};
inline constexpr SqlState kAmbiguousAlias{"42P09"};
inline constexpr SqlState kUndefinedParameter{"42P02"};
inline constexpr SqlState kInvalidObjectDefinition{"42P17"};
inline constexpr SqlState kOutOfMemory{"53200"};
inline constexpr SqlState kProgramLimitExceeded{"54000"};
inline constexpr SqlState kObjectNotInPrerequisiteState{"55000"};
}  // namespace sqlstate

// An error for the user. The message is terse, lower case and quotes the value; detail and hint
// are full sentences.
class Error : public std::exception {
 public:
  // A place in a query text, which psql marks with a caret.
  struct Position {
    std::string query;
    std::size_t byte_offset;
  };

  Error(SqlState state, std::string message, std::string hint = {}, std::string detail = {})
      : state_(state),
        message_(std::move(message)),
        hint_(std::move(hint)),
        detail_(std::move(detail)) {}

  Error(SqlState state, std::string message, std::string hint, Position position)
      : Error(state, std::move(message), std::move(hint)) {
    position_ = std::move(position);
  }

  const char* what() const noexcept override { return message_.c_str(); }
  SqlState state() const { return state_; }
  const std::string& hint() const { return hint_; }
  const std::string& detail() const { return detail_; }
  const std::optional<Position>& position() const { return position_; }

 private:
  SqlState state_;
  std::string message_;
  std::string hint_;
  std::string detail_;
  std::optional<Position> position_;
};

// A value as messages show it.
inline std::string in_quotes(std::string_view value) {
  std::string text(1, '"');
  text.append(value).push_back('"');
  return text;
}

}  // namespace pg_paths
