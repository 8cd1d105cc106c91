// The functions with which the statement of a query builds and compares lists, maps and strings.

#include <algorithm>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "query/model/warning.h"
#include "query/run/dynamic_values.h"

extern "C" {
#include "access/xact.h"
#include "utils/builtins.h"
#include "utils/numeric.h"
}

namespace pg_paths::api {
namespace {

using query::Json;
using query::JsonWriter;

Json json_argument(FunctionCallInfo fcinfo, int position) {
  return Json(fcinfo->args[position]);
}

Json list_argument(FunctionCallInfo fcinfo, int position) {
  const Json list = json_argument(fcinfo, position);
  query::expect_kind(list, "a list");
  return list;
}

Datum return_truth(FunctionCallInfo fcinfo, std::optional<bool> truth) {
  fcinfo->isnull = !truth;
  return BoolGetDatum(truth.value_or(false));
}

class ItemStream final : public pg::RowStream {
 public:
  explicit ItemStream(const Json& list, bool as_text = false) : list_(list), as_text_(as_text) {}

  bool next(NullableDatum& result) override {
    if (list_.is(Json::Type::kNull) || position_ == list_.size()) return false;
    const Json item = list_.item(position_++);
    result.isnull = item.is(Json::Type::kNull);
    if (!as_text_) {
      result.value = item.datum();
    } else if (item.is(Json::Type::kNumber)) {
      result.value = pg::make_text(pg::output_text(item.number(), NUMERICOID));
    } else {
      query::expect_kind(item, "a string");
      result.value = pg::make_text(item.text());
    }
    return true;
  }

