#include "store/indexing/order_table.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <set>
#include <string>
#include <vector>

#include "pg/attempt.h"
#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/table_writer.h"
#include "store/cache/folder.h"
#include "store/definition/named_graphs.h"
#include "store/definition/storage.h"
#include "store/tracking/commit_set.h"

extern "C" {
#include "access/heapam.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "storage/lmgr.h"
#include "utils/datum.h"
#include "utils/memutils.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

// See sql/install/45_cache.sql.
enum OrderColumn : std::uint8_t { kGraphColumn, kMadeAtColumn, kWordsColumn };

// The words are a checksum of the rest, the effort, and then the hashes.
constexpr std::size_t kWordBytes = sizeof(std::uint64_t);
constexpr std::size_t kLeadingWords = 2;

std::uint64_t word_at(std::string_view words, std::size_t position) {
  std::uint64_t word = 0;
  std::memcpy(&word, words.data() + position * kWordBytes, kWordBytes);
  return word;
}

std::uint64_t checksum_of(std::string_view words) {
  return hash_text(words.substr(kWordBytes));
}

bool is_intact(std::string_view words) {
  return words.size() >= kLeadingWords * kWordBytes && word_at(words, 0) == checksum_of(words);
}

// In the current memory context.
Datum pack_order(std::uint64_t effort, std::span<const std::uint32_t> order,
                 std::span<const std::uint64_t> hashes) {
  const std::size_t size = (kLeadingWords + order.size()) * kWordBytes;
  void* packed = pg::call([&] { return palloc(VARHDRSZ + size); });
  SET_VARSIZE(packed, VARHDRSZ + size);
  char* words = VARDATA(packed);
  const auto set = [words](std::size_t position, std::uint64_t word) {
    std::memcpy(words + position * kWordBytes, &word, kWordBytes);
  };
  set(1, effort);
  for (std::size_t i = 0; i < order.size(); ++i) {
    pg::check_interrupts();
    set(kLeadingWords + i, hashes[order[i]]);
  }
  set(0, checksum_of({words, size}));
  return PointerGetDatum(packed);
}

// A large order is toasted, so the table itself is small enough to do without an index.
class OrderTable {
 public:
  struct Row {
    std::string graph;
    std::int64_t made_at;
    Datum words;  // valid as long as the table is open
    ItemPointerData location;
  };

  // It seems empty if it cannot be had at once.
  explicit OrderTable(LOCKMODE lock) : lock_(lock) {
    const Oid id = pg::find_own_relation("_pg_paths_order");
    if (!OidIsValid(id) || !pg::call([&] { return ConditionalLockRelationOid(id, lock); })) return;
    table_ = pg::call([&] { return table_open(id, NoLock); });
    latest_ = pg::call([] { return RegisterSnapshot(latest_snapshot()); });
  }
  OrderTable(const OrderTable&) = delete;
  OrderTable& operator=(const OrderTable&) = delete;

  ~OrderTable() {
    if (table_ == nullptr || pg::ServerError::is_in_flight()) return;
    UnregisterSnapshot(latest_);
    table_close(table_, has_written_ ? NoLock : lock_);
  }

  bool is_open() const { return table_ != nullptr; }

  // A scan under the snapshot itself would take predicate locks.
  std::vector<Row> rows() const {
    std::vector<Row> rows;
    if (!is_open()) return rows;
    TupleTableSlot* slot = pg::call([&] { return table_slot_create(table_, nullptr); });
    TableScanDesc scan = pg::call([&] { return table_beginscan(table_, SnapshotAny, 0, nullptr); });
    const auto next_visible = [&] {
      while (table_scan_getnextslot(scan, ForwardScanDirection, slot)) {
        if (!table_tuple_satisfies_snapshot(table_, slot, latest_)) continue;
        slot_getallattrs(slot);
        return true;
      }
      return false;
    };
    while (pg::call(next_visible)) {
      const Datum* values = slot->tts_values;
      rows.push_back(
          {std::string(pg::text_view(values[kGraphColumn])), DatumGetInt64(values[kMadeAtColumn]),
           pg::call([&] { return datumCopy(values[kWordsColumn], false, -1); }), slot->tts_tid});
    }
    pg::call([&] {
      table_endscan(scan);
      ExecDropSingleTupleTableSlot(slot);
    });
    return rows;
  }

  // False if another transaction has come first.
  bool try_remove(ItemPointerData location) {
    has_written_ = true;
    return pg::call([&] {
      TM_FailureData failure;
      const TM_Result result = heap_delete(table_, &location, GetCurrentCommandId(true),
                                           InvalidSnapshot, false, &failure, false);
      CommandCounterIncrement();
      return result == TM_Ok;
    });
  }

  // A logical subscriber makes an order of its own.
  void insert(std::string_view graph, std::int64_t made_at, Datum words) {
    has_written_ = true;
    const std::array<NullableDatum, 3> row{
        {{pg::make_text(graph), false}, {Int64GetDatum(made_at), false}, {words, false}}};
    pg::TableWriter(table_, HEAP_INSERT_NO_LOGICAL).insert(row);
    pg::call(CommandCounterIncrement);
  }

 private:
  LOCKMODE lock_;
  Relation table_ = nullptr;
  Snapshot latest_ = nullptr;
  bool has_written_ = false;
};

// pg_read_all_data may read this table, and the hashes would give away the keys of hidden rows.
bool has_row_security(std::string_view graph) {
  const std::optional<Definition> definition = read_definition(graph);
  return definition && std::ranges::any_of(definition->relations(), [](Oid table) {
           return pg::call([&] { return check_enable_rls(table, InvalidOid, true); }) != RLS_NONE;
         });
}

bool may_write_orders() {
  return !XactReadOnly && !IsInParallelMode();
}

}  // namespace

