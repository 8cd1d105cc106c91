#include "query/aql/aql_dates.h"

#include <array>
#include <cstdint>

#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

// ArangoDB takes time zones after the first `count` arguments.
void refuse_zones(const Values& arguments, std::size_t count) {
  if (arguments.size() <= count) return;
  throw Error(sqlstate::kFeatureNotSupported, "a time zone in a date function is not supported",
              "Leave it out to compute in UTC, or add its offset with DATE_ADD().");
}

// An argument whose kind shows only at run time must not be one that announces a time zone.
Value without_zone(Value argument, const char* kinds) {
  if (argument.is(JSONBOID))
    argument.sql = sql::own("expect", {argument.sql, sql::name_as_text(kinds)});
  return argument;
}

Sql millis(Expressions& expressions, const Value& date) {
  return sql::own("aql_millis", {expressions.json(date)});
}

Value iso_text(const Sql& milliseconds) {
  return scalar(sql::own("aql_iso", {milliseconds}), TEXTOID);
}

Value date_now(Expressions& /*expressions*/, Values& /*arguments*/) {
  return scalar(sql::own("aql_now", {}), NUMERICOID);
}

// Of one date, or of its components from the year down.
Value date_timestamp(Expressions& expressions, Values& arguments) {
  if (arguments.size() <= 2) {
    refuse_zones(arguments, 1);
    return scalar(millis(expressions, arguments[0]), NUMERICOID);
  }
  sql::Fragments components;
  for (const Value& component : arguments) {
    components.push_back(sql::own("aql_scalar_number", {expressions.json(component)}));
  }
  return scalar(sql::own("aql_millis_at", components), NUMERICOID);
}

Value date_iso8601(Expressions& expressions, Values& arguments) {
  return iso_text(date_timestamp(expressions, arguments).sql);
}

Value is_date_string(Expressions& expressions, Values& arguments) {
  const Sql text = sql::own("string", {expressions.json(arguments[0])});
  return definite_boolean(sql::is_not_null(sql::own("aql_read_date", {text})));
}

enum DateField : std::uint8_t {
  kYear,
  kQuarter,
  kMonth,
  kWeek,
  kDay,
  kWeekday,
  kDayOfYear,
  kHour,
  kMinute,
  kSecond,
  kMillisecond
};
constexpr std::array kDateFields{"year", "quarter", "month",  "week",   "day",         "dow",
                                 "doy",  "hour",    "minute", "second", "milliseconds"};

template <DateField Field>
Value date_field(Expressions& expressions, Values& arguments) {
  refuse_zones(arguments, 1);
  return scalar(sql::own("aql_date_field", {millis(expressions, arguments[0]),
                                            sql::name_as_text(kDateFields[Field])}),
                INT4OID);
}

// By an amount and a unit, or by an ISO 8601 duration.
template <int Sign>
Value date_shift(Expressions& expressions, Values& arguments) {
  if (arguments.size() == 3 && arguments[1].is(TEXTOID)) {
    throw Error(sqlstate::kFeatureNotSupported, "a time zone in a date function is not supported",
                "A string as the amount is an ISO 8601 duration, and a time zone follows it. Leave "
                "that out to compute in UTC, or give a unit its amount with TO_NUMBER().");
  }
  refuse_zones(arguments, arguments[1].is(TEXTOID) ? 2 : 3);
  if (arguments.size() == 3) arguments[1] = without_zone(arguments[1], "a number");
  sql::Fragments texts{millis(expressions, arguments[0]), std::to_string(Sign),
                       expressions.json(arguments[1])};
  if (arguments.size() == 2) return iso_text(sql::own("aql_add_duration", texts));
  texts.push_back(expressions.as_text(arguments[2]));
  return iso_text(sql::own("aql_add_units", texts));
}

Value date_diff(Expressions& expressions, Values& arguments) {
  refuse_zones(arguments, arguments.size() > 3 && arguments[3].is(TEXTOID) ? 3 : 4);
  const Sql from = millis(expressions, arguments[0]);
  const Sql span = sql::infix(millis(expressions, arguments[1]), "-", from);
  const Sql units = sql::own(
      "aql_divide", {span, sql::own("aql_unit_length", {expressions.as_text(arguments[2])})});
  const Sql has_fraction =
      arguments.size() > 3 ? expressions.truth(without_zone(arguments[3], "a boolean or a number"))
                           : Sql::truth(false);
  return scalar(sql::when(has_fraction, units, sql::builtin("round", {units})), NUMERICOID);
}

Value date_trunc(Expressions& expressions, Values& arguments) {
  refuse_zones(arguments, 2);
  const Sql date = millis(expressions, arguments[0]);
  return iso_text(sql::own("aql_date_trunc", {date, expressions.as_text(arguments[1])}));
}

constexpr auto kAqlDates = std::to_array<SpecialFunction>({
    {"DATE_ADD", 2, 4, date_shift<1>},
    {"DATE_DAY", 1, 2, date_field<kDay>},
    {"DATE_DAYOFWEEK", 1, 2, date_field<kWeekday>},
    {"DATE_DAYOFYEAR", 1, 2, date_field<kDayOfYear>},
    {"DATE_DIFF", 3, 6, date_diff},
    {"DATE_HOUR", 1, 2, date_field<kHour>},
    {"DATE_ISO8601", 1, 7, date_iso8601},
    {"DATE_ISOWEEK", 1, 2, date_field<kWeek>},
    {"DATE_MILLISECOND", 1, 1, date_field<kMillisecond>},
    {"DATE_MINUTE", 1, 2, date_field<kMinute>},
    {"DATE_MONTH", 1, 2, date_field<kMonth>},
    {"DATE_NOW", 0, 0, date_now},
    {"DATE_QUARTER", 1, 2, date_field<kQuarter>},
    {"DATE_SECOND", 1, 1, date_field<kSecond>},
    {"DATE_SUBTRACT", 2, 4, date_shift<-1>},
    {"DATE_TIMESTAMP", 1, 7, date_timestamp},
    {"DATE_TRUNC", 2, 3, date_trunc},
    {"DATE_YEAR", 1, 2, date_field<kYear>},
    {"IS_DATESTRING", 1, 1, is_date_string},
});

}  // namespace

FunctionTable date_functions() {
  return {kAqlDates, {}};
}

}  // namespace pg_paths::query::aql
