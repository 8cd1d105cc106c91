#include "query/run/dynamic_values.h"

#include <array>
#include <string>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include "catalog/pg_collation_d.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/numeric.h"
#include "utils/varlena.h"
}

namespace pg_paths::query {
namespace {

using Type = Json::Type;

// In their order. kEnd closes a list, which so comes before any longer one.
enum class Rank : std::uint8_t {
  kEnd,
  kMap,
  kVertex,
  kEdge,
  kList,
  kPath,
  kString,
  kBoolean,
  kNumber,
  kNotANumber,
  kNull,
};

constexpr std::array<std::string_view, 11> kRankNames{
    "",         "a map",     "a vertex", "an edge",  "a list", "a path",
    "a string", "a boolean", "a number", "a string", "null"};

Rank rank_of(const Json& value) {
  switch (value.type()) {
    case Type::kNull:
      return Rank::kNull;
    case Type::kBoolean:
      return Rank::kBoolean;
    case Type::kNumber:
      return Rank::kNumber;
    case Type::kString:
      return value.text() == "NaN" ? Rank::kNotANumber : Rank::kString;
    case Type::kList:
      return Rank::kList;
    case Type::kMap:
      break;
  }
  if (value.find("_id") && value.find("_label")) {
    return value.find("_from") && value.find("_to") ? Rank::kEdge : Rank::kVertex;
  }
  const bool is_path = value.size() == 3 && value.find("vertices") && value.find("edges");
  return is_path && value.find("cost") ? Rank::kPath : Rank::kMap;
}

void descend() {
  pg::check_interrupts();
  if (stack_is_too_deep()) pg::call(check_stack_depth);
}

int compare_numbers(const Json& left, const Json& right) {
  return pg::call([&] {
    return DatumGetInt32(DirectFunctionCall2(numeric_cmp, left.number(), right.number()));
  });
}

// The columns of a vertex or edge may be null without making it unknown.
std::optional<bool> are_equal(const Json& left, const Json& right, bool null_is_known) {
  if (!null_is_known && (left.is(Type::kNull) || right.is(Type::kNull))) return std::nullopt;
  if (left.type() != right.type()) return false;
  if (left.is(Type::kNumber)) return compare_numbers(left, right) == 0;
  if (!left.is(Type::kList) && !left.is(Type::kMap)) {
    return left.truth() == right.truth() && left.text() == right.text();
  }
  if (left.size() != right.size()) return false;
  const bool is_map = left.is(Type::kMap);
  null_is_known |= is_map && rank_of(left) != Rank::kMap;
  std::optional<bool> all = true;
  for (std::size_t i = 0; i < left.size(); ++i) {
    descend();
    if (is_map && left.key(i) != right.key(i)) return false;
    const std::optional<bool> same = is_map
                                         ? are_equal(left.field(i), right.field(i), null_is_known)
                                         : are_equal(left.item(i), right.item(i), null_is_known);
    if (same == false) return false;
    if (!same) all.reset();
  }
  return all;
}

class OrderKey {
 public:
  void add(const Json& value) {
    descend();
    const Rank rank = rank_of(value);
    add_rank(rank);
    if (rank != Rank::kList) return add_token(value.datum());
    for (std::size_t i = 0; i < value.size(); ++i) add(value.item(i));
    add_rank(Rank::kEnd);
  }

  Datum finish() { return pg::make_array(tokens_, JSONBOID); }

 private:
  void add_rank(Rank rank) {
    const char letter = static_cast<char>('a' + static_cast<int>(rank));
    add_token(Json::of_text({&letter, 1}).datum());
  }

  void add_token(Datum token) {
    constexpr std::size_t kOverhead = 32;
    const std::size_t before =
        std::exchange(bytes_, bytes_ + VARSIZE(DatumGetPointer(token)) + kOverhead);
    if (before >> 20U != bytes_ >> 20U) check_value_size(bytes_);
    tokens_.push_back(token);
  }

  std::vector<Datum> tokens_;
  std::size_t bytes_ = 0;
};

std::string spelled(const Json& value) {
  if (value.is(Type::kNumber)) return pg::output_text(value.number(), NUMERICOID);
  if (value.is(Type::kBoolean)) return value.truth() ? "true" : "false";
  expect_kind(value, "a string");
  return std::string(value.text());
}

}  // namespace

std::optional<bool> are_equal(const Json& left, const Json& right) {
  return are_equal(left, right, false);
}

std::optional<int> compare(const Json& left, const Json& right) {
  if (left.type() != right.type()) return std::nullopt;
  switch (left.type()) {
    case Type::kBoolean:
      return static_cast<int>(left.truth()) - static_cast<int>(right.truth());
    case Type::kNumber:
      return compare_numbers(left, right);
    case Type::kString:
      return pg::call([&] {
        return varstr_cmp(left.text().data(), static_cast<int>(left.text().size()),
                          right.text().data(), static_cast<int>(right.text().size()),
                          DEFAULT_COLLATION_OID);
      });
    case Type::kList:
      break;
    default:
      return std::nullopt;
  }
  for (std::size_t i = 0; i < left.size() && i < right.size(); ++i) {
    descend();
    const std::optional<int> order = compare(left.item(i), right.item(i));
    if (order != 0) return order;
  }
  return static_cast<int>(left.size()) - static_cast<int>(right.size());
}

std::optional<bool> is_among(const Json& value, const Json& list) {
  expect_kind(list, "a list");
  if (list.is(Type::kNull)) return std::nullopt;
  std::optional<bool> found = false;
  for (std::size_t i = 0; i < list.size(); ++i) {
    pg::check_interrupts();
    const std::optional<bool> same = are_equal(value, list.item(i));
    if (same == true) return true;
    if (!same) found.reset();
  }
  return found;
}

Datum make_order_key(const Json& value) {
  OrderKey key;
  key.add(value);
  return key.finish();
}

Datum add(const Json& left, const Json& right) {
  if (left.is(Type::kList) || right.is(Type::kList)) {
    JsonWriter writer;
    for (const Json& part : {left, right}) {
      if (part.is(Type::kList)) {
        writer.add_items(part, 0, part.size());
      } else {
        writer.add(part);
      }
    }
    return writer.list();
  }
  if (left.is(Type::kString) || right.is(Type::kString)) {
    check_value_size(left.text().size() + right.text().size());
    return Json::of_text(spelled(left) + spelled(right)).datum();
  }
  for (const Json& operand : {left, right}) expect_kind(operand, "a number, a string or a list");
  if (left.is(Type::kNull) || right.is(Type::kNull)) return Json().datum();
  const Datum sum =
      pg::call([&] { return DirectFunctionCall2(numeric_add, left.number(), right.number()); });
  return Json::of_number(sum).datum();
}

void expect_kind(const Json& value, std::string_view expected) {
  if (value.is(Type::kNull)) return;
  const std::string_view actual = kRankNames.at(static_cast<std::size_t>(rank_of(value)));
  if (expected.find(actual) != std::string_view::npos) return;
  // A map of the user's may happen to look like something else.
  if (value.is(Type::kMap) && expected.find("a map") != std::string_view::npos) return;
  throw Error(sqlstate::kDatatypeMismatch,
              "expected " + std::string(expected) + ", not " + std::string(actual));
}

}  // namespace pg_paths::query