std::optional<StoredOrder> read_stored_order(std::string_view graph, Context& context) {
  if (!pg::can_attempt()) return std::nullopt;
  const pg::ScratchMemory scratch;
  const OrderTable table(AccessShareLock);
  for (const OrderTable::Row& row : table.rows()) {
    std::string_view words;
    // Its toasted parts may be missing.
    if (row.graph == graph) pg::attempt([&] { words = pg::text_view(row.words); });
    if (!is_intact(words)) continue;
    StoredOrder stored{{row.made_at, word_at(words, 1)}, Array<std::uint64_t>(context.memory())};
    for (std::size_t i = kLeadingWords; i < words.size() / kWordBytes; ++i) {
      context.poll();
      stored.hashes.push_back(word_at(words, i));
    }
    return stored;
  }
  return std::nullopt;
}

// Two first writers each add a row. Either serves, and the next order replaces both.
void store_order(std::string_view graph, const OrderOrigin& origin,
                 std::span<const std::uint32_t> order, std::span<const std::uint64_t> hashes) {
  if (!may_write_orders() || order.size() > MaxAllocSize / kWordBytes / 2 ||
      has_row_security(graph))
    return;
  const pg::ScratchMemory scratch;
  OrderTable table(RowExclusiveLock);
  std::vector<OrderTable::Row> rows = table.rows();
  std::erase_if(rows, [&](const OrderTable::Row& row) { return row.graph != graph; });
  const auto is_same = [&](const OrderTable::Row& row) { return row.made_at == origin.made_at; };
  if (!table.is_open() || std::ranges::any_of(rows, is_same)) return;
  for (const OrderTable::Row& row : rows) {
    if (!table.try_remove(row.location)) return;
  }
  table.insert(graph, origin.made_at, pack_order(origin.effort, order, hashes));
}

// All graphs are looked at, since an order can commit just after its last index was dropped.
void erase_unused_orders() {
  if (!may_write_orders()) return;
  const pg::ScratchMemory scratch;
  OrderTable table(RowExclusiveLock);
  const std::vector<OrderTable::Row> rows = table.rows();
  if (rows.empty()) return;
  const std::set<std::string> indexed = indexed_graphs();
  for (const OrderTable::Row& row : rows) {
    if (!indexed.contains(row.graph) || has_row_security(row.graph)) table.try_remove(row.location);
  }
}

}  // namespace pg_paths::store
