#pragma once

#include <span>

#include "pg/resources.h"
#include "store/read/formula.h"

namespace pg_paths::store {

inline bool is_true(NullableDatum condition) {
  return !condition.isnull && DatumGetBool(condition.value);
}

// Runs a formula in the server's executor, with the current user's rights and with writes refused.
// A built-in one runs under the settings that its fingerprint names, whatever has been set since.
// Sub-selects see the snapshot that was active when the evaluator was made.
class Evaluator {
 public:
  // `calls` is about how often it will run, for the planner's choices in sub-selects.
  Evaluator(const Formula& formula, pg::Resources& resources, double calls);

  // `rows` are by position in FROM, and a null one has only NULLs. The result is valid until the
  // next call, and no longer than the rows.
  NullableDatum operator()(const TableRow* const* rows) {
    return state_ == nullptr ? read(rows, inputs_[0]) : run(rows);
  }

  NullableDatum operator()(const TableRow& row) {
    const TableRow* const only = &row;
    return (*this)(&only);
  }

 private:
  static NullableDatum read(const TableRow* const* rows, const Formula::Input& input) {
    const TableRow* row = rows[input.from];
    return row != nullptr ? row->at(input.column) : NullableDatum{0, true};
  }

  void prepare_expression(Query* query, pg::Resources& resources);
  void prepare_plan(Query* query, pg::Resources& resources, double calls);
  NullableDatum run(const TableRow* const* rows);

  std::span<const Formula::Input> inputs_;
  bool is_built_in_;
  pg::HeededSettings pinned_;
  ExprState* state_ = nullptr;
  ExprContext* context_ = nullptr;
  ProjectionInfo* projection_ = nullptr;  // with sub-selects
};

}  // namespace pg_paths::store