 private:
  Json list_;
  bool as_text_;
  std::size_t position_ = 0;
};

// The state of a collecting aggregate.
JsonWriter& collected(FunctionCallInfo fcinfo) {
  MemoryContext memory = nullptr;
  if (AggCheckCallContext(fcinfo, &memory) == 0) {
    throw Error(sqlstate::kWrongObjectType, "this function is only a part of an aggregate");
  }
  if (!PG_ARGISNULL(0)) return *reinterpret_cast<JsonWriter*>(PG_GETARG_POINTER(0));
  return *new (pg::call([&] { return MemoryContextAlloc(memory, sizeof(JsonWriter)); }))
      JsonWriter(memory);
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_list_of) {
  const pg::Elements items = pg::array_elements(PG_GETARG_DATUM(0));
  JsonWriter writer;
  for (std::size_t i = 0; i < items.values.size(); ++i) {
    writer.add(Json(NullableDatum{items.values[i], items.nulls[i]}));
  }
  return writer.list();
}

PG_PATHS_FUNCTION(pg_paths_object) {
  const pg::Elements keys = pg::array_elements(PG_GETARG_DATUM(0));
  const pg::Elements values = pg::array_elements(PG_GETARG_DATUM(1));
  std::vector<std::pair<std::string_view, Json>> fields;
  for (std::size_t i = 0; i < std::min(keys.values.size(), values.values.size()); ++i) {
    if (keys.nulls[i]) throw Error(sqlstate::kNullValueNotAllowed, "the key of a map is null");
    fields.emplace_back(pg::text_view(keys.values[i]),
                        Json(NullableDatum{values.values[i], values.nulls[i]}));
  }
  return JsonWriter::map(fields);
}

PG_PATHS_FUNCTION(pg_paths_collect_item) {
  JsonWriter& writer = collected(fcinfo);
  writer.add(json_argument(fcinfo, 1));
  PG_RETURN_POINTER(&writer);
}

PG_PATHS_FUNCTION(pg_paths_collect_value) {
  JsonWriter& writer = collected(fcinfo);
  if (!PG_ARGISNULL(1)) writer.add(json_argument(fcinfo, 1));
  PG_RETURN_POINTER(&writer);
}

PG_PATHS_FUNCTION(pg_paths_collected) {
  return collected(fcinfo).list();
}

PG_PATHS_FUNCTION(pg_paths_items) {
  return pg::stream_rows(fcinfo, [](FunctionCallInfo call) -> std::unique_ptr<pg::RowStream> {
    return std::make_unique<ItemStream>(list_argument(call, 0));
  });
}

PG_PATHS_FUNCTION(pg_paths_texts) {
  return pg::stream_rows(fcinfo, [](FunctionCallInfo call) -> std::unique_ptr<pg::RowStream> {
    return std::make_unique<ItemStream>(list_argument(call, 0), true);
  });
}

PG_PATHS_FUNCTION(pg_paths_slice) {
  const Json list = list_argument(fcinfo, 0);
  if (list.is(Json::Type::kNull)) PG_RETURN_NULL();
  const auto size = static_cast<int64>(list.size());
  const auto bound = [&](int64 given) {
    return std::clamp<int64>(given < 0 ? size + given : given, 0, size);
  };
  JsonWriter writer;
  writer.add_items(list, bound(PG_GETARG_INT64(1)), bound(PG_GETARG_INT64(2)));
  return writer.list();
}

PG_PATHS_FUNCTION(pg_paths_range) {
  const int64 last = PG_GETARG_INT64(1);
  const int64 step = PG_GETARG_INT64(2);
  if (step == 0) {
    throw Error(sqlstate::kInvalidParameterValue, "step size cannot equal zero",
                "Give range() a positive or a negative step.");
  }
  int64 next = PG_GETARG_INT64(0);
  constexpr double kLeastBytesPerItem = 12;
  const double count =
      (static_cast<double>(last) - static_cast<double>(next)) / static_cast<double>(step);
  query::check_value_size(
      static_cast<std::size_t>(std::clamp(count * kLeastBytesPerItem, 0.0, 1e18)));
  JsonWriter writer;
  while (step > 0 ? next <= last : next >= last) {
    Numeric number = pg::call([&] { return int64_to_numeric(next); });
    writer.add(Json::of_number(NumericGetDatum(number)));
    pfree(number);
    if (__builtin_add_overflow(next, step, &next)) break;
  }
  return writer.list();
}

PG_PATHS_FUNCTION(pg_paths_fits) {
  query::check_value_size(std::max<int64>(PG_GETARG_INT64(0), 0));
  PG_RETURN_BOOL(true);
}

PG_PATHS_FUNCTION(pg_paths_concat) {
  const std::string_view left = pg::text_view(PG_GETARG_DATUM(0));
  const std::string_view right = pg::text_view(PG_GETARG_DATUM(1));
  query::check_value_size(left.size() + right.size());
  return pg::call(
      [&] { return DirectFunctionCall2(textcat, PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)); });
}

PG_PATHS_FUNCTION(pg_paths_expect) {
  query::expect_kind(json_argument(fcinfo, 0), pg::text_view(PG_GETARG_DATUM(1)));
  return PG_GETARG_DATUM(0);
}

PG_PATHS_FUNCTION(pg_paths_require) {
  if (PG_GETARG_BOOL(0)) PG_RETURN_BOOL(true);
  throw Error(sqlstate::kInvalidParameterValue, std::string(pg::text_view(PG_GETARG_DATUM(1))));
}

PG_PATHS_FUNCTION(pg_paths_warn_of_weight) {
  static TimestampTz warned_at = 0;
  const TimestampTz now = GetCurrentStatementStartTimestamp();
  if (std::exchange(warned_at, now) != now) {
    query::warn("cost " + in_quotes(pg::text_view(PG_GETARG_DATUM(0))) +
                    " is not a number, so its edge is closed",
                "Mend the text with replace(), or give such edges a cost with coalesce().");
  }
  PG_RETURN_NULL();
}

PG_PATHS_FUNCTION(pg_paths_equal) {
  return return_truth(fcinfo, query::are_equal(json_argument(fcinfo, 0), json_argument(fcinfo, 1)));
}

PG_PATHS_FUNCTION(pg_paths_in) {
  return return_truth(fcinfo, query::is_among(json_argument(fcinfo, 0), json_argument(fcinfo, 1)));
}

PG_PATHS_FUNCTION(pg_paths_compare) {
  const std::optional<int> order =
      query::compare(json_argument(fcinfo, 0), json_argument(fcinfo, 1));
  fcinfo->isnull = !order;
  return Int32GetDatum(order.value_or(0));
}

PG_PATHS_FUNCTION(pg_paths_order_key) {
  return query::make_order_key(json_argument(fcinfo, 0));
}

PG_PATHS_FUNCTION(pg_paths_add) {
  return query::add(json_argument(fcinfo, 0), json_argument(fcinfo, 1));
}

}  // namespace pg_paths::api
