#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "pg/guard.h"

extern "C" {
#include "utils/expandedrecord.h"
}

namespace pg_paths::pg {

// The rows of a set-returning function, as one expanded record. The caller mostly takes a row apart
// at once, so forming a tuple would be wasted; the server does that where it keeps a row.
class RowWriter {
 public:
  // Lasts as long as the current memory context.
  explicit RowWriter(TupleDesc type)
      : record_(call([type] {
          ExpandedRecordHeader* made =
              make_expanded_record_from_tupdesc(type, CurrentMemoryContext);
          deconstruct_expanded_record(made);
          return made;
        })) {}

  // Valid until the next call, and for as long as the values are. None may be stored out of line.
  template <std::size_t kSize>
  Datum row(const std::array<Datum, kSize>& values, const std::array<bool, kSize>& nulls = {}) {
    Assert(record_->nfields == kSize);
    std::copy(values.begin(), values.end(), record_->dvalues);
    std::copy(nulls.begin(), nulls.end(), record_->dnulls);
    record_->flat_size = 0;
    return EOHPGetRODatum(&record_->hdr);
  }

 private:
  ExpandedRecordHeader* record_;
};

}  // namespace pg_paths::pg
