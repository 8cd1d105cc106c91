#include "support/connection.h"

#include <array>
#include <charconv>
#include <utility>

namespace pg_paths::client {
namespace {

std::string error_field(const PGresult* result, int code) {
  const char* value = PQresultErrorField(result, code);
  return value == nullptr ? "" : value;
}

std::vector<const char*> pointers_to(const Parameters& parameters) {
  std::vector<const char*> pointers;
  pointers.reserve(parameters.size());
  for (const auto& parameter : parameters) {
    pointers.push_back(parameter ? parameter->c_str() : nullptr);
  }
  return pointers;
}

template <typename Number>
Number parse_number(const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, number);
  if (parsed.ec != std::errc() || parsed.ptr != end) {
    throw std::invalid_argument("not a number of the expected type: \"" + text + "\"");
  }
  return number;
}

void collect_notice(void* notices, const PGresult* notice) {
  static_cast<std::vector<std::string>*>(notices)->push_back(
      error_field(notice, PG_DIAG_MESSAGE_PRIMARY));
}

}  // namespace

SqlError::SqlError(const std::string& report, const PGresult* result)
    : std::runtime_error(report),
      sqlstate_(error_field(result, PG_DIAG_SQLSTATE)),
      message_(error_field(result, PG_DIAG_MESSAGE_PRIMARY)),
      detail_(error_field(result, PG_DIAG_MESSAGE_DETAIL)),
      hint_(error_field(result, PG_DIAG_MESSAGE_HINT)) {}

void Result::check_cell(int row, int column) const {
  if (row < 0 || row >= rows() || column < 0 || column >= columns()) {
    throw std::out_of_range("the result has no row " + std::to_string(row) + ", column " +
                            std::to_string(column));
  }
}

bool Result::is_null(int row, int column) const {
  check_cell(row, column);
  return PQgetisnull(get(), row, column) != 0;
}

std::string Result::text(int row, int column) const {
  check_cell(row, column);
  return PQgetvalue(get(), row, column);
}

std::int64_t Result::integer(int row, int column) const {
  return parse_number<std::int64_t>(text(row, column));
}

double Result::real(int row, int column) const {
  return parse_number<double>(text(row, column));
}

std::vector<std::string> Result::lines() const {
  std::vector<std::string> lines(rows());
  for (int row = 0; row < rows(); ++row) {
    for (int column = 0; column < columns(); ++column) {
      if (column > 0) lines[row] += '|';
      lines[row] += text(row, column);
    }
  }
  return lines;
}

Connection::Connection(const std::string& conninfo)
    : notices_(std::make_unique<std::vector<std::string>>()),
      connection_(PQconnectdb(conninfo.c_str()), PQfinish) {
  require(PQstatus(get()) == CONNECTION_OK);
  PQsetNoticeReceiver(get(), collect_notice, notices_.get());
}

Result Connection::execute(const std::string& sql, const Parameters& parameters) {
  send(sql, parameters);
  return receive();
}

void Connection::send(const std::string& sql, const Parameters& parameters) {
  if (parameters.empty()) {
    require(PQsendQuery(get(), sql.c_str()) == 1);
    return;
  }
  const auto values = pointers_to(parameters);
  require(PQsendQueryParams(get(), sql.c_str(), static_cast<int>(values.size()), nullptr,
                            values.data(), nullptr, nullptr, 0) == 1);
}

Result Connection::receive() {
  Result kept(nullptr);
  while (PGresult* next = PQgetResult(get())) {
    Result result(next);
    const ExecStatusType status = PQresultStatus(next);
    // The first error is the cause; a lost connection adds another.
    if (kept.get() == nullptr || PQresultStatus(kept.get()) != PGRES_FATAL_ERROR) {
      kept = std::move(result);
    }
    if (status == PGRES_COPY_IN || status == PGRES_COPY_OUT) break;
  }
  return checked(std::move(kept));
}

void Connection::prepare(const std::string& name, const std::string& sql) {
  checked(Result(PQprepare(get(), name.c_str(), sql.c_str(), 0, nullptr)));
}

Result Connection::execute_prepared(const std::string& name, const Parameters& parameters) {
  const auto values = pointers_to(parameters);
  return checked(Result(PQexecPrepared(get(), name.c_str(), static_cast<int>(values.size()),
                                       values.data(), nullptr, nullptr, 0)));
}

void Connection::copy_in(const std::string& sql, std::string_view data) {
  constexpr std::size_t kChunkSize = std::size_t{1} << 20;
  execute(sql);
  while (!data.empty()) {
    const std::string_view chunk = data.substr(0, kChunkSize);
    require(PQputCopyData(get(), chunk.data(), static_cast<int>(chunk.size())) == 1);
    data.remove_prefix(chunk.size());
  }
  require(PQputCopyEnd(get(), nullptr) == 1);
  receive();
}

void Connection::cancel() {
  const std::unique_ptr<PGcancel, void (*)(PGcancel*)> request(PQgetCancel(get()), PQfreeCancel);
  std::array<char, 256> reason{};
  if (PQcancel(request.get(), reason.data(), reason.size()) != 1) {
    throw SqlError(reason.data(), nullptr);
  }
}

std::vector<std::string> Connection::take_notices() {
  return std::exchange(*notices_, {});
}

Result Connection::checked(Result result) const {
  require(result.get() != nullptr);
  const ExecStatusType status = PQresultStatus(result.get());
  if (status == PGRES_FATAL_ERROR || status == PGRES_BAD_RESPONSE) {
    throw SqlError(PQresultErrorMessage(result.get()), result.get());
  }
  return result;
}

void Connection::require(bool succeeded) const {
  if (!succeeded) throw SqlError(PQerrorMessage(get()), nullptr);
}

}  // namespace pg_paths::client
