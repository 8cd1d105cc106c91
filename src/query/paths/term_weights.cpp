#include "query/paths/term_weights.h"

#include "query/bind/hazards.h"
#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// A negative charge turns the budget off. A negative rank, with a loss, has all paths listed.
constexpr const char* kGiveUp = "-1";

// Beyond every finite rank, and yet a path's worth of them adds up.
constexpr const char* kGreatestRank = "1e250";
constexpr const char* kRankOfInfinity = "1e270";
constexpr const char* kRankOfNan = "1e290";

// Below this, a thousand whole terms add up exactly.
constexpr const char* kGreatestExactTerm = "8796093022208";

Sql is_below(const Value& number, const char* size) {
  if (!number.is_integer()) return sql::infix(sql::builtin("abs", {number.sql}), "<", size);
  return sql::all_of(
      {sql::infix(number.sql, "<", size), sql::infix(number.sql, ">", std::string("-") + size)});
}

Sql is_special(const Value& number, const char* name) {
  return number.is_integer() ? Sql::truth(false) : sql::infix(number.sql, "=", name);
}

// For one that is below kGreatestRank.
Sql as_double(const Value& number) {
  if (number.is(FLOAT4OID)) return sql::cast(as_decimal(number), FLOAT8OID);
  const Sql wide = sql::cast(number.sql, FLOAT8OID);
  return number.is(NUMERICOID) ? sql::when(is_below(number, "1e-300"), "0", wide) : wide;
}

// The statement's own sum of huge terms may overflow, which no budget may hide.
Sql charge(const Value& number) {
  const Sql is_endless =
      sql::any_of({is_special(number, "'Infinity'"), is_special(number, "'NaN'")});
  return "CASE WHEN " + is_below(number, number.is_integer() ? "9007199254740992" : kGreatestRank) +
         " THEN " + as_double(number) + " WHEN " + is_endless + " THEN " + kGreatestRank +
         " WHEN " + sql::is_not_null(number.sql) + " THEN " + kGiveUp + " END";
}

// Whether doubles keep the order of such terms or their sums, but for what ties.
Sql is_in_range(const Value& number, const TermUse& use) {
  return is_below(number, use.is_summed && !number.is_float() ? kGreatestExactTerm : kGreatestRank);
}

// Sums that are all infinite tie, while their ranks would not.
bool ranks_infinities(const TermUse& use) {
  return !use.is_summed || !use.ties_matter;
}

Sql rank(const Value& number, const TermUse& use) {
  Sql text = "CASE WHEN " + is_in_range(number, use) + " THEN " + as_double(number);
  if (ranks_infinities(use)) {
    text += " WHEN " + is_special(number, "'Infinity'") + " THEN " + kRankOfInfinity + " WHEN " +
            is_special(number, "'NaN'") + " THEN " + kRankOfNan;
  }
  if (!use.is_summed) {
    text += " WHEN " + is_special(number, "'-Infinity'") + " THEN -" + kRankOfInfinity;
  }
  return text + " WHEN " + sql::is_not_null(number.sql) + " THEN " + kGiveUp + " END";
}

Sql loss(const Value& number, const TermUse& use) {
  sql::Fragments exact{sql::is_null(number.sql)};
  if (number.is(NUMERICOID)) {
    // The sums of these differ by far more than they are rounded by.
    exact.push_back(
        sql::all_of({is_below(number, "1e7"),
                     sql::infix(number.sql, "=", sql::builtin("round", {number.sql, "5"}))}));
  } else {
    exact.push_back(is_below(number, number.is_float() ? kGreatestRank : kGreatestExactTerm));
  }
  if (ranks_infinities(use)) {
    exact.push_back(is_special(number, "'Infinity'"));
    exact.push_back(is_special(number, "'NaN'"));
  }
  if (!use.is_summed) exact.push_back(is_special(number, "'-Infinity'"));
  return sql::when(sql::any_of(exact), "0", kGiveUp);
}

}  // namespace

Sql term_as_weight(Expressions& expressions, const Syntax& term, const std::string& row,
                   const TermUse& use) {
  const Value value = expressions.lower(term);
  if (value.is_null()) return sql::null_of(FLOAT8OID);
  const Value weight = expressions.for_each_type(value, [&](const Value& number) {
    if (use.purpose == TermUse::Purpose::kFindLoss) {
      return scalar(sql::cast(loss(number, use), FLOAT8OID), FLOAT8OID);
    }
    if (number.is(INT2OID) || number.is(INT4OID)) return number;
    return scalar(use.purpose == TermUse::Purpose::kCharge ? charge(number) : rank(number, use),
                  FLOAT8OID);
  });
  return unless_hazard(find_hazards(expressions, term, {row}).value_or(sql::Fragments()), kGiveUp,
                       weight.sql);
}

}  // namespace pg_paths::query
