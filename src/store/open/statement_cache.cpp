#include "store/open/statement_cache.h"

#include <string>
#include <unordered_map>
#include <utility>

#include "base/lru.h"
#include "pg/memory_context.h"
#include "pg/session_settings.h"

namespace pg_paths::store {
namespace {

// A policy or a stable function may read a setting that the statement itself changes.
std::string settings_for(const ReadPlan& read_plan) {
  return read_plan.is_repeatable() ? std::string() : pg::changed_settings();
}

struct Kept {
  std::shared_ptr<const ReadPlan> read_plan;
  std::string settings;
  Opened opened;
};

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

  static StatementGraphs& make(const EState* statement) {
    StatementGraphs* known = of(statement);
    if (known != nullptr) return *known;
    return *pg::give_to_context(statement->es_query_cxt,
                                std::make_unique<StatementGraphs>(statement));
  }

  Lru<Kept>& kept() { return kept_; }
  std::uint64_t serial() const { return serial_; }

 private:
  static constexpr std::size_t kMostGraphs = 16;

  static std::unordered_map<const EState*, StatementGraphs*>& registry() {
    static auto* const map = new std::unordered_map<const EState*, StatementGraphs*>();
    return *map;
  }

  static inline std::uint64_t last_serial = 0;
  const EState* statement_;
  std::uint64_t serial_ = ++last_serial;
  Lru<Kept> kept_{kMostGraphs};
};

}  // namespace

std::optional<Opened> find_statement_graph(const EState* statement, const ReadPlan& read_plan) {
  StatementGraphs* graphs = StatementGraphs::of(statement);
  if (graphs == nullptr) return std::nullopt;
  const std::string settings = settings_for(read_plan);
  const Kept* found = graphs->kept().find([&](const Kept& kept) {
    const ReadPlan& known = *kept.read_plan;
    return kept.settings == settings &&
           (&known == &read_plan ||
            (known.key() == read_plan.key() &&
             known.sources().session == read_plan.sources().session && known.watch().is_current()));
  });
  return found != nullptr ? std::optional(found->opened) : std::nullopt;
}

void keep_for_statement(const EState* statement, std::shared_ptr<const ReadPlan> read_plan,
                        Opened opened) {
  // Such a policy may show other rows each time, for reasons that we cannot see.
  const QueryTraits& sources = read_plan->sources().traits;
  if (statement == nullptr || (sources.has_row_security && sources.is_volatile)) return;
  if (opened.origin == Origin::kLoaded) opened.origin = Origin::kPrivateCache;
  opened.reason = "the statement has the graph open";
  std::string settings = settings_for(*read_plan);
  StatementGraphs::make(statement).kept().put(
      {std::move(read_plan), std::move(settings), std::move(opened)});
}

Account statement_account(const EState* statement, const ReadPlan& read_plan) {
  return Account::local(read_plan.key(),
                        statement != nullptr ? StatementGraphs::make(statement).serial() : 0);
}

}  // namespace pg_paths::store
