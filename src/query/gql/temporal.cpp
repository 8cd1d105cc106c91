#include "query/gql/temporal.h"

#include <array>

#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

bool has_date(Oid type) {
  return type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID;
}

bool has_clock(Oid type) {
  return type == TIMEOID || type == TIMETZOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID;
}

Sql now() {
  return sql::builtin("statement_timestamp", {});
}

constexpr const char* maker_of(Oid type) {
  switch (type) {
    case DATEOID:
      return "date";
    case TIMEOID:
      return "localtime";
    case TIMETZOID:
      return "time";
    case TIMESTAMPOID:
      return "localdatetime";
    case TIMESTAMPTZOID:
      return "datetime";
    default:
      return "duration";
  }
}

// From the clock, another temporal value, a text or a map.
template <Oid Type>
Value make(Expressions& expressions, Values& arguments) {
  if (arguments.empty()) return scalar(sql::cast(now(), Type), Type);
  const Value& given = arguments[0];
  if (given.is(Type)) return given;
  if (is_temporal(given) &&
      (has_date(Type) ? has_date(given.type) : has_clock(Type) && has_clock(given.type))) {
    const bool needs_zone = Type == TIMETZOID && given.is(TIMESTAMPOID);
    return scalar(sql::cast(needs_zone ? sql::cast(given.sql, TIMESTAMPTZOID) : given.sql, Type),
                  Type);
  }
  if (!given.is(TEXTOID) && !given.is_dynamic() && given.shape != Shape::kMap) {
    fail_type("a string or a map", given);
  }
  return scalar(sql::own(maker_of(Type), {expressions.json(given)}), Type);
}

template <Oid Type>
Value of_transaction(Expressions& /*expressions*/, Values& /*arguments*/) {
  return scalar(sql::cast(sql::builtin("transaction_timestamp", {}), Type), Type);
}

Value from_epoch(const Sql& seconds) {
  return scalar(sql::builtin("to_timestamp", {sql::cast(seconds, FLOAT8OID)}), TIMESTAMPTZOID);
}

Sql scaled(Expressions& expressions, const Value& number, const char* factor) {
  return sql::infix(sql::cast(expressions.as_number(number).sql, NUMERICOID), "*", factor);
}

Value from_epoch_millis(Expressions& expressions, Values& arguments) {
  return from_epoch(scaled(expressions, arguments[0], "0.001"));
}

Value from_epoch_seconds(Expressions& expressions, Values& arguments) {
  return from_epoch(sql::infix(scaled(expressions, arguments[0], "1"), "+",
                               scaled(expressions, arguments[1], "0.000000001")));
}

Sql extract(const char* field, const Sql& value) {
  return sql::builtin("extract", {std::string("'") + field + "'", value});
}

Sql seconds_as_duration(const Sql& seconds) {
  return sql::builtin("make_interval", {"secs => " + sql::cast(seconds, FLOAT8OID)});
}

Value whole(const Sql& number) {
  return scalar(sql::cast(sql::builtin("floor", {number}), INT8OID), INT8OID);
}

// Cypher's is the clock in milliseconds, and GQL's a literal.
Value timestamp(Expressions& expressions, Values& arguments) {
  if (!arguments.empty()) return make<TIMESTAMPTZOID>(expressions, arguments);
  return whole(sql::infix(extract("epoch", now()), "*", "1000"));
}

void require_moment(const Value& value) {
  if (!has_date(value.type) && !has_clock(value.type)) fail_type("a date or a time", value);
}

Sql clock_of(const Value& value) {
  return sql::cast(value.is(DATEOID) ? Sql("'00:00'") : value.sql, TIMEOID);
}

bool has_zone(const Value& value) {
  return value.is(TIMETZOID) || value.is(TIMESTAMPTZOID);
}

