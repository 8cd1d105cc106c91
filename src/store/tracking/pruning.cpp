#include "store/tracking/pruning.h"

#include <algorithm>
#include <vector>

#include "pg/guard.h"
#include "pg/relation.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_class.h"
#include "common/pg_prng.h"
#include "utils/inval.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// A record weighs as many addresses as it lists, but no less than this.
constexpr std::size_t kLeastWeight = 8;
constexpr std::size_t kLeastKeptWeight = 65536;
constexpr std::size_t kMostKeptWeight = std::size_t{4} << 20;
constexpr std::size_t kRowsPerKeptWeight = 4;
constexpr std::size_t kPruningsPerKeptWeight = 8;
constexpr std::size_t kMostSpared = 128;

BusyTableHook busy_table_hook = nullptr;

bool may_prune(ChangeRecords& records, Oid relation) {
  return pg::NamedLock(pg::NamedLock::Purpose::kPrune, relation).try_acquire() &&
         records.start_reading();
}

// Null if the table is gone.
std::optional<std::size_t> count_rows(Oid relation) {
  return pg::call([&]() -> std::optional<std::size_t> {
    HeapTuple entry = SearchSysCache1(RELOID, ObjectIdGetDatum(relation));
    if (entry == nullptr) return std::nullopt;
    const float rows = reinterpret_cast<Form_pg_class>(GETSTRUCT(entry))->reltuples;
    ReleaseSysCache(entry);
    return static_cast<std::size_t>(std::max(rows, 0.0F));
  });
}

// A transaction that was running when the horizon passed it has lost no record, and stays spared
// until it does. So the end of a long one, which may never have touched the table, outdates
// nothing.
void prune(ChangeRecords& records, Oid relation, std::size_t kept_weight) {
  const std::optional<Horizon> old = records.horizon(relation);
  const Xid old_end = old ? old->pruned_through : 0;
  Xid pruned_through = old_end;
  std::size_t weight = 0;
  const ChangeRecords::Visit visit = [&](const ChangeRecord& record) {
    weight += std::max(record.count<ItemPointerData>(), kLeastWeight);
    if (weight <= kept_weight) return true;
    records.remove(record.location);
    pruned_through = std::max(pruned_through, record.xid);
    return true;
  };
  // Below the horizon lie dead rows, which an old snapshot may keep there in any number.
  records.scan_back(relation, old_end, kHorizonXid - 1, visit);
  if (pruned_through == old_end) return;

  std::vector<Xid> spared;
  for (const Xid xid : old ? old->spared : std::vector<Xid>()) {
    const std::size_t before = weight;
    records.scan_back(relation, xid, xid, visit);
    if (weight == before) spared.push_back(xid);
  }
  const CommitSet seen = records.seen();
  for (const Xid xid : seen.running) {
    if (xid > old_end && xid <= pruned_through) spared.push_back(xid);
  }
  // The most recent are the likeliest to be asked for, but only the running can still bring
  // records.
  const auto has_ended = [&](Xid xid) { return seen.contains(xid); };
  while (spared.size() > kMostSpared) {
    const auto ended = std::find_if(spared.begin(), spared.end(), has_ended);
    spared.erase(ended != spared.end() ? ended : spared.begin());
  }
  if (old) records.remove(old->location);
  records.insert({relation, kHorizonXid, pruned_through,
                  std::string_view(reinterpret_cast<const char*>(spared.data()),
                                   spared.size() * sizeof(Xid))});
}

// A table that an open transaction has just made has no committed records, so it is not met here.
void remove_records_of_dropped_tables(ChangeRecords& records) {
  pg::call(AcceptInvalidationMessages);
  for (auto relation = records.last_relation_up_to(OID_MAX); relation && OidIsValid(*relation);
       relation = records.last_relation_up_to(*relation - 1)) {
    if (!count_rows(*relation)) remove_all_records(records, *relation);
  }
}

}  // namespace

void watch_busy_tables(BusyTableHook hook) {
  busy_table_hook = hook;
}

void prune_sometimes(ChangeRecords& records, Oid relation, std::size_t addresses) {
  const double odds = static_cast<double>(std::max(addresses, kLeastWeight)) *
                      kPruningsPerKeptWeight / (1 - pg_prng_double(&pg_global_prng_state));
  if (odds < kLeastKeptWeight) return;
  std::size_t rows = count_rows(relation).value_or(0);
  if (busy_table_hook != nullptr) rows = std::max(rows, busy_table_hook(relation, addresses));
  const std::size_t kept_weight =
      std::clamp(rows / kRowsPerKeptWeight, kLeastKeptWeight, kMostKeptWeight);
  if (odds < static_cast<double>(kept_weight) || !may_prune(records, relation)) return;
  prune(records, relation, kept_weight);
  remove_records_of_dropped_tables(records);
}

void remove_all_records(ChangeRecords& records, Oid relation) {
  if (!may_prune(records, relation)) return;
  records.scan_back(relation, 0, kHorizonXid, [&](const ChangeRecord& record) {
    records.remove(record.location);
    return true;
  });
}

}  // namespace pg_paths::store
