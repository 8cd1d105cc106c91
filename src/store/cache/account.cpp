#include "store/cache/account.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "pg/server.h"
#include "pg/settings.h"
#include "pg/shared_memory.h"

extern "C" {
#include "common/hashfn.h"
#include "miscadmin.h"
}

namespace pg_paths::store {
namespace {

struct Balance {
  std::atomic<std::uint32_t> id;
  std::atomic<float> credit;
};

// An id may be in any place of one set. All fit in the shared memory that the server has to spare.
using Set = std::array<Balance, 8>;
using Ledger = std::array<Set, 128>;

Ledger local_ledger;
Ledger* shared_ledger = nullptr;

std::array<std::uint64_t, 32> recent_uses;
std::size_t use_count = 0;

Set& set_of(std::uint64_t id, bool is_shared) {
  Ledger& ledger = is_shared ? *shared_ledger : local_ledger;
  return ledger[(id >> 32) % ledger.size()];
}

Balance* find_balance(Set& set, std::uint64_t id) {
  auto* const found = std::ranges::find(set, static_cast<std::uint32_t>(id),
                                        [](const Balance& balance) { return balance.id.load(); });
  return found != set.end() ? found : nullptr;
}

// The one nearest to zero makes room. The others fade, so that none stays for ever.
Balance& open_balance(Set& set, std::uint64_t id) {
  constexpr float kFading = 0.9F;
  if (Balance* known = find_balance(set, id)) return *known;
  Balance& least = *std::ranges::min_element(
      set, {}, [](const Balance& balance) { return std::abs(balance.credit.load()); });
  if (least.credit != 0) {
    for (Balance& balance : set) balance.credit = balance.credit * kFading;
  }
  least.credit = 0;
  least.id = static_cast<std::uint32_t>(id);
  return least;
}

std::uint64_t hash_subject(std::string_view subject, std::uint64_t period) {
  return hash_bytes_extended(reinterpret_cast<const unsigned char*>(subject.data()),
                             static_cast<int>(subject.size()),
                             hash_combine64(period, MyDatabaseId));
}

}  // namespace

Account::Account(std::uint64_t id, bool is_shared) : id_(id), is_shared_(is_shared) {
  if (!is_shared || shared_ledger != nullptr) return;
  void* memory = pg::spare_shared_memory("pg_paths accounts", sizeof(Ledger));
  shared_ledger = memory != nullptr ? static_cast<Ledger*>(memory) : &local_ledger;
}

// What found no room under one limit starts afresh under another.
Account Account::shared(std::string_view subject) {
  return {hash_subject(subject, pg::max_cache_size()), true};
}

Account Account::local(std::string_view subject, std::uint64_t period) {
  return {hash_subject(subject, period), false};
}

double Account::credit() const {
  const Balance* balance = find_balance(set_of(id_, is_shared_), id_);
  return balance != nullptr ? balance->credit.load() : 0;
}

void Account::add(double work) const noexcept {
  if (work == 0) return;
  Balance& balance = open_balance(set_of(id_, is_shared_), id_);
  balance.credit = balance.credit + static_cast<float>(work);
}

void Account::note_use() const {
  recent_uses[use_count++ % recent_uses.size()] = id_;
}

bool Account::is_used_often() const {
  constexpr int kUses = 5;
  return std::ranges::count(recent_uses, id_) >= kUses;
}

void Account::start_build(const GraphSize& size) const {
  clear();
  add(-debt_of_failure(std::max(size.rows, 1.0)));
}

void Account::clear() const {
  if (Balance* balance = find_balance(set_of(id_, is_shared_), id_)) balance->credit = 0;
  std::ranges::replace(recent_uses, id_, std::uint64_t{0});
}

}  // namespace pg_paths::store
