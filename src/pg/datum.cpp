#include "pg/datum.h"

#include <new>

#include "base/error.h"
#include "pg/code_limits.h"
#include "pg/guard.h"

extern "C" {
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/arrayaccess.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace pg_paths::pg {

std::string_view text_view(Datum value) {
  auto* bytes = reinterpret_cast<varlena*>(DatumGetPointer(value));
  if (VARATT_IS_COMPRESSED(bytes) || VARATT_IS_EXTERNAL(bytes)) {
    bytes = call([&] { return pg_detoast_datum_packed(bytes); });
  }
  return {VARDATA_ANY(bytes), VARSIZE_ANY_EXHDR(bytes)};
}

Datum make_text(std::string_view value) {
  // Nothing here can raise an error, and a guard would double what a short text costs.
  const std::size_t size = VARHDRSZ + value.size();
  if (void* made = AllocSizeIsValid(size) ? palloc_extended(size, MCXT_ALLOC_NO_OOM) : nullptr) {
    SET_VARSIZE(made, size);
    value.copy(VARDATA(made), value.size());
    return PointerGetDatum(made);
  }
  if (AllocSizeIsValid(size)) throw std::bad_alloc();
  throw Error(sqlstate::kProgramLimitExceeded,
              "a value of " + std::to_string(value.size()) + " bytes is too long",
              "A value in PostgreSQL has less than 1 GB. Ask for it in parts.");
}

std::optional<Datum> argument(FunctionCallInfo fcinfo, int position) {
  if (position >= PG_NARGS() || PG_ARGISNULL(position)) return std::nullopt;
  return PG_GETARG_DATUM(position);
}

std::optional<std::string_view> text_argument(FunctionCallInfo fcinfo, int position) {
  if (position >= PG_NARGS() || PG_ARGISNULL(position)) return std::nullopt;
  return text_view(PG_GETARG_DATUM(position));
}

Datum required_argument(FunctionCallInfo fcinfo, int position, std::string_view name) {
  if (position >= PG_NARGS() || PG_ARGISNULL(position)) {
    throw Error(sqlstate::kNullValueNotAllowed, "argument " + in_quotes(name) + " is NULL",
                "Pass a value for it.");
  }
  return PG_GETARG_DATUM(position);
}

Elements array_elements(Datum array) {
  return call([&] {
    ArrayType* flat = DatumGetArrayTypeP(array);
    int16 length = 0;
    bool by_value = false;
    char alignment = 0;
    get_typlenbyvalalign(ARR_ELEMTYPE(flat), &length, &by_value, &alignment);
    const auto size = static_cast<std::size_t>(ArrayGetNItems(ARR_NDIM(flat), ARR_DIMS(flat)));
    auto* values = static_cast<Datum*>(palloc(size * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc(size * sizeof(bool)));
    array_iter elements;
    array_iter_setup(&elements, reinterpret_cast<AnyArrayType*>(flat));
    for (std::size_t i = 0; i < size; ++i) {
      CHECK_FOR_INTERRUPTS();
      values[i] =
          array_iter_next(&elements, &nulls[i], static_cast<int>(i), length, by_value, alignment);
    }
    return Elements{{values, size}, {nulls, size}};
  });
}

Datum make_array(std::span<Datum> values, Oid type) {
  return call([&] {
    int16 length = 0;
    bool by_value = false;
    char alignment = 0;
    get_typlenbyvalalign(type, &length, &by_value, &alignment);
    return PointerGetDatum(construct_array(values.data(), static_cast<int>(values.size()), type,
                                           length, by_value, alignment));
  });
}

Datum input_value(const std::string& text, Oid type) {
  const ReadOnlyScope read_only;  // for the checks of a domain
  return call([&] {
    Oid function = InvalidOid;
    Oid parameter = InvalidOid;
    getTypeInputInfo(type, &function, &parameter);
    return OidInputFunctionCall(function, const_cast<char*>(text.c_str()), parameter, -1);
  });
}

std::string output_text(Datum value, Oid type) {
  return call([&] {
    Oid function = InvalidOid;
    bool is_varlena = false;
    getTypeOutputInfo(type, &function, &is_varlena);
    return OidOutputFunctionCall(function, value);
  });
}

}  // namespace pg_paths::pg
