#include "store/tracking/own_writes.h"

#include <algorithm>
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

struct TableWrites {
  std::uint64_t dropped = 0;  // how many came before `tids`
  CommandId last_dropped_command = FirstCommandId;
  std::vector<ItemPointerData> tids;
  std::vector<CommandId> commands;  // rising; each at least that of the write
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

void on_subtransaction_event(SubXactEvent event, SubTransactionId /*id*/,
                             SubTransactionId /*parent*/, void* /*argument*/) {
  if (event == SUBXACT_EVENT_ABORT_SUB && TransactionIdIsValid(GetCurrentTransactionIdIfAny())) {
    ++rollbacks;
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
    table.last_dropped_command = table.commands.back();
    table.tids.clear();
    table.commands.clear();
  }
  if (table.commands.size() == table.commands.capacity()) {
    table.commands.reserve(table.commands.size() * 2 + 2);  // so that both grow or neither does
  }
  table.tids.push_back(tid);
  table.commands.push_back(command);
  // Another extension's commit callback may write after ours has run.
  if (recorded) record_rows(relation, {&tid, 1});
  return true;
}

WriteMark write_mark(Oid relation, CommandId snapshot_command) {
  const auto found = writes.find(relation);
  if (found == writes.end()) return {};
  const TableWrites& table = found->second;
  const std::uint64_t total = table.dropped + table.tids.size();
  if (table.dropped > 0 && table.last_dropped_command >= snapshot_command) return {0, total};
  const auto unseen =
      std::lower_bound(table.commands.begin(), table.commands.end(), snapshot_command);
  return {table.dropped + static_cast<std::uint64_t>(unseen - table.commands.begin()), total};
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
