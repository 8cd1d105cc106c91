#pragma once

// The queries that read a graph a few vertices at a time, and whether they are worth it.

#include <map>
#include <memory>
#include <tuple>
#include <vector>

#include "store/model/cost_model.h"
#include "store/read/hubs.h"
#include "store/read/pushdown.h"
#include "store/read/read_plan.h"
#include "store/read/row_query.h"

namespace pg_paths::store {

class ProbePlan {
 public:
  enum class Purpose : std::uint8_t {
    kRows,        // by key; edges that a filter's simple conditions close are left out
    kFirstOpen,   // the same, but one row is enough
    kFirstOfAny,  // one row, whatever the filters
    kAllOpen,     // no key
    kById,        // vertices, by the id in their composite key
  };

  // Remembered for as long as the read plan is.
  static std::shared_ptr<ProbePlan> get(const std::shared_ptr<const ReadPlan>& read_plan);

  explicit ProbePlan(std::shared_ptr<const ReadPlan> read_plan);

  const std::shared_ptr<const ReadPlan>& read_plan() const { return read_plan_; }

  // Whether a search may go by probes: they give the rows that a scan would, and indexes find them.
  bool is_usable();

  // Furthermore, the indexes begin with columns that the filters fix, and so skip what those close.
  bool is_led_by_filters() const;

  bool has_conditions(std::size_t edge_table) const {
    return !pushdowns_[edge_table].conditions.empty();
  }

  std::shared_ptr<const RowQuery> vertex_query(std::size_t table, Purpose purpose = Purpose::kRows);
  std::shared_ptr<const RowQuery> edge_query(std::size_t table, End end, Purpose purpose);

  const Hubs& hubs() {
    if (!hubs_) hubs_.emplace(read_plan_->sources(), pushdowns_);
    return *hubs_;
  }

  ProbeForecast& forecast() { return forecast_; }

  // Call before each use. `is_same_search` tells that the caller has done so before.
  void drop_outdated_queries(bool is_same_search);

 private:
  using QueryId = std::tuple<const SourcePlan*, End, Purpose>;

  bool may_see_part() const;
  bool has_indexes(bool led_by_filters) const;
  bool planner_finds_indexes();
  std::shared_ptr<const RowQuery> query(const QueryId& id, const ColumnSet& columns,
                                        const RowQuery::Restriction& restriction);

  std::shared_ptr<const ReadPlan> read_plan_;
  std::vector<Pushdown> pushdowns_;        // by edge table
  std::vector<ColumnSet> vertex_columns_;  // by table, here and below
  std::vector<ColumnSet> edge_columns_;
  std::optional<bool> is_usable_;
  std::optional<Hubs> hubs_;
  ProbeForecast forecast_;
  std::map<QueryId, std::shared_ptr<const RowQuery>> queries_;
  std::uint64_t checked_at_ = 0;  // a generation of the catalogs
};

}  // namespace pg_paths::store
