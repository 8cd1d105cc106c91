#pragma once

// This folder wraps the server's C interface, and knows nothing of graphs. The server reports an
// error by longjmp, which would skip destructors, and it cannot catch an exception. So every call
// into it that may fail goes through pg::call, and every call out of it through pg::entry.

#include <csignal>
#include <exception>
#include <type_traits>
#include <utility>

#include "pg/server.h"

namespace pg_paths::pg {

// A server error on its way through C++ frames. The transaction must abort: never swallow one.
// Destructors that run meanwhile leave locks, pins and SPI state to that abort.
class ServerError : public std::exception {
 public:
  explicit ServerError(ErrorData* data) : data_(data) { ++instance_count; }
  ServerError(const ServerError& other) : ServerError(other.data_) {}
  ServerError& operator=(const ServerError&) = delete;
  ~ServerError() override { --instance_count; }

  static bool is_in_flight() { return instance_count > 0; }

  const char* what() const noexcept override { return data_->message; }
  ErrorData* data() const { return data_; }

 private:
  static inline int instance_count = 0;
  ErrorData* data_;  // freed when the transaction aborts
};

namespace detail {
inline volatile std::sig_atomic_t is_out_of_spare_time = 0;
inline int entry_depth = 0;  // how many calls of entry() are under way

void call_server(void (*function)(void*), void* argument);
void call_from_server(void (*function)(void*), void* argument);

template <typename Function>
auto call_through(void (*guard)(void (*)(void*), void*), Function& function) {
  using Result = std::invoke_result_t<Function&>;
  if constexpr (std::is_void_v<Result>) {
    guard([](void* erased) { (*static_cast<Function*>(erased))(); }, &function);
  } else {
    static_assert(std::is_trivially_destructible_v<Result>, "a longjmp would skip the destructor");
    Result result{};
    auto assign = [&] { result = function(); };
    call_through(guard, assign);
    return result;
  }
}
}  // namespace detail

// Runs server code, and throws what it raises as a ServerError. No object with a destructor, not
// even a temporary, may be alive inside `function` while it calls the server.
template <typename Function>
auto call(Function function) {
  return detail::call_through(detail::call_server, function);
}

// Runs C++ code for the server, and raises whatever it throws once the stack is unwound. The caller
// must hold no object with a destructor.
template <typename Function>
auto entry(Function function) {
  return detail::call_through(detail::call_from_server, function);
}

// Throws if the statement was cancelled or timed out, or attempt_in_spare_time() is to end.
void check_interrupts();

}  // namespace pg_paths::pg

// Defines a SQL-callable function whose body runs under the entry guard, with `fcinfo` in scope.
#define PG_PATHS_FUNCTION(name)                                           \
  static Datum name##_body(FunctionCallInfo fcinfo);                      \
  extern "C" {                                                            \
  PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                               \
  PG_FUNCTION_INFO_V1(name);                                              \
  Datum name(PG_FUNCTION_ARGS) {                                          \
    return pg_paths::pg::entry([fcinfo] { return name##_body(fcinfo); }); \
  }                                                                       \
  }                                                                       \
  static Datum name##_body([[maybe_unused]] FunctionCallInfo fcinfo)
