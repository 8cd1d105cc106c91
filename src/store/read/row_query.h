#pragma once

#include <span>
#include <vector>

#include "store/read/source_plan.h"

namespace pg_paths::store {

// Rows by way of the planner: through views and row security, or by an index. It runs with the
// caller's rights and settings, so what it returns is never shared.
class RowQuery {
 public:
  struct Restriction {
    // Analysed conditions on the source's own columns.
    std::span<const Node* const> conditions = {};
    // If set, only the rows whose key at `end` is among those that run() is given, which come
    // from for_each_key_array().
    const KeySpace* space = nullptr;
    End end = End::kSource;
    bool first_only = false;
    // Of a composite key only the id is tested, and run() is given a plain array.
    bool id_only = false;
  };

  // `source` must outlive the query, and its tables be locked whenever that runs.
  RowQuery(const SourcePlan& source, ColumnSet columns, const Restriction& restriction);

  void run(const ReceiveTableRow& receive, Datum keys = 0) const;

  // The planner's estimates. For keys they are for ten.
  double cost() const { return plan_->planTree->total_cost; }
  double startup_cost() const { return plan_->planTree->startup_cost; }
  double rows() const { return plan_->planTree->plan_rows; }

  // False if it holds only for this statement: the planner has used an index that older snapshots
  // may not, or has put in functions that read tables which the source does not lock or watch.
  bool may_be_kept() const;

 private:
  void plan() const;

  const SourcePlan& source_;
  ColumnSet columns_;
  std::vector<Oid> array_types_;  // by part of the key
  mutable pg::TreeMemory memory_;
  const Query* query_ = nullptr;
  mutable PlannedStmt* plan_ = nullptr;
  mutable const List* stable_parts_ = NIL;
  mutable std::uint64_t planned_at_ = 0;  // the catalogs' generation
};

}  // namespace pg_paths::store
