#include "pg/row_stream.h"

#include "base/error.h"
#include "pg/guard.h"
#include "pg/memory_context.h"

namespace pg_paths::pg {

Datum stream_rows(FunctionCallInfo fcinfo, OpenStream open) {
  if (SRF_IS_FIRSTCALL()) {
    FuncCallContext* started = call([&] { return SRF_FIRSTCALL_INIT(); });
    const MemoryContextScope scope(started->multi_call_memory_ctx);
    started->user_fctx = give_to_context(started->multi_call_memory_ctx, open(fcinfo));
  }
  FuncCallContext* state = SRF_PERCALL_SETUP();
  auto* stream = static_cast<RowStream*>(state->user_fctx);
  NullableDatum result{};
  if (stream != nullptr && stream->next(result)) {
    fcinfo->isnull = result.isnull;
    SRF_RETURN_NEXT(state, result.value);
  }
  SRF_RETURN_DONE(state);
}

TupleDesc result_row_type(FunctionCallInfo fcinfo) {
  TupleDesc type = nullptr;
  if (call([&] { return get_call_result_type(fcinfo, nullptr, &type); }) != TYPEFUNC_COMPOSITE) {
    throw Error(sqlstate::kFeatureNotSupported, "the columns of the result are not known",
                "Call the function in FROM, with a column list: AS t(name text, cost float8).");
  }
  return call([&] { return BlessTupleDesc(type); });
}

}  // namespace pg_paths::pg