// Replaces the components of a moment that a map names.
template <Oid Type>
Value with_components(Expressions& expressions, const Value& moment, const Sql& fields,
                      const Value& changes) {
  if (changes.shape != Shape::kMap && !changes.is_dynamic()) fail_type("a map", changes);
  // Parts of a second add to what is left of it.
  const Sql seconds = sql::builtin("date_trunc", {"'second'", moment.sql});
  const Sql start =
      sql::json_object({sql::name_as_text("datetime"), sql::builtin("to_jsonb", {seconds})});
  const Sql all = sql::infix(sql::infix(start, "||", fields), "||", expressions.json(changes));
  const Sql made = sql::own(maker_of(Type), {all});
  return scalar(
      Type == DATEOID ? made : sql::infix(made, "+", sql::infix(moment.sql, "-", seconds)), Type);
}

template <Oid Type>
Value truncate(Expressions& expressions, Values& arguments) {
  if (arguments.size() > 1 && arguments[1].is_null()) return {};
  const Value given = arguments.size() > 1 ? arguments[1] : scalar(now(), TIMESTAMPTZOID);
  if (has_date(Type) ? !has_date(given.type) : !has_clock(given.type)) {
    fail_type(has_date(Type) ? "a date" : "a time", given);
  }
  const auto cut = [&](const Sql& moment) {
    return sql::builtin("date_trunc", {expressions.as_text(arguments[0]), moment});
  };
  if (has_date(Type) && arguments.size() < 3) {
    return scalar(
        sql::cast(cut(given.is(DATEOID) ? sql::cast(given.sql, TIMESTAMPOID) : given.sql), Type),
        Type);
  }
  return expressions.once(given, [&](const Value& known) {
    const Sql today = sql::cast(now(), DATEOID);
    const Sql local = has_date(known.type) ? sql::cast(known.sql, TIMESTAMPOID)
                                           : sql::infix(today, "+", clock_of(known));
    sql::Fragments zone;
    if (Type == TIMETZOID && has_zone(known)) {
      const Sql offset = sql::own("offset", {extract("timezone", known.sql)});
      zone = {sql::name_as_text("timezone"), sql::builtin("to_jsonb", {offset})};
    }
    const Value changes =
        arguments.size() > 2 ? arguments[2] : scalar(sql::json_object({}), JSONBOID);
    return with_components<Type>(expressions, scalar(cut(local), TIMESTAMPOID),
                                 sql::json_object(zone), changes);
  });
}

enum class Span : std::uint8_t { kMixed, kMonths, kDays, kSeconds };

template <Span Unit>
Value between(Expressions& /*expressions*/, Values& arguments) {
  if (arguments[0].is_null() || arguments[1].is_null()) return {};
  require_moment(arguments[0]);
  require_moment(arguments[1]);
  if (!has_date(arguments[0].type) || !has_date(arguments[1].type)) {
    const bool is_short = Unit == Span::kMixed || Unit == Span::kSeconds;
    const Value& start = arguments[0];
    const Value& end = arguments[is_short ? 1 : 0];
    const Sql on_the_clock = sql::infix(clock_of(end), "-", clock_of(start));
    // A time without an offset has that of the other.
    if (!has_zone(start) || !has_zone(end)) return scalar(on_the_clock, INTERVALOID);
    const Sql shift = sql::infix(extract("timezone", end.sql), "-", extract("timezone", start.sql));
    return scalar(sql::infix(on_the_clock, "-", seconds_as_duration(shift)), INTERVALOID);
  }
  const bool is_zoned = arguments[0].is(TIMESTAMPTZOID) || arguments[1].is(TIMESTAMPTZOID);
  const Sql from = sql::cast(arguments[0].sql, is_zoned ? TIMESTAMPTZOID : TIMESTAMPOID);
  const Sql to = sql::cast(arguments[1].sql, is_zoned ? TIMESTAMPTZOID : TIMESTAMPOID);
  const Sql elapsed = sql::infix(to, "-", from);
  const Sql age = sql::builtin("age", {to, from});
  switch (Unit) {
    case Span::kMonths:
      return scalar(sql::builtin("date_trunc", {"'month'", age}), INTERVALOID);
    case Span::kDays:
      return scalar(sql::builtin("date_trunc", {"'day'", elapsed}), INTERVALOID);
    case Span::kSeconds:
      return scalar(seconds_as_duration(extract("epoch", elapsed)), INTERVALOID);
    default:
      return scalar(age, INTERVALOID);
  }
}

