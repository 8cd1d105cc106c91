#include "store/tracking/own_writes.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "store/tracking/change_table.h"

extern "C" {
#include "access/xact.h"
#include "catalog/objectaccess.h"
#include "storage/lmgr.h"
}

namespace pg_paths::store {
namespace {

// Past this, reading the table again is about as cheap as following the changes.
constexpr std::size_t kMostKeptWrites = 20000;

struct WriteTime {
  CommandId command = FirstCommandId;  // at least that of the write
  SubTransactionId subtransaction = InvalidSubTransactionId;
};

struct Undo {
  std::uint64_t rollback;  // its number in the transaction, from 1
  std::uint64_t first;     // the position from which it undid the writes
};

// Only the latest few are told apart: a graph that has missed more has much to read again anyway.
constexpr std::size_t kUndosKept = 4;

struct TableWrites {
  std::uint64_t dropped = 0;  // how many came before `tids`
  WriteTime last_dropped;
  std::vector<ItemPointerData> tids;
  std::vector<WriteTime> times;
  std::array<Undo, kUndosKept> undos{};  // oldest first, which also stands for all before it

  std::uint64_t total() const { return dropped + tids.size(); }

  // How many writes pass a test that holds up to some point. Zero if that point was dropped.
  template <typename Test>
  std::uint64_t count_while(Test test) const {
    if (dropped > 0 && !test(last_dropped)) return 0;
    return dropped + (std::partition_point(times.begin(), times.end(), test) - times.begin());
  }

  // Subtransactions are numbered as they begin, so this one and its children made the last writes.
  void undo(SubTransactionId aborted, std::uint64_t rollback) {
    const std::uint64_t first =
        count_while([aborted](const WriteTime& time) { return time.subtransaction < aborted; });
    if (first == total()) return;
    if (undos[0].rollback != 0) undos[1].first = std::min(undos[0].first, undos[1].first);
    std::rotate(undos.begin(), undos.begin() + 1, undos.end());
    undos.back() = {rollback, first};
  }
};

std::map<Oid, TableWrites> writes;
bool recorded = false;
std::uint64_t rollbacks = 0;
std::uint64_t truncations = 0;
std::uint64_t transactions = 1;
object_access_hook_type next_access_hook = nullptr;

bool is_locked_for_writing(Oid relation) {
  return own_xid() != 0 && pg::call([&] {
           Relation table = RelationIdGetRelation(relation);
           if (table == nullptr) return false;
           const bool locked = CheckRelationLockedByMe(table, RowExclusiveLock, true);
           RelationClose(table);
           return locked;
         });
}

void record_writes() {
  recorded = true;
  if (writes.empty() || !pg::is_extension_installed()) return;
  for (const auto& [relation, table] : writes) {
    if (table.dropped > 0) {
      record_everything(relation);
    } else {
      record_rows(relation, table.tids);
    }
  }
}

void on_transaction_event(XactEvent event, void* /*argument*/) {
  switch (event) {
    case XACT_EVENT_PRE_COMMIT:
    case XACT_EVENT_PRE_PREPARE:
      pg::entry(record_writes);
      break;
    case XACT_EVENT_COMMIT:
    case XACT_EVENT_PREPARE:
    case XACT_EVENT_ABORT:
      writes.clear();
      recorded = false;
      rollbacks = 0;
      truncations = 0;
      ++transactions;
      break;
    default:
      break;
  }
}

void on_subtransaction_event(SubXactEvent event, SubTransactionId id, SubTransactionId /*parent*/,
                             void* /*argument*/) {
  if (event == SUBXACT_EVENT_ABORT_SUB && TransactionIdIsValid(GetCurrentTransactionIdIfAny())) {
    ++rollbacks;
    for (auto& [relation, table] : writes) table.undo(id, rollbacks);
  }
}

void on_object_access(ObjectAccessType access, Oid catalog, Oid object, int part, void* argument) {
  if (access == OAT_TRUNCATE) ++truncations;
  if (next_access_hook != nullptr) next_access_hook(access, catalog, object, part, argument);
}

}  // namespace

void watch_transactions() {
  pg::call([] {
    RegisterXactCallback(on_transaction_event, nullptr);
    RegisterSubXactCallback(on_subtransaction_event, nullptr);
  });
  next_access_hook = std::exchange(object_access_hook, on_object_access);
}

bool note_own_write(Oid relation, const ItemPointerData& tid) {
  if (!writes.contains(relation) && !is_locked_for_writing(relation)) return false;
  // Marking the command as used makes the next snapshot that sees this row count it as settled.
  const CommandId command = pg::call([] { return GetCurrentCommandId(true); });
  TableWrites& table = writes[relation];
  if (table.tids.size() == kMostKeptWrites) {
    table.dropped += table.tids.size();
    table.last_dropped = table.times.back();
    table.tids.clear();
    table.times.clear();
  }
  if (table.times.size() == table.times.capacity()) {
    table.times.reserve(table.times.size() * 2 + 2);  // so that both grow or neither does
  }
  table.tids.push_back(tid);
  table.times.push_back({command, GetCurrentSubTransactionId()});
  // Another extension's commit callback may write after ours has run.
  if (recorded) record_rows(relation, {&tid, 1});
  return true;
}

WriteMark write_mark(Oid relation, CommandId snapshot_command) {
  const auto found = writes.find(relation);
  if (found == writes.end()) return {};
  const TableWrites& table = found->second;
  const auto is_seen = [=](const WriteTime& time) { return time.command < snapshot_command; };
  return {table.count_while(is_seen), table.total()};
}

bool append_own_writes(Oid relation, std::uint64_t first, std::vector<RowChange>& changes) {
  const auto found = writes.find(relation);
  if (found == writes.end()) return true;
  const TableWrites& table = found->second;
  if (first < table.dropped) return false;
  for (std::size_t i = first - table.dropped; i < table.tids.size(); ++i) {
    changes.push_back(RowChange::at(relation, table.tids[i]));
  }
  return true;
}

std::optional<std::uint64_t> first_undone_write(Oid relation, std::uint64_t since_rollbacks) {
  const auto found = writes.find(relation);
  if (found == writes.end()) return std::nullopt;
  std::optional<std::uint64_t> first;
  for (const Undo& undo : found->second.undos) {
    if (undo.rollback > since_rollbacks) first = std::min(first.value_or(undo.first), undo.first);
  }
  return first;
}

std::uint64_t rollback_count() {
  return rollbacks;
}

std::uint64_t transaction_count() {
  return transactions;
}

std::uint64_t truncation_count() {
  return truncations;
}

}  // namespace pg_paths::store
