#include "query/bind/lowering.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "query/bind/dialect.h"
#include "query/model/warning.h"
#include "query/sql/sql.h"

extern "C" {
#include "utils/jsonb.h"
#include "utils/varlena.h"
}

namespace pg_paths::query {
namespace {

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

std::string scalar_text(const JsonbValue& value) {
  if (value.type == jbvNumeric) {
    return pg::output_text(NumericGetDatum(value.val.numeric), NUMERICOID);
  }
  return {value.val.string.val, static_cast<std::size_t>(value.val.string.len)};
}

// A list of only strings or only numbers, which an index can be searched for.
std::optional<Value> bind_typed_list(JsonbContainer* array, Parameters& parameters) {
  std::vector<std::optional<std::string>> items;
  Value item;
  JsonbIterator* iterator = pg::call([&] { return JsonbIteratorInit(array); });
  JsonbValue value;
  const auto next = [&] { return JsonbIteratorNext(&iterator, &value, true); };
  pg::call(next);
  while (pg::call(next) == WJB_ELEM) {
    pg::check_interrupts();
    if (value.type != jbvString && value.type != jbvNumeric) return std::nullopt;
    std::string text = scalar_text(value);
    item.type =
        common_type(item, scalar({}, value.type == jbvString ? TEXTOID : number_type(text)));
    if (item.is(JSONBOID)) return std::nullopt;
    items.emplace_back(std::move(text));
  }
  if (items.empty()) return std::nullopt;
  return parameters.bind_list(item.type, items);
}

Value bind_container(JsonbContainer* container, int size, Parameters& parameters) {
  if (JsonContainerIsArray(container)) {
    if (std::optional<Value> typed = bind_typed_list(container, parameters)) return *typed;
  }
  const char* text = pg::call([&] { return JsonbToCString(nullptr, container, size); });
  Value json = parameters.bind(JSONBOID, text);
  return JsonContainerIsArray(container) ? list(json.sql, {}) : json;
}

}  // namespace

std::optional<Sql> Lowering::sum_of_counts(const Syntax& aggregate) const {
  const auto found = search_counts_.find(&aggregate);
  if (found == search_counts_.end()) return std::nullopt;
  return sql::cast(sql::coalesce({sql::builtin("sum", {found->second}), "0"}), INT8OID);
}

Value Lowering::argument(const Syntax& parameter, Parameters& parameters) const {
  JsonbValue value;
  const auto find = [&] {
    return getKeyJsonValueFromContainer(&DatumGetJsonbP(arguments_)->root, parameter.text.data(),
                                        static_cast<int>(parameter.text.size()), &value);
  };
  if (arguments_ == 0 || pg::call(find) == nullptr) {
    fail(parameter, sqlstate::kUndefinedParameter,
         "parameter " + in_quotes(parameter.text) + " has no value",
         std::string("Pass it in the argument ") + dialect_.traits().arguments_name +
             ", a JSON object.");
  }
  switch (value.type) {
    case jbvBool:
      return boolean(Sql::truth(value.val.boolean));
    case jbvString:
      return parameters.bind(TEXTOID, scalar_text(value));
    case jbvNumeric: {
      const std::string digits = scalar_text(value);
      return parameters.bind(number_type(digits), digits);
    }
    case jbvBinary:
      return bind_container(value.val.binary.data, value.val.binary.len, parameters);
    default:
      return {};
  }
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
       known.empty() ? "" : "The nearest is " + in_quotes(nearest(name.text, known)) + ".");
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