constexpr auto kFunctions = std::to_array<SpecialFunction>({
    {"current_date", 0, 0, make<DATEOID>},
    {"current_time", 0, 0, make<TIMETZOID>},
    {"current_timestamp", 0, 0, make<TIMESTAMPTZOID>},
    {"date", 0, 1, make<DATEOID>},
    {"date.statement", 0, 0, make<DATEOID>},
    {"date.transaction", 0, 0, of_transaction<DATEOID>},
    {"date.truncate", 1, 3, truncate<DATEOID>},
    {"datetime", 0, 1, make<TIMESTAMPTZOID>},
    {"datetime.fromEpoch", 2, 2, from_epoch_seconds},
    {"datetime.fromEpochMillis", 1, 1, from_epoch_millis},
    {"datetime.statement", 0, 0, make<TIMESTAMPTZOID>},
    {"datetime.transaction", 0, 0, of_transaction<TIMESTAMPTZOID>},
    {"datetime.truncate", 1, 3, truncate<TIMESTAMPTZOID>},
    {"duration", 1, 1, make<INTERVALOID>},
    {"duration.between", 2, 2, between<Span::kMixed>},
    {"duration.inDays", 2, 2, between<Span::kDays>},
    {"duration.inMonths", 2, 2, between<Span::kMonths>},
    {"duration.inSeconds", 2, 2, between<Span::kSeconds>},
    {"duration_between", 2, 2, between<Span::kMixed>},
    {"local_datetime", 0, 1, make<TIMESTAMPOID>},
    {"local_time", 0, 1, make<TIMEOID>},
    {"localdatetime", 0, 1, make<TIMESTAMPOID>},
    {"localdatetime.statement", 0, 0, make<TIMESTAMPOID>},
    {"localdatetime.transaction", 0, 0, of_transaction<TIMESTAMPOID>},
    {"localdatetime.truncate", 1, 3, truncate<TIMESTAMPOID>},
    {"localtime", 0, 1, make<TIMEOID>},
    {"localtime.statement", 0, 0, make<TIMEOID>},
    {"localtime.transaction", 0, 0, of_transaction<TIMEOID>},
    {"localtime.truncate", 1, 3, truncate<TIMEOID>},
    {"time", 0, 1, make<TIMETZOID>},
    {"time.statement", 0, 0, make<TIMETZOID>},
    {"time.transaction", 0, 0, of_transaction<TIMETZOID>},
    {"time.truncate", 1, 3, truncate<TIMETZOID>},
    {"timestamp", 0, 1, timestamp},
    {"zoned_datetime", 0, 1, make<TIMESTAMPTZOID>},
    {"zoned_time", 0, 1, make<TIMETZOID>},
});

enum class Needs : std::uint8_t { kDate, kClock, kZone, kDuration };

// Its value is floor(field * factor), or with a modulus the remainder of that. A duration's is
// rounded toward zero, and its fields are the three that an interval keeps apart.
struct Component {
  std::string_view name;
  Needs needs;
  const char* field;
  const char* factor = "1";
  const char* divisor = "1";
  const char* modulus = nullptr;
};

