#include "store/tracking/change_table.h"

#include <algorithm>
#include <iterator>

#include "pg/settings.h"
#include "store/tracking/pruning.h"

namespace pg_paths::store {
namespace {

constexpr std::size_t kTidsPerRecord = 256;  // too short to be toasted

// A transaction that far behind the others is looked up by itself.
constexpr Xid kNearbyXids = 64;

// What an address takes in the end, once its row is laid over an image.
constexpr std::size_t kBytesPerChange = 64;

// The transactions that are in just one of two sets.
struct Difference {
  Difference(const CommitSet& one, const CommitSet& other)
      : begin(std::min(one.end, other.end)), end(std::max(one.end, other.end)) {
    std::set_symmetric_difference(one.running.begin(), one.running.end(), other.running.begin(),
                                  other.running.end(), std::back_inserter(stragglers));
    std::erase_if(stragglers, [this](Xid xid) { return xid >= begin; });
  }

  bool is_above(const Horizon& horizon) const {
    if (begin < end && begin <= horizon.pruned_through) return false;
    return std::all_of(stragglers.begin(), stragglers.end(), [&](Xid xid) {
      return xid > horizon.pruned_through ||
             std::binary_search(horizon.spared.begin(), horizon.spared.end(), xid);
    });
  }

  Xid begin;  // most of those from here up to `end`
  Xid end;
  std::vector<Xid> stragglers;  // and these, which came before
};

void append_record(const ChangeRecord& record, ColumnMask read, Changes& changes) {
  const auto row = [&](std::size_t i) {
    return RowChange::at(record.relation, record.at<ItemPointerData>(i));
  };
  const std::size_t count = record.count<ItemPointerData>();
  const bool is_unread = record.number && (*record.number & read) == 0;
  for (std::size_t i = 0; record.number && i + 1 < count; i += 2) {
    (is_unread ? changes.moves : changes.updates).push_back({row(i), row(i + 1), *record.number});
  }
  for (std::size_t i = 0; !is_unread && i < count; ++i) changes.rows.push_back(row(i));
}

}  // namespace

void record_rows(ChangeRecords& records, Oid relation, std::span<const WrittenRows> written) {
  std::size_t count = 0;
  for (const WrittenRows& rows : written) count += rows.tids.size();
  prune_sometimes(records, relation, count);
  for (const auto& [tids, updated] : written) {
    for (std::size_t first = 0; first < tids.size(); first += kTidsPerRecord) {
      const auto part = tids.subspan(first, std::min(kTidsPerRecord, tids.size() - first));
      const std::string_view bytes(reinterpret_cast<const char*>(part.data()), part.size_bytes());
      records.insert({relation, own_xid(), updated, bytes});
    }
  }
}

void record_everything(ChangeRecords& records, Oid relation) {
  prune_sometimes(records, relation, std::numeric_limits<std::uint32_t>::max());
  records.insert({relation, own_xid(), std::nullopt, std::nullopt});
}

void forget_changes(Oid relation) {
  ChangeRecords records(ChangeRecords::Access::kWrite);
  remove_all_records(records, relation);
}

bool append_recorded_changes(ChangeRecords& records, std::span<const Oid> relations,
                             const CommitSet& one, const CommitSet& other, const ColumnsRead& read,
                             Changes& changes) {
  if (!records.start_reading()) return false;
  const Difference difference(one, other);
  const auto nearby = std::find_if(difference.stragglers.begin(), difference.stragglers.end(),
                                   [&](Xid xid) { return xid + kNearbyXids >= difference.begin; });
  const Xid first = nearby != difference.stragglers.end() ? *nearby : difference.begin;
  const std::size_t most = pg::work_mem_limit() / kBytesPerChange;

  for (const Oid relation : relations) {
    const auto columns = read.find(relation);
    bool known = true;
    bool met_horizon = false;
    const ChangeRecords::Visit visit = [&](const ChangeRecord& record) {
      if (record.xid == kHorizonXid) {
        met_horizon = true;
        known = difference.is_above(read_horizon(record));
        return false;
      }
      if (one.contains(record.xid) == other.contains(record.xid)) return true;
      append_record(record, columns != read.end() ? columns->second : kAllColumns, changes);
      known = record.bytes && changes.rows.size() + changes.moves.size() <= most;
      return known;
    };
    // Between the horizon and the rest lie its dead versions, and what neither set has.
    records.scan_back(relation, first, kHorizonXid, visit);
    if (known && met_horizon && first < difference.end) {
      records.scan_back(relation, first, difference.end - 1, visit);
    }
    for (auto xid = difference.stragglers.begin(); known && xid != nearby; ++xid) {
      records.scan_back(relation, *xid, *xid, visit);
    }
    if (!known) return false;
  }
  return true;
}

}  // namespace pg_paths::store
