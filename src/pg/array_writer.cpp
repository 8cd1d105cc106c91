#include "pg/array_writer.h"

#include <cstring>

#include "base/error.h"
#include "pg/datum.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/memutils.h"
#include "utils/uuid.h"
}

namespace pg_paths::pg {

void ArrayWriter::add(Datum value) {
  if (type_ == TEXTOID) return add_text(text_view(value));
  if (type_ == UUIDOID) {
    elements_.append(DatumGetCString(value), UUID_LEN);
  } else {
    elements_.append(reinterpret_cast<const char*>(&value), sizeof(int64));
  }
  ++count_;
}

void ArrayWriter::add_text(std::string_view text) {
  const std::size_t start = elements_.size();
  elements_.resize(start + INTALIGN(VARHDRSZ + text.size()));
  SET_VARSIZE(&elements_[start], VARHDRSZ + text.size());
  text.copy(&elements_[start + VARHDRSZ], text.size());
  ++count_;
}

Datum ArrayWriter::finish() {
  const int dimensions = count_ > 0 ? 1 : 0;
  const std::size_t start = nulls_.empty() ? ARR_OVERHEAD_NONULLS(dimensions)
                                           : ARR_OVERHEAD_WITHNULLS(dimensions, count_);
  const std::size_t size = start + elements_.size();
  if (count_ > MaxArraySize || !AllocSizeIsValid(size)) {
    throw Error(sqlstate::kProgramLimitExceeded,
                "an array of " + std::to_string(count_) + " elements is too large",
                "Use shortest_path(), which returns a row for each step.");
  }
  array_.assign(size / sizeof(std::uint64_t) + 1, 0);
  auto* array = reinterpret_cast<ArrayType*>(array_.data());
  SET_VARSIZE(array, size);
  array->ndim = dimensions;
  array->dataoffset = nulls_.empty() ? 0 : static_cast<int32>(start);
  array->elemtype = type_;
  if (dimensions > 0) {
    ARR_DIMS(array)[0] = static_cast<int>(count_);
    ARR_LBOUND(array)[0] = 1;
  }
  if (!nulls_.empty()) {
    bits8* present = ARR_NULLBITMAP(array);
    for (std::size_t i = 0; i < count_; ++i) present[i / 8] |= 1U << (i % 8);
    for (const std::size_t i : nulls_) present[i / 8] &= ~(1U << (i % 8));
  }
  std::memcpy(ARR_DATA_PTR(array), elements_.data(), elements_.size());
  count_ = 0;
  nulls_.clear();
  elements_.clear();
  return PointerGetDatum(array);
}

}  // namespace pg_paths::pg
