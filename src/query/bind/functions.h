#pragma once

// Tables of the functions that queries can call. Each dialect has its own.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/bind/expressions.h"

namespace pg_paths::query {

// A function that SQL has, or the install script.
struct SqlFunction {
  std::string_view name;
  // For each argument: Text, String of any length, Count, Number as it is, Decimal, Float, Integer,
  // Json or List. Those in lower case are optional.
  std::string_view arguments;
  std::string_view sql_name;  // one of the extension's if it starts with an underscore
  Oid result;                 // invalid for that of the first argument
};

// One that depends on what its arguments are.
struct SpecialFunction {
  std::string_view name;
  std::size_t least;
  std::size_t most;
  Value (*lower)(Expressions&, Values& arguments);
};
inline constexpr std::size_t kAnyNumber = FUNC_MAX_ARGS;

struct FunctionTable {
  std::span<const SpecialFunction> special;
  std::span<const SqlFunction> plain;
};

// Throws if no table has the function. `other_names` may be suggested too.
Value lower_call(Expressions& expressions, const Syntax& call,
                 std::span<const FunctionTable> tables, std::vector<std::string> other_names = {});

// The value's text, for a server function that heeds no cancel. A column stays as it is, so that
// an index on an expression of it can serve; any other must keep to a limit.
Sql short_text(const Value& value, const Sql& text);

// Functions that the dialects share.
Value first_item(Expressions& expressions, Values& arguments);
Value last_item(Expressions& expressions, Values& arguments);
Value reversed(Expressions& expressions, Values& arguments);

// The first argument without the characters of the second, or else without the `blanks`.
Value trimmed(Expressions& expressions, const Values& arguments, std::string_view blanks,
              bool at_start, bool at_end);

// Of values that unify() has brought to the one kind.
Value first_not_null(const Value& kind, const Values& choices);

}  // namespace pg_paths::query
