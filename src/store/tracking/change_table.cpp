#include "store/tracking/change_table.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <optional>
#include <string_view>

#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/relation.h"

extern "C" {
#include "access/genam.h"
#include "access/heapam.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "common/pg_prng.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

enum Attribute : std::uint8_t { kRelation, kXid, kPrunedThrough, kTids, kAttributeCount };

// The xid of a table's horizon record, which sorts last and tells up to where it was pruned.
constexpr Xid kHorizonXid = std::numeric_limits<int64>::max();

constexpr std::size_t kTidsPerRecord = 256;  // too short to be toasted

// A record weighs as many rows as it lists, but no less than this.
constexpr std::size_t kLeastWeight = 8;
constexpr std::size_t kKeptWeight = 65536;
constexpr std::size_t kWeightBetweenPrunings = 8192;
constexpr std::size_t kPruningsBetweenSweeps = 16;

struct Record {
  Oid relation = InvalidOid;
  Xid xid = 0;
  Xid pruned_through = 0;
  std::optional<std::string_view> tids;  // null: everything, or a horizon
  ItemPointerData location{};

  std::size_t row_count() const { return tids ? tids->size() / sizeof(ItemPointerData) : 0; }
};

Oid change_index() {
  static pg::CatalogValue<Oid> index;
  return index.get([] { return pg::own_relation("_pg_paths_changes_index"); });
}

bool happens(std::size_t times, std::size_t out_of) {
  return pg_prng_uint64_range(&pg_global_prng_state, 1, out_of) <= times;
}

// Reads and writes below the executor: users have no rights here, and the access must leave no
// predicate lock that could fail someone's serializable transaction.
class Records {
 public:
  explicit Records(LOCKMODE lock) : table_(change_table(), lock), index_(change_index(), lock) {}

  void insert(Oid relation, Xid xid, Xid pruned_through, std::optional<std::string_view> tids) {
    std::array<Datum, kAttributeCount> values{ObjectIdGetDatum(relation), UInt64GetDatum(xid),
                                              UInt64GetDatum(pruned_through),
                                              tids ? pg::make_text(*tids) : Datum{0}};
    std::array<bool, kAttributeCount> nulls{false, false, xid != kHorizonXid, !tids};
    pg::call([&] {
      HeapTuple row = heap_form_tuple(RelationGetDescr(table_.get()), values.data(), nulls.data());
      // The addresses mean nothing to a logical subscriber, which keeps records of its own.
      heap_insert(table_.get(), row, GetCurrentCommandId(true), HEAP_INSERT_NO_LOGICAL, nullptr);
      index_insert(index_.get(), values.data(), nulls.data(), &row->t_self, table_.get(),
                   UNIQUE_CHECK_NO, false, nullptr);
    });
  }

  void remove(const Record& record) {
    ItemPointerData location = record.location;
    pg::call([&] {
      TM_FailureData failure;
      heap_delete(table_.get(), &location, GetCurrentCommandId(true), InvalidSnapshot, false,
                  &failure, false);
    });
  }

  // Visits the committed records of a relation from the highest xid down to `first`, until `visit`
  // returns false.
  template <typename Visit>
  void scan_back(Oid relation, Xid first, Visit visit) {
    std::array<ScanKeyData, 2> keys{};
    pg::call([&] {
      ScanKeyInit(keys.data(), 1, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(relation));
      ScanKeyInit(&keys[1], 2, BTGreaterEqualStrategyNumber, F_INT8GE, UInt64GetDatum(first));
    });
    scan(keys, BackwardScanDirection, visit);
  }

  std::optional<Oid> relation_after(Oid relation) {
    ScanKeyData key;
    pg::call([&] { ScanKeyInit(&key, 1, BTGreaterStrategyNumber, F_OIDGT, relation); });
    std::optional<Oid> next;
    scan({&key, 1}, ForwardScanDirection, [&next](const Record& record) {
      next = record.relation;
      return false;
    });
    return next;
  }

 private:
  static Record read(TupleTableSlot* slot) {
    slot_getallattrs(slot);
    Record record;
    record.relation = DatumGetObjectId(slot->tts_values[kRelation]);
    record.xid = DatumGetUInt64(slot->tts_values[kXid]);
    if (!slot->tts_isnull[kPrunedThrough]) {
      record.pruned_through = DatumGetUInt64(slot->tts_values[kPrunedThrough]);
    }
    if (!slot->tts_isnull[kTids]) record.tids = pg::text_view(slot->tts_values[kTids]);
    record.location = slot->tts_tid;
    return record;
  }

  template <typename Visit>
  void scan(std::span<ScanKeyData> keys, ScanDirection direction, Visit visit) {
    pg::call([&] {
      const int key_count = static_cast<int>(keys.size());
      Snapshot latest = RegisterSnapshot(GetLatestSnapshot());
      TupleTableSlot* slot = table_slot_create(table_.get(), nullptr);
      IndexScanDesc scan = index_beginscan(table_.get(), index_.get(), SnapshotAny, key_count, 0);
      index_rescan(scan, keys.data(), key_count, nullptr, 0);
      while (index_getnext_slot(scan, direction, slot)) {
        CHECK_FOR_INTERRUPTS();
        if (table_tuple_satisfies_snapshot(table_.get(), slot, latest) && !visit(read(slot))) break;
      }
      index_endscan(scan);
      ExecDropSingleTupleTableSlot(slot);
      UnregisterSnapshot(latest);
    });
  }

  pg::OpenRelation table_;
  pg::OpenRelation index_;
};

bool may_prune(Oid relation) {
  return pg::NamedLock(pg::NamedLock::Purpose::kPrune, relation).try_acquire();
}

void remove_all(Records& records, Oid relation) {
  if (!may_prune(relation)) return;
  records.scan_back(relation, 0, [&](const Record& record) {
    records.remove(record);
    return true;
  });
}

// Below the horizon lie mostly dead rows, and the few records of long transactions. Only a thorough
// pruning wades through them.
void prune(Records& records, Oid relation, bool thorough) {
  if (!may_prune(relation)) return;
  std::optional<Record> horizon;
  Xid pruned_through = 0;
  std::size_t weight = 0;
  records.scan_back(relation, 0, [&](const Record& record) {
    if (record.xid == kHorizonXid) {
      horizon = record;
      pruned_through = std::max(pruned_through, record.pruned_through);
      return true;
    }
    const bool below_horizon = horizon && record.xid < horizon->pruned_through;
    if (below_horizon && !thorough) return false;
    weight += std::max(record.row_count(), kLeastWeight);
    if (below_horizon || weight > kKeptWeight) {
      records.remove(record);
      pruned_through = std::max(pruned_through, record.xid);
    }
    return true;
  });
  if (pruned_through == (horizon ? horizon->pruned_through : 0)) return;
  if (horizon) records.remove(*horizon);
  records.insert(relation, kHorizonXid, pruned_through, std::nullopt);
}

// A table that an open transaction has just made has no committed records, so it is not met here.
void remove_records_of_dropped_tables(Records& records) {
  for (auto relation = records.relation_after(InvalidOid); relation;
       relation = records.relation_after(*relation)) {
    const Oid candidate = *relation;
    const bool exists = pg::call([&] {
      AcceptInvalidationMessages();
      return SearchSysCacheExists1(RELOID, ObjectIdGetDatum(candidate));
    });
    if (!exists) remove_all(records, candidate);
  }
}

// Chance spreads the work over all writers with no counter for them to share.
void prune_sometimes(Records& records, Oid relation, std::size_t row_count) {
  if (!happens(std::max(row_count, kLeastWeight), kWeightBetweenPrunings)) return;
  prune(records, relation, happens(1, kPruningsBetweenSweeps));
  remove_records_of_dropped_tables(records);
}

}  // namespace

