#include "query/bind/functions.h"

#include <algorithm>
#include <span>
#include <utility>

#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

Sql convert(Expressions& expressions, const Value& value, char letter) {
  switch (lower_ascii(letter)) {
    case 't':
      return short_text(value, expressions.as_text(value));
    case 's':
      return expressions.as_text(value);
    case 'c':
      return sql::own("not_negative", {sql::cast(expressions.as_number(value).sql, INT4OID)});
    case 'j':
      return expressions.json(value);
    case 'l':
      return expressions.json(expressions.as_list(value));
    case 'd':
      return exact_value(expressions, expressions.as_number(value));
    case 'f':
      return sql::cast(expressions.as_number(value).sql, FLOAT8OID);
    case 'i':
      return sql::cast(expressions.as_number(value).sql, INT4OID);
    default:
      return expressions.as_number(value).sql;
  }
}

Values lower_arguments(Expressions& expressions, const Syntax& call, std::size_t least,
                       std::size_t most) {
  const Lowering& lowering = expressions.lowering();
  if (call.has(Kind::kDistinct) || call.has(Kind::kStar)) {
    lowering.fail(call, sqlstate::kWrongObjectType,
                  "function " + in_quotes(call[0].text) + " is not an aggregate",
                  "Only an aggregate takes DISTINCT or *.");
  }
  const std::size_t count = call.children.size() - 1;
  if (count < least || count > most) {
    const std::string range = std::to_string(least) + " to " + std::to_string(most);
    lowering.fail(call, sqlstate::kUndefinedFunction,
                  "wrong number of arguments for " + in_quotes(call[0].text),
                  "It takes " + (least == most ? std::to_string(least) : range) + ".");
  }
  Values arguments;
  for (std::size_t i = 1; i <= count; ++i) arguments.push_back(expressions.lower(call[i]));
  return arguments;
}

Value call_sql(Expressions& expressions, const SqlFunction& function, const Syntax& call) {
  const std::string_view letters = function.arguments;
  const auto is_required = [](char letter) { return letter != lower_ascii(letter); };
  const Values arguments =
      lower_arguments(expressions, call, std::count_if(letters.begin(), letters.end(), is_required),
                      letters.size());
  sql::Fragments texts;
  for (const Value& argument : arguments) {
    texts.push_back(convert(expressions, argument, letters[texts.size()]));
  }
  const Value result = scalar(
      function.sql_name.starts_with('_') ? sql::own(function.sql_name.substr(1), texts)
                                         : sql::builtin(function.sql_name, texts),
      OidIsValid(function.result) ? function.result : expressions.as_number(arguments[0]).type);
  return with_collation_of(arguments, result);
}

}  // namespace

Value lower_call(Expressions& expressions, const Syntax& call,
                 std::span<const FunctionTable> tables, std::vector<std::string> other_names) {
  const std::string& name = call[0].text;
  for (const FunctionTable& table : tables) {
    for (const SpecialFunction& function : table.special) {
      if (!equal_in_any_case(function.name, name)) continue;
      return expressions.for_each_type(
          lower_arguments(expressions, call, function.least, function.most), [&](Values& typed) {
            return with_collation_of(typed, function.lower(expressions, typed));
          });
    }
    for (const SqlFunction& function : table.plain) {
      if (equal_in_any_case(function.name, name)) return call_sql(expressions, function, call);
    }
  }
  for (const FunctionTable& table : tables) {
    for (const SpecialFunction& function : table.special) other_names.emplace_back(function.name);
    for (const SqlFunction& function : table.plain) other_names.emplace_back(function.name);
  }
  const std::string other = nearest(name, other_names);
  expressions.lowering().refuse(
      call, "function " + in_quotes(name),
      is_near(name, other) ? "The nearest supported one is " + in_quotes(other) + "."
                           : "Return its arguments, and compute it in the SQL around the query.");
}

Sql short_text(const Value& value, const Sql& text) {
  const bool is_short = value.constant && value.constant->size() < kLongArgumentBytes;
  return is_short || !value.property.empty() ? text : sql::own("short", {text});
}

Value first_item(Expressions& expressions, Values& arguments) {
  return expressions.item_at(expressions.as_list(arguments[0]), "0");
}

Value last_item(Expressions& expressions, Values& arguments) {
  return expressions.item_at(expressions.as_list(arguments[0]), "-1");
}

Value reversed(Expressions& expressions, Values& arguments) {
  if (arguments[0].is(TEXTOID))
    return scalar(sql::builtin("reverse", {short_text(arguments[0], arguments[0].sql)}), TEXTOID);
  if (arguments[0].is(JSONBOID)) return scalar(sql::own("reverse", {arguments[0].sql}), JSONBOID);
  const Value whole = expressions.as_list(arguments[0]);
  return list(sql::own("reverse", {whole.sql}), whole.item());
}

Value trimmed(Expressions& expressions, const Values& arguments, std::string_view blanks,
              bool at_start, bool at_end) {
  const Sql text = convert(expressions, arguments[0], 'T');
  const Sql unwanted = arguments.size() > 1
                           ? convert(expressions, arguments[1], 'T')
                           : expressions.parameters().bind(TEXTOID, std::string(blanks)).sql;
  return scalar(sql::own("trim", {text, unwanted, Sql::truth(at_start), Sql::truth(at_end)}),
                TEXTOID);
}

Value first_not_null(const Value& kind, const Values& choices) {
  sql::Fragments texts;
  for (const Value& choice : choices) texts.push_back(choice.sql);
  return like(kind, sql::coalesce(texts));
}

}  // namespace pg_paths::query
