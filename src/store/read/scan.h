#pragma once

// The queries that read vertex and edge tables, and the meaning of their columns.

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "graph/layer.h"
#include "pg/statement.h"
#include "store/model/key_type.h"
#include "store/model/records.h"
#include "store/read/step_plan.h"

namespace pg_paths::store {

enum class Rows : std::uint8_t {
  kAll,
  kAtAddresses,  // arguments: a table's oid, and an array of tids
  kByKey,        // argument: an array of keys, here and below
  kBySource,
  kByTarget,
};

struct ScanShape {
  Rows rows = Rows::kAll;
  bool address = true;
  bool identity = true;  // the key, and an edge's ends
  bool document = false;
  bool first_only = false;
  friend auto operator<=>(const ScanShape&, const ScanShape&) = default;
};

using ReceiveRow = std::function<void(const pg::Row&)>;

// The address, if asked for, is in the first two columns.
class Scan {
 public:
  void run(const ReceiveRow& receive, std::span<const Datum> arguments = {}) const;

  graph::RowAddress address(const pg::Row& row) const {
    if (!shape_.address) return {{table_, 0, 0}, 0};
    const auto* tid = reinterpret_cast<const ItemPointerData*>(DatumGetPointer(row.values[1]));
    return {{table_, DatumGetObjectId(row.values[0]), ItemPointerGetBlockNumberNoCheck(tid)},
            ItemPointerGetOffsetNumberNoCheck(tid)};
  }

 protected:
  // A key or an end, and its width if it is an integer.
  struct KeyColumn {
    int position = 0;
    int length = sizeof(Datum);

    NullableDatum read(const pg::Row& row) const {
      return {sign_extend(row.values[position], length), row.nulls[position]};
    }
  };

  Scan(std::size_t table, ScanShape shape)
      : table_(static_cast<std::uint32_t>(table)), shape_(shape) {}

  // Starts a column, and returns its position.
  int next_column(ScanText& text);
  void add_address(ScanText& text);
  KeyColumn add_key(ScanText& text, const char* alias, const Column& column, const KeySpace& space);

  // `column` is the one that the shape restricts by keys, if it does.
  void finish(ScanText& text, const char* alias, const Column& column, const KeySpace& space);

  const ScanShape& shape() const { return shape_; }

 private:
  std::uint32_t table_;
  ScanShape shape_;
  int column_count_ = 0;
  std::unique_ptr<pg::Statement> statement_;
};

class VertexScan : public Scan {
 public:
  VertexScan(const std::shared_ptr<const Schema>& schema, std::size_t table,
             std::span<const StepPlan> plans, ScanShape shape);

  // Null for a row with a NULL key, which is no vertex.
  std::optional<VertexRecord> record(const pg::Row& row) const;

  bool passes_filter(const pg::Row& row, std::size_t plan) const {
    const std::optional<int>& column = filters_[plan];
    return !column || (!row.nulls[*column] && DatumGetBool(row.values[*column]));
  }

 private:
  KeyColumn key_;
  std::vector<std::optional<int>> filters_;  // by plan
};

class EdgeScan : public Scan {
 public:
  EdgeScan(const std::shared_ptr<const Schema>& schema, std::size_t table,
           std::span<const StepPlan> plans, ScanShape shape);

  EdgeRecord record(const pg::Row& row) const {
    return {address(row),
            source_.read(row),
            target_.read(row),
            {row.values + target_.position + 1, row.nulls + target_.position + 1},
            shape().document ? std::optional(row.values[document_]) : std::nullopt};
  }

  // Sets `met_null` if a NULL weight had to be replaced.
  graph::EdgeCosts costs(const pg::Row& row, std::size_t plan, bool& met_null) const {
    const CostColumns& columns = costs_[plan];
    return {cost(row, columns.forward, columns.null_cost, met_null),
            cost(row, columns.reverse, columns.null_cost, met_null)};
  }

 private:
  // In place of a position, for steps that need no column.
  static constexpr int kAlwaysOpen = -1;
  static constexpr int kAlwaysClosed = -2;

  struct CostColumns {
    int forward;
    int reverse;
    double null_cost;
  };

  static std::optional<double> cost(const pg::Row& row, int column, double null_cost,
                                    bool& met_null) {
    if (column < 0) return column == kAlwaysOpen ? std::optional(1.0) : std::nullopt;
    if (row.nulls[column]) return std::nullopt;
    const double value = DatumGetFloat8(row.values[column]);
    if (!is_null_weight(value)) return value;
    met_null = true;
    return null_cost;
  }

  int add_cost(ScanText& text, const std::optional<WalkPlan>& way, const std::string& is_edge);

  KeyColumn source_;
  KeyColumn target_;  // the edge's own key follows it
  int document_ = 0;
  std::vector<CostColumns> costs_;  // by plan
};

// An argument for Rows::kByKey, kBySource or kByTarget, or for kAtAddresses.
Datum key_array(const KeyType& type, std::span<Datum> keys);
Datum tid_array(std::span<const graph::RowAddress> addresses);

}  // namespace pg_paths::store
