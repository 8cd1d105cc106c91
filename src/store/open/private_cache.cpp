#include "store/open/private_cache.h"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>

#include "pg/memory_context.h"
#include "pg/settings.h"

extern "C" {
#include "miscadmin.h"
#include "nodes/execnodes.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

constexpr std::size_t kMostEntries = 32;
constexpr std::size_t kMostGraphsForStatement = 16;

// Never destroyed, since that would be after the backend has shut down.
std::list<std::unique_ptr<CachedGraph>>& entries() {
  static auto* const list = new std::list<std::unique_ptr<CachedGraph>>();
  return *list;
}

// Lives in the memory of the executor that runs the statement.
class StatementGraphs {
 public:
  explicit StatementGraphs(const EState* statement) : statement_(statement) {
    registry()[statement] = this;
  }
  StatementGraphs(const StatementGraphs&) = delete;
  StatementGraphs& operator=(const StatementGraphs&) = delete;
  ~StatementGraphs() { registry().erase(statement_); }

  static StatementGraphs* of(const EState* statement) {
    const auto found = registry().find(statement);
    return found != registry().end() ? found->second : nullptr;
  }

  std::optional<Opened> find(const ReadPlan& read_plan) {
    const auto found = std::find_if(kept_.begin(), kept_.end(), [&](const Kept& kept) {
      return kept.user == GetUserId() && kept.key == read_plan.key();
    });
    if (found == kept_.end()) return std::nullopt;
    kept_.splice(kept_.begin(), kept_, found);
    return found->opened;
  }

  void keep(const ReadPlan& read_plan, Opened opened) {
    if (opened.origin == Origin::kLoaded) opened.origin = Origin::kPrivateCache;
    kept_.push_front({read_plan.key(), GetUserId(), std::move(opened)});
    if (kept_.size() > kMostGraphsForStatement) kept_.pop_back();
  }

 private:
  struct Kept {
    std::string key;
    Oid user;
    Opened opened;
  };

  static std::unordered_map<const EState*, StatementGraphs*>& registry() {
    static auto* const map = new std::unordered_map<const EState*, StatementGraphs*>();
    return *map;
  }

  const EState* statement_;
  std::list<Kept> kept_;
};

const EState* statement_of(FunctionCallInfo call) {
  if (call == nullptr || call->resultinfo == nullptr || !IsA(call->resultinfo, ReturnSetInfo)) {
    return nullptr;
  }
  return reinterpret_cast<ReturnSetInfo*>(call->resultinfo)->econtext->ecxt_estate;
}

}  // namespace

CachedGraph::CachedGraph(std::shared_ptr<const ReadPlan> read_plan)
    : read_plan_(std::move(read_plan)), built_at_(GetCurrentTimestamp()) {}

std::unique_ptr<CachedGraph> take_cached_graph(const ReadPlan& read_plan) {
  const auto found = std::find_if(entries().begin(), entries().end(), [&](const auto& entry) {
    return &entry->read_plan() == &read_plan || entry->read_plan().key() == read_plan.key();
  });
  if (found == entries().end()) return nullptr;
  std::unique_ptr<CachedGraph> entry = std::move(*found);
  entries().erase(found);
  return entry;
}

void put_cached_graph(std::unique_ptr<CachedGraph> entry) {
  if (entry->private_bytes() <= pg::max_cache_size()) entries().push_front(std::move(entry));
  std::size_t bytes = 0;
  std::size_t count = 0;
  entries().remove_if([&](const auto& kept) {
    bytes += kept->private_bytes();
    return ++count > kMostEntries || bytes > pg::max_cache_size();
  });
}

void drop_cached_graphs(bool (*is_unwanted)(const CachedGraph&)) {
  entries().remove_if([is_unwanted](const auto& entry) { return is_unwanted(*entry); });
}

void drop_obsolete_graphs() {
  drop_cached_graphs([](const CachedGraph& entry) { return entry.is_obsolete(); });
}

const std::list<std::unique_ptr<CachedGraph>>& cached_graphs() {
  return entries();
}

std::optional<Opened> find_statement_graph(FunctionCallInfo call, const ReadPlan& read_plan) {
  StatementGraphs* graphs = StatementGraphs::of(statement_of(call));
  return graphs != nullptr ? graphs->find(read_plan) : std::nullopt;
}

void keep_for_statement(FunctionCallInfo call, const ReadPlan& read_plan, Opened opened) {
  const EState* statement = statement_of(call);
  if (statement == nullptr) return;
  StatementGraphs* graphs = StatementGraphs::of(statement);
  if (graphs == nullptr) {
    graphs =
        pg::give_to_context(statement->es_query_cxt, std::make_unique<StatementGraphs>(statement));
  }
  graphs->keep(read_plan, std::move(opened));
}

}  // namespace pg_paths::store
