#pragma once

// SQL through SPI, with the caller's rights.

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "pg/code_limits.h"
#include "pg/server.h"

extern "C" {
#include "executor/spi.h"
}

namespace pg_paths::pg {

// A connection to SPI. Memory allocated while it is open goes with it.
class SpiScope {
 public:
  SpiScope();
  SpiScope(const SpiScope&) = delete;
  SpiScope& operator=(const SpiScope&) = delete;
  ~SpiScope();

 private:
  int exceptions_;
};

// One result row, valid during the callback that receives it.
struct Row {
  const Datum* values;
  const bool* nulls;
};

// A read-only query that is planned once and runs under the active snapshot. It may outlive the
// transaction; the server plans it again when definitions change.
class Statement {
 public:
  // Throws unless `sql` is a single query that writes and locks nothing, and whose columns have
  // `column_types`. So does a run, if the names in it have come to give others.
  Statement(std::string sql, std::vector<Oid> parameter_types, std::span<const Oid> column_types);
  Statement(const Statement&) = delete;
  Statement& operator=(const Statement&) = delete;
  ~Statement();

  // Streams the rows to `receive` without storing them. What it allocates in the current memory
  // context is freed after the row.
  void run(std::span<const NullableDatum> parameters,
           const std::function<void(const Row&)>& receive) const;

  // The query as analysed and rewritten. Valid until the next run().
  Query* query() const;

  // For SPI's cursor functions.
  SPIPlanPtr plan() const { return plan_; }
  ParamListInfo bind(std::span<const NullableDatum> parameters) const;

 private:
  std::string sql_;
  std::vector<Oid> parameter_types_;
  SPIPlanPtr plan_ = nullptr;
};

// Runs a command that may write.
void execute_command(const std::string& sql);

}  // namespace pg_paths::pg
