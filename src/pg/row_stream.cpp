#include "pg/row_stream.h"

#include <exception>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/memory_context.h"

namespace pg_paths::pg {

namespace {

class StartOver : public std::exception {};

// The innermost call that is on its way to its first row.
class FirstRow {
 public:
  explicit FirstRow(FunctionCallInfo call) : fcinfo_(call), outer_(std::exchange(current, this)) {}
  FirstRow(const FirstRow&) = delete;
  FirstRow& operator=(const FirstRow&) = delete;
  ~FirstRow() { current = outer_; }

  // Null if a frame of the server lies in between, which no exception can pass.
  static const FirstRow* in_reach() {
    return current != nullptr && current->depth_ == detail::entry_depth ? current : nullptr;
  }
  bool is_second_try() const { return is_second_try_; }

  bool fetch(OpenStream open, FuncCallContext& state, NullableDatum& result) {
    try {
      return fetch_once(open, state, result);
    } catch (const StartOver&) {
      is_second_try_ = true;
    }
    return fetch_once(open, state, result);
  }

 private:
  bool fetch_once(OpenStream open, FuncCallContext& state, NullableDatum& result) const {
    std::unique_ptr<RowStream> stream;
    {
      const MemoryContextScope scope(state.multi_call_memory_ctx);
      stream = open(fcinfo_);
    }
    if (!stream || !stream->next(result)) return false;
    state.user_fctx = give_to_context(state.multi_call_memory_ctx, std::move(stream));
    return true;
  }

  static inline FirstRow* current = nullptr;
  FunctionCallInfo fcinfo_;
  FirstRow* outer_;
  int depth_ = detail::entry_depth;
  bool is_second_try_ = false;
};

}  // namespace

Datum stream_rows(FunctionCallInfo fcinfo, OpenStream open) {
  const bool is_first = SRF_IS_FIRSTCALL();
  FuncCallContext* state =
      is_first ? call([&] { return SRF_FIRSTCALL_INIT(); }) : SRF_PERCALL_SETUP();
  NullableDatum result{};
  if (is_first ? FirstRow(fcinfo).fetch(open, *state, result)
               : static_cast<RowStream*>(state->user_fctx)->next(result)) {
    fcinfo->isnull = result.isnull;
    SRF_RETURN_NEXT(state, result.value);
  }
  SRF_RETURN_DONE(state);
}

void start_over_if_possible() {
  const FirstRow* first = FirstRow::in_reach();
  if (first != nullptr && !first->is_second_try()) throw StartOver();
}

bool has_started_over() {
  const FirstRow* first = FirstRow::in_reach();
  return first != nullptr && first->is_second_try();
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