constexpr auto kComponents = std::to_array<Component>({
    {"year", Needs::kDate, "year"},
    {"quarter", Needs::kDate, "quarter"},
    {"month", Needs::kDate, "month"},
    {"week", Needs::kDate, "week"},
    {"weekYear", Needs::kDate, "isoyear"},
    {"day", Needs::kDate, "day"},
    {"ordinalDay", Needs::kDate, "doy"},
    {"dayOfWeek", Needs::kDate, "isodow"},
    {"weekDay", Needs::kDate, "isodow"},
    {"dayOfQuarter", Needs::kDate, nullptr},
    {"epochSeconds", Needs::kDate, "epoch"},
    {"epochMillis", Needs::kDate, "epoch", "1000"},
    {"hour", Needs::kClock, "hour"},
    {"minute", Needs::kClock, "minute"},
    {"second", Needs::kClock, "second"},
    {"millisecond", Needs::kClock, "second", "1000", "1", "1000"},
    {"microsecond", Needs::kClock, "second", "1000000", "1", "1000000"},
    {"nanosecond", Needs::kClock, "second", "1000000000", "1", "1000000000"},
    {"offsetMinutes", Needs::kZone, "timezone", "1", "60"},
    {"offsetSeconds", Needs::kZone, "timezone"},
    {"offset", Needs::kZone, nullptr},
    {"timezone", Needs::kZone, nullptr},
    {"years", Needs::kDuration, "months", "1", "12"},
    {"quarters", Needs::kDuration, "months", "1", "3"},
    {"months", Needs::kDuration, "months"},
    {"weeks", Needs::kDuration, "days", "1", "7"},
    {"days", Needs::kDuration, "days"},
    {"hours", Needs::kDuration, "seconds", "1", "3600"},
    {"minutes", Needs::kDuration, "seconds", "1", "60"},
    {"seconds", Needs::kDuration, "seconds"},
    {"milliseconds", Needs::kDuration, "seconds", "1000"},
    {"microseconds", Needs::kDuration, "seconds", "1000000"},
    {"nanoseconds", Needs::kDuration, "seconds", "1000000000"},
    {"quartersOfYear", Needs::kDuration, "months", "1", "3", "4"},
    {"monthsOfYear", Needs::kDuration, "months", "1", "1", "12"},
    {"monthsOfQuarter", Needs::kDuration, "months", "1", "1", "3"},
    {"daysOfWeek", Needs::kDuration, "days", "1", "1", "7"},
    {"minutesOfHour", Needs::kDuration, "seconds", "1", "60", "60"},
    {"secondsOfMinute", Needs::kDuration, "seconds", "1", "1", "60"},
    {"millisecondsOfSecond", Needs::kDuration, "seconds", "1000", "1", "1000"},
    {"microsecondsOfSecond", Needs::kDuration, "seconds", "1000000", "1", "1000000"},
    {"nanosecondsOfSecond", Needs::kDuration, "seconds", "1000000000", "1", "1000000000"},
});

bool has(Oid type, Needs needs) {
  switch (needs) {
    case Needs::kDate:
      return has_date(type);
    case Needs::kClock:
      return has_clock(type);
    case Needs::kZone:
      return type == TIMETZOID || type == TIMESTAMPTZOID;
    default:
      return type == INTERVALOID;
  }
}

Value read_component(const Value& owner, const Component& component) {
  if (component.field == nullptr && component.needs == Needs::kZone) {
    return scalar(sql::own("offset", {extract("timezone", owner.sql)}), TEXTOID);
  }
  if (component.field == nullptr) {
    return scalar(sql::own("day_of_quarter", {sql::cast(owner.sql, DATEOID)}), INT4OID);
  }
  const bool is_duration = component.needs == Needs::kDuration;
  const Sql field =
      is_duration ? sql::own("duration_in", {owner.sql, std::string("'") + component.field + "'"})
                  : extract(component.field, owner.sql);
  const Sql exact = sql::infix(sql::infix(field, "*", component.factor), "/", component.divisor);
  const Value number = whole(is_duration ? sql::builtin("trunc", {exact}) : exact);
  return component.modulus == nullptr
             ? number
             : scalar(sql::infix(number.sql, "%", component.modulus), INT8OID);
}

}  // namespace

FunctionTable temporal_functions() {
  return {kFunctions, {}};
}

bool is_temporal(const Value& value) {
  return has_date(value.type) || has_clock(value.type) || value.is(INTERVALOID);
}

Sql duration_parts(const Value& duration) {
  // A shorter cut of the same duration has its months, or its months and days.
  const auto cut = [&](const char* unit) {
    return sql::builtin("date_trunc", {unit, duration.sql});
  };
  return sql::when(sql::is_not_null(duration.sql),
                   sql::array({cut("'month'"), cut("'day'"), duration.sql}, INTERVALOID));
}

Value temporal_component(Expressions& expressions, const Value& owner, const Syntax& name) {
  std::vector<std::string> known;
  for (const Component& component : kComponents) {
    if (!has(owner.type, component.needs)) continue;
    if (equal_in_any_case(component.name, name.text)) return read_component(owner, component);
    known.emplace_back(component.name);
  }
  expressions.lowering().fail_unknown(name, sqlstate::kUndefinedColumn, "component", known);
}

}  // namespace pg_paths::query::gql
