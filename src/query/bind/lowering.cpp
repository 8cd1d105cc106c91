#include "query/bind/lowering.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "query/bind/dialect.h"
#include "query/model/warning.h"
#include "query/run/json.h"
#include "query/sql/sql.h"

extern "C" {
#include "parser/parse_coerce.h"
#include "utils/varlena.h"
}

namespace pg_paths::query {
namespace {

// Rules get their parameters as text.
constexpr std::size_t kMaxRuleArgumentBytes = std::size_t{4} << 20U;

int distance(std::string left, std::string right) {
  constexpr std::size_t kLongestCompared = 255;
  if (left.size() > kLongestCompared || right.size() > kLongestCompared) return kLongestCompared;
  std::transform(left.begin(), left.end(), left.begin(), lower_ascii);
  std::transform(right.begin(), right.end(), right.begin(), lower_ascii);
  return pg::call([&] {
    return varstr_levenshtein(left.data(), static_cast<int>(left.size()), right.data(),
                              static_cast<int>(right.size()), 1, 1, 1, true);
  });
}

// A name that is nothing like the one given is no advice, so a few are listed instead.
std::string suggest_names(const std::string& name, const std::vector<std::string>& known) {
  constexpr std::size_t kMostListed = 12;
  if (known.empty()) return {};
  const std::string other = nearest(name, known);
  const std::set<std::string> names(known.begin(), known.end());
  const bool is_anagram = name.size() < NAMEDATALEN &&
                          std::is_permutation(name.begin(), name.end(), other.begin(), other.end());
  if (is_near(name, other) || is_anagram || names.size() > kMostListed) {
    return "The nearest is " + in_quotes(other) + ".";
  }
  std::string listed;
  for (const std::string& each : names) listed += (listed.empty() ? "" : ", ") + in_quotes(each);
  return "Known here: " + listed + ".";
}

std::string scalar_text(const Json& value) {
  return value.is(Json::Type::kNumber) ? pg::output_text(value.number(), NUMERICOID)
                                       : std::string(value.text());
}

// A list of only strings or only numbers, which an index can be searched for. It is not yet bound.
std::optional<Value> read_typed_list(const Json& items, const Dialect& dialect) {
  if (!items.is(Json::Type::kList) || items.size() == 0) return std::nullopt;
  std::string array;
  Value kind;
  for (std::size_t i = 0; i < items.size(); ++i) {
    pg::check_interrupts();
    const Json item = items.item(i);
    const bool is_number = item.is(Json::Type::kNumber);
    if (!is_number && !item.is(Json::Type::kString)) return std::nullopt;
    const std::string text = scalar_text(item);
    kind.type =
        dialect.type_of_constants(kind, scalar({}, is_number ? number_type(text) : TEXTOID));
    if (kind.is(JSONBOID)) return std::nullopt;
    append_to_array(array, text);
  }
  Value typed = list(Sql::null(), kind);
  typed.constant = std::move(array);
  return typed;
}

Value bind_container(const Json& container, const Dialect& dialect, Parameters& parameters,
                     bool is_for_rules) {
  const std::size_t bytes = container.text().size();
  check_value_size(bytes);
  if (is_for_rules && bytes > kMaxRuleArgumentBytes) {
    throw Error(sqlstate::kProgramLimitExceeded, "parameter is too large for a condition on a step",
                "The limit is 4 MB. Keep the values in a table, and name a view as the graph.");
  }
  const bool is_long = bytes >= kLongArgumentBytes && !is_for_rules;
  if (std::optional<Value> typed = read_typed_list(container, dialect)) {
    if (!is_long) return parameters.rebind(*typed, typed->item().type);
    typed->sql = parameters.add_json(container.datum());
    return *std::move(typed);
  }
  const Value json = is_long
                         ? scalar(parameters.add_json(container.datum()), JSONBOID)
                         : parameters.bind(JSONBOID, pg::output_text(container.datum(), JSONBOID));
  return container.is(Json::Type::kList) ? list(json.sql, {}) : json;
}

}  // namespace

std::optional<Sql> Lowering::sum_of_counts(const Syntax& aggregate) const {
  const auto found = search_counts_.find(&aggregate);
  if (found == search_counts_.end()) return std::nullopt;
  return sql::cast(sql::coalesce({sql::builtin("sum", {found->second}), "0"}), INT8OID);
}

Value Lowering::argument(const Syntax& parameter, Parameters& parameters, bool is_for_rules) const {
  const std::optional<Json> value =
      arguments_ != 0 ? Json(arguments_).find(parameter.text) : std::nullopt;
  if (!value) {
    fail(parameter, sqlstate::kUndefinedParameter,
         "parameter " + in_quotes(parameter.text) + " has no value",
         std::string("Pass it in the argument ") + dialect_.traits().arguments_name +
             ", a JSON object.");
  }
  switch (value->type()) {
    case Json::Type::kBoolean:
      return boolean(Sql::truth(value->truth()));
    case Json::Type::kString:
      return parameters.bind(TEXTOID, scalar_text(*value));
    case Json::Type::kNumber: {
      const std::string digits = scalar_text(*value);
      return parameters.bind(number_type(digits), digits);
    }
    case Json::Type::kList:
    case Json::Type::kMap:
      return bind_container(*value, dialect_, parameters, is_for_rules);
    default:
      return {};
  }
}

// Rows are grouped by their jsonb, in which 0.0 equals 0.00 and yet reads differently. So types
// whose values can be equal differ only in the zeros of their tags. A time is never equal to its
// text.
std::string Lowering::tag_of(Oid type) {
  const char category = pg::call([&] { return TypeCategory(type); });
  const bool is_time = category == TYPCATEGORY_DATETIME || category == TYPCATEGORY_TIMESPAN;
  if (is_time && !dialect_.traits().has_only_json_types) return std::to_string(type);
  const auto position = static_cast<std::size_t>(
      std::find(tagged_types_.begin(), tagged_types_.end(), type) - tagged_types_.begin());
  if (position == tagged_types_.size()) tagged_types_.push_back(type);
  return "0." + std::string(position + 1, '0');
}

void Lowering::count_expression() {
  if (++expression_count_ > sql::kMaxBytes) sql::fail_too_large();
}

void Lowering::warn_once(const std::string& message, const std::string& hint) {
  if (warnings_.insert(message).second) warn(message, hint);
}

void Lowering::fail(const Syntax& node, SqlState state, std::string message,
                    std::string hint) const {
  throw Error(state, std::move(message), std::move(hint),
              Error::Position{std::string(query_), node.begin});
}

void Lowering::refuse(const Syntax& node, const std::string& construct, std::string hint) const {
  fail(node, sqlstate::kFeatureNotSupported, construct + " is not supported", std::move(hint));
}

void Lowering::fail_unknown(const Syntax& name, SqlState state, std::string_view what,
                            const std::vector<std::string>& known) const {
  fail(name, state, std::string(what) + " " + in_quotes(name.text) + " does not exist",
       suggest_names(name.text, known));
}

bool is_near(const std::string& name, const std::string& other) {
  return std::cmp_less_equal(distance(name, other), std::max<std::size_t>(1, name.size() / 3));
}

std::string nearest(const std::string& name, const std::vector<std::string>& known) {
  const auto is_nearer = [&](const std::string& left, const std::string& right) {
    return distance(name, left) < distance(name, right);
  };
  return *std::min_element(known.begin(), known.end(), is_nearer);
}

}  // namespace pg_paths::query
