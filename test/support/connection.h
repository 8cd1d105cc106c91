#pragma once

// libpq with ownership and exceptions, for the server tests and the benchmark.

#include <libpq-fe.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace pg_paths::client {

// The values of $1, $2 and so on, as text. An empty optional is NULL.
using Parameters = std::vector<std::optional<std::string>>;

class SqlError : public std::runtime_error {
 public:
  // The result is null, or lacks these fields, if the connection failed.
  SqlError(const std::string& report, const PGresult* result);

  const std::string& sqlstate() const { return sqlstate_; }
  const std::string& message() const { return message_; }
  const std::string& detail() const { return detail_; }
  const std::string& hint() const { return hint_; }

 private:
  std::string sqlstate_;
  std::string message_;
  std::string detail_;
  std::string hint_;
};

class Result {
 public:
  explicit Result(PGresult* result) : result_(result, PQclear) {}

  int rows() const { return PQntuples(get()); }
  int columns() const { return PQnfields(get()); }
  bool is_null(int row = 0, int column = 0) const;

  // NULL is empty as text, and an error as a number. A cell that does not exist is an error.
  std::string text(int row = 0, int column = 0) const;
  std::int64_t integer(int row = 0, int column = 0) const;
  double real(int row = 0, int column = 0) const;

  // Each row with "|" between its values, as psql -At prints it.
  std::vector<std::string> lines() const;

  PGresult* get() const { return result_.get(); }

 private:
  void check_cell(int row, int column) const;

  std::unique_ptr<PGresult, void (*)(PGresult*)> result_;
};

// Every failure is thrown as a SqlError.
class Connection {
 public:
  // What `conninfo` leaves out comes from the PG* environment.
  explicit Connection(const std::string& conninfo = "");

  // Without parameters, `sql` may be several statements; the result is that of the last.
  Result execute(const std::string& sql, const Parameters& parameters = {});

  // The two halves of execute(), to do something else while the statement runs.
  void send(const std::string& sql, const Parameters& parameters = {});
  Result receive();

  void prepare(const std::string& name, const std::string& sql);
  Result execute_prepared(const std::string& name, const Parameters& parameters = {});

  // Runs a COPY ... FROM STDIN.
  void copy_in(const std::string& sql, std::string_view data);

  // Asks the server to stop the running statement.
  void cancel();

  int backend_pid() const { return PQbackendPID(get()); }

  // The messages of the notices and warnings since the last call.
  std::vector<std::string> take_notices();

  PGconn* get() const { return connection_.get(); }

 private:
  Result checked(Result result) const;
  void require(bool succeeded) const;

  // On the heap, so that libpq's pointer to it survives a move.
  std::unique_ptr<std::vector<std::string>> notices_;
  std::unique_ptr<PGconn, void (*)(PGconn*)> connection_;
};

}  // namespace pg_paths::client
