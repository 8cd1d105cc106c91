#pragma once

// Set-returning functions that make a row at a time.

#include <memory>

#include "pg/server.h"

extern "C" {
#include "funcapi.h"
}

namespace pg_paths::pg {

// The state of one call. It is destroyed when the call ends, however it ends: at the last row, by
// LIMIT, or during an abort, where the destructor must not need a transaction.
class RowStream {
 public:
  RowStream() = default;
  RowStream(const RowStream&) = delete;
  RowStream& operator=(const RowStream&) = delete;
  virtual ~RowStream() = default;

  // False at the end. The result goes in the current memory context, which is short-lived.
  virtual bool next(NullableDatum& result) = 0;
};

// Runs in a memory context that lasts as long as the stream. Null stands for no rows.
using OpenStream = std::unique_ptr<RowStream> (*)(FunctionCallInfo);

// The body of a set-returning function.
Datum stream_rows(FunctionCallInfo fcinfo, OpenStream open);

// Until a call has given its first row, nobody can tell if its stream is opened anew. This unwinds
// to stream_rows(), which does that. It returns if it is too late, or has been done.
void start_over_if_possible();
bool has_started_over();

// The row type that the call must return.
TupleDesc result_row_type(FunctionCallInfo fcinfo);

}  // namespace pg_paths::pg
