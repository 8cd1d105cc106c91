#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "pg/resources.h"
#include "store/read/source_plan.h"

namespace pg_paths::store {

// The rows of a plain table that the active snapshot sees, straight from its storage. No planner,
// index or setting has a say in them. Privileges are for the caller to check.
class StoredRows {
 public:
  StoredRows(const SourcePlan& source, ColumnSet columns, pg::Resources& resources);

  // All of them, in the order of their addresses within each partition.
  void scan(const ReceiveTableRow& receive);

  // Null if the snapshot sees no row there. Valid until the next call.
  const TableRow* fetch(const graph::RowAddress& address);

  // Starts to bring a row from the disk or from memory, for a fetch some ten calls from now.
  void expect(const graph::RowAddress& address);

  // Makes the server refuse to truncate, rewrite or alter any partition while the resources last,
  // as it does under an open cursor.
  void keep_in_use();

 private:
  struct Partition {
    Relation relation = nullptr;
    TupleTableSlot* slot = nullptr;
    std::vector<AttrNumber> columns;  // its own numbers for columns_
    int last_column = 0;
    BlockNumber known_blocks = 0;
    bool is_read_in_place = true;
  };

  Partition& partition(Oid relation);
  Partition& prepared_partition(Oid relation);
  void check_type(const Partition& partition, AttrNumber own, AttrNumber column) const;
  void read_slot(const Partition& partition);

  std::uint32_t table_;
  const RowSource& rows_;
  Oid root_;
  ColumnSet columns_;
  pg::Resources& resources_;
  RowBuffer buffer_;
  TableRow row_;
  std::unordered_map<Oid, Partition> partitions_;
  Partition* last_fetched_ = nullptr;

  // Rows whose line pointers are on their way.
  struct Expected {
    const char* page = nullptr;
    OffsetNumber offset = 0;
  };
  std::array<Expected, 4> expected_;
  std::size_t expected_count_ = 0;
};

}  // namespace pg_paths::store
