#include "store/tracking/pruning.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "pg/guard.h"
#include "pg/relation.h"
#include "store/tracking/triggers.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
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

// Each takes a place in the lock table until the commit.
constexpr std::size_t kMostPrunedAtOnce = 64;

BusyTableHook busy_table_hook = nullptr;

pg::NamedLock pruning_lock(Oid relation) {
  return {pg::NamedLock::Purpose::kPrune, relation};
}

bool may_prune(ChangeRecords& records, Oid relation) {
  return pruning_lock(relation).try_acquire() && records.start_reading();
}

// Without those of its partitions. Null if the table is gone.
std::optional<std::size_t> count_rows(Oid relation) {
  return pg::call([&]() -> std::optional<std::size_t> {
    HeapTuple entry = SearchSysCache1(RELOID, ObjectIdGetDatum(relation));
    if (entry == nullptr) return std::nullopt;
    const auto* table = reinterpret_cast<Form_pg_class>(GETSTRUCT(entry));
    const float rows = table->relkind == RELKIND_PARTITIONED_TABLE ? 0 : table->reltuples;
    ReleaseSysCache(entry);
    return static_cast<std::size_t>(std::max(rows, 0.0F));
  });
}

// The tables that share one allowance of records.
std::vector<Oid> tracked_family(Oid relation) {
  const Oid root = tracked_root(relation);
  const List* members = pg::call([&] { return find_all_inheritors(root, NoLock, nullptr); });
  std::vector<Oid> family;
  family.reserve(list_length(members));
  for (int i = 0; i < list_length(members); ++i) family.push_back(list_nth_oid(members, i));
  // One that is being detached is not listed.
  if (std::ranges::find(family, relation) == family.end()) return {relation};
  return family;
}

// What is beyond the allowance.
struct Surplus {
  Xid through = 0;
  std::vector<Oid> relations;  // those with the most first
};

Surplus find_surplus(ChangeRecords& records, const std::vector<Oid>& family,
                     std::size_t kept_weight) {
  struct Weighed {
    Xid xid;
    std::size_t weight;
    std::size_t member;
  };
  std::vector<Weighed> all;
  for (std::size_t member = 0; member < family.size(); ++member) {
    // Below the horizon lie dead rows, which an old snapshot may keep there in any number.
    const std::optional<Horizon> horizon = records.horizon(family[member]);
    std::size_t weight = 0;
    records.scan_back(family[member], horizon ? horizon->pruned_through : 0, kHorizonXid - 1,
                      [&](const ChangeRecord& record) {
                        const std::size_t own =
                            std::max(record.count<ItemPointerData>(), kLeastWeight);
                        all.push_back({record.xid, own, member});
                        weight += own;
                        return weight <= kept_weight;
                      });
  }
  std::ranges::sort(all, std::greater(), &Weighed::xid);

  Surplus surplus;
  std::vector<std::pair<std::size_t, Oid>> counts;
  counts.reserve(family.size());
  for (const Oid relation : family) counts.emplace_back(0, relation);
  std::size_t weight = 0;
  for (const Weighed& record : all) {
    weight += record.weight;
    if (weight <= kept_weight) continue;
    surplus.through = std::max(surplus.through, record.xid);
    ++counts[record.member].first;
  }
  std::ranges::sort(counts, std::greater());
  for (const auto& [count, relation] : counts) {
    if (count > 0 && surplus.relations.size() < kMostPrunedAtOnce)
      surplus.relations.push_back(relation);
  }
  return surplus;
}

// A transaction that was running when the horizon passed it has lost no record, and stays spared
// until it does. So the end of a long one, which may never have touched the table, outdates
// nothing.
void prune(ChangeRecords& records, Oid relation, Xid through) {
  const std::optional<Horizon> old = records.horizon(relation);
  const Xid old_end = old ? old->pruned_through : 0;
  if (through <= old_end) return;
  Xid pruned_through = old_end;
  std::size_t removed = 0;
  const ChangeRecords::Visit visit = [&](const ChangeRecord& record) {
    records.remove(record.location);
    pruned_through = std::max(pruned_through, record.xid);
    ++removed;
    return true;
  };
  records.scan_back(relation, old_end, through, visit);
  if (pruned_through == old_end) return;

  std::vector<Xid> spared;
  for (const Xid xid : old ? old->spared : std::vector<Xid>()) {
    const std::size_t before = removed;
    records.scan_back(relation, xid, xid, visit);
    if (removed == before) spared.push_back(xid);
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
  const std::vector<Oid> family = tracked_family(relation);
  std::size_t rows = 0;
  for (const Oid member : family) rows += count_rows(member).value_or(0);
  if (busy_table_hook != nullptr) rows = std::max(rows, busy_table_hook(relation, addresses));
  const std::size_t kept_weight =
      std::clamp(rows / kRowsPerKeptWeight, kLeastKeptWeight, kMostKeptWeight);
  if (odds < static_cast<double>(kept_weight) || !records.start_reading()) return;
  const Surplus surplus = find_surplus(records, family, kept_weight);
  for (const Oid member : surplus.relations) {
    // This transaction would not see the horizon that it has just written, and add a second.
    if (!pruning_lock(member).is_held() && may_prune(records, member))
      prune(records, member, surplus.through);
  }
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
