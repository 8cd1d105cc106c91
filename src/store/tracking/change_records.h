#pragma once

// The rows of _pg_paths_changes, read and written below the executor: users have no rights there,
// and the access must leave no predicate lock that could fail someone's serializable transaction.
//
//   Record      xid           pruned_through    tids
//   rows        the writer's  NULL              addresses
//   updates     the writer's  columns changed   pairs of an old and a new address
//   everything  the writer's  NULL              NULL
//   horizon     kHorizonXid   last xid pruned   the xids up to that of which nothing was pruned

#include <cstring>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "pg/table_writer.h"
#include "store/tracking/commit_set.h"
#include "store/tracking/row_change.h"

extern "C" {
#include "access/sdir.h"
#include "storage/lockdefs.h"
}

struct IndexScanDescData;

namespace pg_paths::store {

inline constexpr Xid kHorizonXid = std::numeric_limits<int64>::max();

struct ChangeRecord {
  Oid relation = InvalidOid;
  Xid xid = 0;
  std::optional<std::uint64_t> number;    // the column pruned_through
  std::optional<std::string_view> bytes;  // the column tids
  ItemPointerData location{};

  template <typename T>
  std::size_t count() const {
    return bytes ? bytes->size() / sizeof(T) : 0;
  }

  template <typename T>
  T at(std::size_t i) const {
    T value;
    std::memcpy(&value, bytes.value_or("").data() + i * sizeof(T), sizeof(T));
    return value;
  }
};

// How far a table's records have been pruned.
struct Horizon {
  Xid pruned_through = 0;
  std::vector<Xid> spared;  // sorted
  ItemPointerData location{};
};

Oid change_table();

// The table, open for one piece of work. A reader's lock ends with it, since maintenance that
// waited for a long transaction would hold up every writer's commit meanwhile.
class ChangeRecords {
 public:
  enum class Access : std::uint8_t { kRead, kWrite };

  // Returns false to stop. The record is valid during the call.
  using Visit = std::function<bool(const ChangeRecord&)>;

  explicit ChangeRecords(Access access);
  ChangeRecords(const ChangeRecords&) = delete;
  ChangeRecords& operator=(const ChangeRecords&) = delete;
  ~ChangeRecords();

  // Changes when the table is emptied or rewritten.
  Oid file() const;
  RelationData* table() const { return table_; }

  void insert(const ChangeRecord& record);
  void remove(ItemPointerData location);

  // False if somebody has dropped the index. What follows needs it, and shows what was committed
  // when this was last called.
  bool start_reading();
  CommitSet seen() const { return CommitSet::of(latest_); }

  // From the highest xid down.
  void scan_back(Oid relation, Xid first, Xid last, const Visit& visit);
  std::optional<Horizon> horizon(Oid relation);
  std::optional<Oid> last_relation_up_to(Oid relation);

 private:
  void scan(Oid last_relation, bool just_that, Xid first, Xid last, const Visit& visit);

  Access access_;
  RelationData* table_;
  std::optional<pg::TableWriter> writer_;
  RelationData* index_ = nullptr;
  Snapshot latest_ = nullptr;
  TupleTableSlot* slot_ = nullptr;
  IndexScanDescData* scan_ = nullptr;
};

Horizon read_horizon(const ChangeRecord& record);

}  // namespace pg_paths::store
