#include "pg/guard.h"

#include <algorithm>
#include <cstring>
#include <new>
#include <string_view>

#include "base/error.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/memutils.h"
}

namespace pg_paths::pg {
namespace {

// An exception copied into server memory, so that nothing is left to destroy when it is raised.
struct Failure {
  ErrorData* server_error = nullptr;
  int code = ERRCODE_OUT_OF_MEMORY;
  const char* message = nullptr;
  const char* detail = nullptr;
  const char* hint = nullptr;
  const char* query = nullptr;
  int byte_offset = 0;
};

// Null for an empty text, and when memory is out: raising from inside a handler is no option.
const char* copy_without_raising(std::string_view text) {
  if (text.empty() || !AllocSizeIsValid(text.size() + 1)) return nullptr;
  auto* copy = static_cast<char*>(palloc_extended(text.size() + 1, MCXT_ALLOC_NO_OOM));
  if (copy == nullptr) return nullptr;
  std::memcpy(copy, text.data(), text.size());
  copy[text.size()] = '\0';
  return copy;
}

Failure describe(const Error& error) {
  const std::string_view code = error.state().code;
  Failure failure;
  failure.code = MAKE_SQLSTATE(code[0], code[1], code[2], code[3], code[4]);
  failure.message = copy_without_raising(error.what());
  failure.detail = copy_without_raising(error.detail());
  failure.hint = copy_without_raising(error.hint());
  if (const auto& position = error.position()) {
    failure.query = copy_without_raising(position->query);
    failure.byte_offset = static_cast<int>(std::min(position->byte_offset, position->query.size()));
  }
  return failure;
}

[[noreturn]] void raise_failure(const Failure& failure) {
  if (failure.server_error != nullptr) ReThrowError(failure.server_error);
  const int position =
      failure.query != nullptr ? pg_mbstrlen_with_len(failure.query, failure.byte_offset) + 1 : 0;
  ereport(ERROR, errcode(failure.code),
          errmsg_internal("%s", failure.message != nullptr ? failure.message : "out of memory"),
          failure.detail != nullptr ? errdetail_internal("%s", failure.detail) : 0,
          failure.hint != nullptr ? errhint("%s", failure.hint) : 0, internalerrposition(position),
          internalerrquery(failure.query));
  pg_unreachable();
}

// Null if even the copy failed, for lack of memory.
ErrorData* take_error() {
  sigjmp_buf* const outer_handler = PG_exception_stack;
  sigjmp_buf handler;
  ErrorData* volatile data = nullptr;
  if (sigsetjmp(handler, 0) == 0) {
    PG_exception_stack = &handler;
    data = CopyErrorData();
  }
  PG_exception_stack = outer_handler;
  FlushErrorState();
  return data;
}

// Unlike PG_TRY, this also puts the server's handler back when a C++ exception passes.
class HandlerScope {
 public:
  HandlerScope() = default;
  HandlerScope(const HandlerScope&) = delete;
  HandlerScope& operator=(const HandlerScope&) = delete;
  ~HandlerScope() { restore(); }

  void restore() const {
    PG_exception_stack = handler_;
    error_context_stack = callbacks_;
  }

 private:
  sigjmp_buf* handler_ = PG_exception_stack;
  ErrorContextCallback* callbacks_ = error_context_stack;
};

}  // namespace

void detail::call_server(void (*function)(void*), void* argument) {
  const HandlerScope scope;
  MemoryContext caller_context = CurrentMemoryContext;
  sigjmp_buf handler;
  if (sigsetjmp(handler, 0) == 0) {
    PG_exception_stack = &handler;
    function(argument);
    return;
  }
  scope.restore();
  // The caller's context may be deleted by a destructor before the error is raised again.
  MemoryContextSwitchTo(CurTransactionContext != nullptr ? CurTransactionContext
                                                         : TopMemoryContext);
  ErrorData* data = take_error();
  MemoryContextSwitchTo(caller_context);
  if (data == nullptr) throw std::bad_alloc();
  throw ServerError(data);
}

void detail::call_from_server(void (*function)(void*), void* argument) {
  Failure failure;
  ++entry_depth;
  try {
    function(argument);
    --entry_depth;
    return;
  } catch (const ServerError& error) {
    failure.server_error = error.data();
  } catch (const Error& error) {
    failure = describe(error);
  } catch (const std::bad_alloc&) {
    failure.hint = "The server could not allocate memory for a path query.";
  } catch (const std::exception& error) {
    failure.code = ERRCODE_INTERNAL_ERROR;
    failure.message = copy_without_raising(error.what());
  } catch (...) {
    failure.code = ERRCODE_INTERNAL_ERROR;
    failure.message = "unknown exception in pg_paths";
  }
  --entry_depth;
  raise_failure(failure);
}

void check_interrupts() {
  if (INTERRUPTS_PENDING_CONDITION()) call([] { CHECK_FOR_INTERRUPTS(); });
  if (detail::is_out_of_spare_time != 0) {
    throw Error(sqlstate::kProgramLimitExceeded, "the statement has no more time to spare");
  }
}

}  // namespace pg_paths::pg
