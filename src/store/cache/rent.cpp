#include "store/cache/rent.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "pg/settings.h"
#include "pg/shared_memory.h"

extern "C" {
#include "common/hashfn.h"
#include "miscadmin.h"
#include "optimizer/cost.h"
}

namespace pg_paths::store {
namespace {

struct Account {
  std::atomic<std::uint32_t> id;
  std::atomic<float> paid;
};

// An id may be in any place of one set. All fit in the shared memory that the server has to spare.
using Set = std::array<Account, 8>;
using Ledger = std::array<Set, 128>;

Ledger* ledger = nullptr;

std::array<std::uint64_t, 32> recent_uses;
std::size_t use_count = 0;

// Without shared memory, each connection pays by itself.
Ledger* attach_ledger() {
  void* shared = pg::spare_shared_memory("pg_paths rent", sizeof(Ledger));
  return shared != nullptr ? static_cast<Ledger*>(shared) : new Ledger();
}

Set& set_of(std::uint64_t id) {
  return (*ledger)[(id >> 32) % ledger->size()];
}

Account* find(std::uint64_t id) {
  for (Account& account : set_of(id)) {
    if (account.id == static_cast<std::uint32_t>(id)) return &account;
  }
  return nullptr;
}

// The one that has paid least makes room. The others fade, so that none stays for ever.
Account& open_account(std::uint64_t id) {
  constexpr float kFading = 0.9F;
  Set& set = set_of(id);
  Account& least = *std::min_element(
      set.begin(), set.end(), [](const Account& a, const Account& b) { return a.paid < b.paid; });
  if (least.paid > 0) {
    for (Account& account : set) account.paid = account.paid * kFading;
  }
  least.paid = 0;
  least.id = static_cast<std::uint32_t>(id);
  return least;
}

}  // namespace

bool is_small_graph(double rows) {
  constexpr double kMostRows = 5000;
  return !pg::forced_scan_price() && rows <= kMostRows;
}

double price_of_scan(double rows) {
  return pg::forced_scan_price().value_or(rows);
}

double rows_worth(double planner_cost) {
  // With its share of a page.
  constexpr double kCostOfARow = 1.6 * DEFAULT_CPU_TUPLE_COST;
  return planner_cost / kCostOfARow;
}

RentAccount::RentAccount(std::string_view subject, std::uint64_t period)
    : id_(hash_bytes_extended(reinterpret_cast<const unsigned char*>(subject.data()),
                              static_cast<int>(subject.size()),
                              hash_combine64(period, MyDatabaseId))) {
  if (ledger == nullptr) ledger = attach_ledger();
}

double RentAccount::paid() const {
  const Account* account = find(id_);
  return account != nullptr ? account->paid.load() : 0;
}

void RentAccount::pay(double rent) const noexcept {
  if (rent == 0) return;
  Account* account = find(id_);
  if (account == nullptr) account = &open_account(id_);
  account->paid = std::max(account->paid + static_cast<float>(rent), 0.0F);
}

void RentAccount::note_use() const {
  recent_uses[use_count++ % recent_uses.size()] = id_;
}

bool RentAccount::is_habit() const {
  constexpr int kUses = 5;
  return std::count(recent_uses.begin(), recent_uses.end(), id_) >= kUses;
}

void RentAccount::close() const {
  if (Account* account = find(id_)) account->paid = 0;
  std::replace(recent_uses.begin(), recent_uses.end(), id_, std::uint64_t{0});
}

}  // namespace pg_paths::store
