#pragma once

// Arguments and values, between the server's representation and ours.

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "pg/server.h"

namespace pg_paths::pg {

// The bytes of a text or other varlena, valid as long as the datum and the current memory context.
std::string_view text_view(Datum value);

Datum make_text(std::string_view value);

// An argument that the function lacks, as an older version's script declared it, reads as NULL.
std::optional<Datum> argument(FunctionCallInfo fcinfo, int position);
std::optional<std::string_view> text_argument(FunctionCallInfo fcinfo, int position);

// Throws an error that names the argument if it is NULL.
Datum required_argument(FunctionCallInfo fcinfo, int position, std::string_view name);

// The elements of an array of any shape, in the current memory context.
struct Elements {
  std::span<const Datum> values;
  std::span<const bool> nulls;
};
Elements array_elements(Datum array);

// An array of one dimension and no NULLs, in the current memory context.
Datum make_array(std::span<Datum> values, Oid type);

// As the type's input function reads it, in the current memory context.
Datum input_value(const std::string& text, Oid type);

// As the type's output function writes it.
std::string output_text(Datum value, Oid type);

}  // namespace pg_paths::pg
