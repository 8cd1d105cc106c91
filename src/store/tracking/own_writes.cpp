#include "store/tracking/own_writes.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "store/tracking/change_table.h"
#include "store/tracking/updated_columns.h"

extern "C" {
#include "access/parallel.h"
#include "access/xact.h"
#include "catalog/objectaccess.h"
#include "storage/lmgr.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

// Past this for all tables together, the one with the most is recorded as changed throughout.
constexpr std::size_t kMostKeptBytes = std::size_t{32} << 20;

// Writes that follow each other in one command and subtransaction.
struct WriteRun {
  std::uint64_t first = 0;             // its position among the table's writes
  CommandId command = FirstCommandId;  // at least that of the writes
  SubTransactionId subtransaction = InvalidSubTransactionId;
  std::uint64_t paired = 0;  // so many from the first on are the old and new addresses of updates,
  ColumnMask updated = 0;    // which changed these columns
};

struct Undo {
  std::uint64_t rollback;  // its number in the transaction, from 1
  std::uint64_t first;     // the position from which it undid the writes
};

// Only the latest few are told apart: a graph that has missed more has much to read again anyway.
constexpr std::size_t kUndosKept = 4;

// Keeps a transaction that alternates between kinds of writes from taking a record for each.
constexpr std::size_t kMostKinds = 8;

struct TableWrites {
  std::uint64_t dropped = 0;  // how many came before `tids`
  WriteRun last_dropped;
  std::vector<ItemPointerData> tids;
  std::vector<WriteRun> runs;
  std::array<Undo, kUndosKept> undos{};  // oldest first, which also stands for all before it

  std::uint64_t total() const { return dropped + tids.size(); }
  std::size_t bytes() const {
    return tids.size() * sizeof(ItemPointerData) + runs.size() * sizeof(WriteRun);
  }

  void drop() {
    if (runs.empty()) return;
    dropped = total();
    last_dropped = runs.back();
    tids = std::vector<ItemPointerData>();
    runs = std::vector<WriteRun>();
  }

  // How many writes pass a test that holds up to some point. Zero if that point was dropped.
  template <typename Test>
  std::uint64_t count_while(Test test) const {
    if (dropped > 0 && !test(last_dropped)) return 0;
    const auto failing = std::partition_point(runs.begin(), runs.end(), test);
    return failing != runs.end() ? failing->first : total();
  }

  // Runs that follow each other share their records if they are of one kind.
  std::vector<WrittenRows> by_kind() const {
    std::vector<WrittenRows> kinds;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const WriteRun& run = runs[i];
      const std::uint64_t size = (i + 1 < runs.size() ? runs[i + 1].first : total()) - run.first;
      const auto updated = run.paired == size ? std::optional(run.updated) : std::nullopt;
      if (!kinds.empty() && (kinds.back().updated == updated || kinds.size() == kMostKinds)) {
        WrittenRows& last = kinds.back();
        last = {{last.tids.data(), last.tids.size() + size},
                last.updated == updated ? updated : std::nullopt};
      } else {
        kinds.push_back({std::span(tids).subspan(run.first, size), updated});
      }
    }
    return kinds;
  }

  // Subtransactions are numbered as they begin, so this one and its children made the last writes.
  void undo(SubTransactionId aborted, std::uint64_t rollback) {
    const std::uint64_t first =
        count_while([aborted](const WriteRun& run) { return run.subtransaction < aborted; });
    if (first == total()) return;
    if (undos[0].rollback != 0) undos[1].first = std::min(undos[0].first, undos[1].first);
    std::rotate(undos.begin(), undos.begin() + 1, undos.end());
    undos.back() = {rollback, first};
  }
};

std::map<Oid, TableWrites> writes;
std::size_t kept_bytes = 0;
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

void drop_largest_list() {
  const auto is_smaller = [](const auto& a, const auto& b) {
    return a.second.bytes() < b.second.bytes();
  };
  TableWrites& largest = std::max_element(writes.begin(), writes.end(), is_smaller)->second;
  kept_bytes -= largest.bytes();
  largest.drop();
}

void record_writes() {
  recorded = true;
  if (writes.empty() || !pg::is_extension_installed()) return;
  // None is active at commit, but the server expects one of whoever writes a row.
  pg::call([] { PushActiveSnapshot(GetTransactionSnapshot()); });
  ChangeRecords records(ChangeRecords::Access::kWrite);
  for (const auto& [relation, table] : writes) {
    if (table.dropped > 0) {
      record_everything(records, relation);
    } else {
      record_rows(records, relation, table.by_kind());
    }
  }
  pg::call(PopActiveSnapshot);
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
      kept_bytes = 0;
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

bool note_own_write(Oid relation, const ItemPointerData& tid, bool is_new) {
  auto found = writes.find(relation);
  if (found == writes.end()) {
    // A foreign partition has clones of the triggers, and its addresses are another server's.
    if (pg::call([&] { return get_rel_relkind(relation); }) == RELKIND_FOREIGN_TABLE) return true;
    if (!is_locked_for_writing(relation)) return false;
    found = writes.try_emplace(relation).first;
  }
  TableWrites& table = found->second;
  // Marking the command as used makes the next snapshot that sees this row count it as settled.
  // That can fail only in a parallel worker, which writes no row.
  const CommandId command = GetCurrentCommandId(!IsParallelWorker());
  if (kept_bytes >= kMostKeptBytes) drop_largest_list();
  const SubTransactionId subtransaction = GetCurrentSubTransactionId();
  if (table.runs.empty() || table.runs.back().command != command ||
      table.runs.back().subtransaction != subtransaction) {
    table.runs.push_back({table.total(), command, subtransaction});
    kept_bytes += sizeof(WriteRun);
  }
  table.tids.push_back(tid);
  kept_bytes += sizeof(tid);

  WriteRun& run = table.runs.back();
  if (is_new && table.dropped == 0 && run.first + run.paired + 2 == table.total()) {
    if (const auto updated = updated_columns(relation, table.tids[table.total() - 2], tid)) {
      run.paired += 2;
      run.updated |= *updated;
    }
  }
  // Another extension's commit callback may write after ours has run.
  if (recorded) {
    ChangeRecords records(ChangeRecords::Access::kWrite);
    record_rows(records, relation, std::array{WrittenRows{{&tid, 1}, std::nullopt}});
  }
  return true;
}

WriteMark write_mark(Oid relation, CommandId snapshot_command) {
  const auto found = writes.find(relation);
  if (found == writes.end()) return {};
  const TableWrites& table = found->second;
  const auto is_seen = [=](const WriteRun& run) { return run.command < snapshot_command; };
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
