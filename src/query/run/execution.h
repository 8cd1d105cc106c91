#pragma once

// A compiled query while it runs. Its statement calls back for the paths of each search and for the
// rows behind references, and those calls find the query through current(): it is set only while
// the statement's executor runs, so nested queries and cursors each meet their own.

#include <memory>
#include <optional>
#include <vector>

#include "pg/cursor.h"
#include "pg/row_stream.h"
#include "query/model/plan.h"
#include "query/run/documents.h"
#include "query/run/open_tables.h"
#include "query/run/query_identity.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::query {

// The answers to a search's Feedback, about the last path that it returned.
struct TestOutcome {
  bool is_candidate = true;  // set by the search: not just the start of one
  bool goes_on = true;
  bool counts = false;
};

class Execution final : public pg::RowStream {
 public:
  // Held throughout each call back. It refuses a second one, from code that the first has run,
  // since that would change the graphs and rows which the first is reading.
  class Callback {
   public:
    Callback();
    Callback(const Callback&) = delete;
    Callback& operator=(const Callback&) = delete;
    ~Callback() { execution_.is_called_back_ = false; }

   private:
    Execution& execution_;
  };

  // The rows are the statement's one column, or with `row_type` all of them.
  Execution(std::unique_ptr<Plan> plan, FunctionCallInfo call, TupleDesc row_type = nullptr);

  // The one whose statement is calling. Throws if there is none, so that the functions which the
  // statement calls are of no use to anything else.
  static Execution& current();

  // Throws if the running query, if there is one, may not take so much more memory.
  static void check_memory(std::size_t bytes);

  // No two of a backend have the same.
  std::uint64_t serial() const { return serial_; }

  const Plan& plan() const { return *plan_; }
  Documents& documents() { return documents_; }

  // Throws unless the plan has a search of this number.
  TestOutcome& test_outcome(int search);

  // Of gql() or aql() itself. Graphs that cannot be cached are kept for the rest of its statement.
  FunctionCallInfo call() const { return call_; }

  bool next(NullableDatum& result) override;

 private:
  static void stop_early(Datum execution);
  void close();

  std::uint64_t serial_;
  std::unique_ptr<Plan> plan_;
  FunctionCallInfo call_;
  ExprContext* caller_;
  TupleDesc row_type_;
  MemoryContext memory_ = CurrentMemoryContext;
  OpenTables open_tables_;
  QueryIdentity identity_;
  Documents documents_;
  std::vector<TestOutcome> test_outcomes_{plan_->searches.size()};
  std::shared_ptr<const pg::Statement> statement_;
  std::optional<pg::Cursor> cursor_;
  bool is_called_back_ = false;
};

}  // namespace pg_paths::query