Oid change_table() {
  static pg::CatalogValue<Oid> table;
  return table.get([] { return pg::own_relation("_pg_paths_changes"); });
}

void record_rows(Oid relation, std::span<const ItemPointerData> tids) {
  Records records(RowExclusiveLock);
  prune_sometimes(records, relation, tids.size());
  for (std::size_t first = 0; first < tids.size(); first += kTidsPerRecord) {
    const auto part = tids.subspan(first, std::min(kTidsPerRecord, tids.size() - first));
    records.insert(relation, own_xid(), 0,
                   std::string_view(reinterpret_cast<const char*>(part.data()), part.size_bytes()));
  }
}

void record_everything(Oid relation) {
  Records records(RowExclusiveLock);
  prune_sometimes(records, relation, 0);
  records.insert(relation, own_xid(), 0, std::nullopt);
}

void forget_changes(Oid relation) {
  Records records(RowExclusiveLock);
  remove_all(records, relation);
}

bool append_recorded_changes(std::span<const Oid> relations, const CommitSet& one,
                             const CommitSet& other, std::vector<RowChange>& changes) {
  const std::optional<Xid> first = one.first_difference(other);
  if (!first) return true;
  Records records(AccessShareLock);
  bool known = true;
  for (const Oid relation : relations) {
    records.scan_back(relation, *first, [&](const Record& record) {
      if (record.xid == kHorizonXid) return known = record.pruned_through < *first;
      if (one.contains(record.xid) == other.contains(record.xid)) return true;
      if (!record.tids) return known = false;
      for (std::size_t i = 0; i < record.row_count(); ++i) {
        ItemPointerData tid;
        std::memcpy(&tid, record.tids->data() + i * sizeof(tid), sizeof(tid));
        changes.push_back(RowChange::at(relation, tid));
      }
      return true;
    });
    if (!known) return false;
  }
  return true;
}

}  // namespace pg_paths::store
