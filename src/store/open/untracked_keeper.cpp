#include "store/open/untracked_keeper.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "pg/attempt.h"
#include "store/open/layer_choice.h"
#include "store/open/on_demand_graph.h"
#include "store/open/statement_cache.h"
#include "store/open/untracked_graph.h"

namespace pg_paths::store {
namespace {

using Stamp = UntrackedGraph::Stamp;

// One graph that could be loaded, and what has been spent for lack of it.
struct PrivateGraph {
  PrivateGraph(std::shared_ptr<const ReadPlan> wanted, bool with_addresses, const EState* statement)
      : read_plan(std::move(wanted)),
        has_addresses(with_addresses),
        stamp(Stamp::now(*read_plan)),
        in_statement(statement_account(statement, *read_plan)),
        in_all(stamp ? Account::local(read_plan->key(), stamp->hash()) : in_statement) {}

  std::optional<Opened> find() const {
    const UntrackedGraph* kept = find_cached_graph<UntrackedGraph>(*read_plan);
    if (kept == nullptr || (has_addresses && !kept->has_addresses())) return std::nullopt;
    return Opened{kept->graph(), Origin::kPrivateCache};
  }

  void keep(std::shared_ptr<ImageGraph> graph, std::size_t bytes) const {
    if (!stamp) return;
    put_cached_graph(std::make_unique<UntrackedGraph>(read_plan, *stamp, std::move(graph), bytes,
                                                      has_addresses));
  }

  Opened load() const {
    drop_obsolete_graphs();
    LoadedGraph loaded = load_graph(*read_plan, read_plan->plans(), has_addresses);
    const std::size_t bytes = loaded.bytes();
    std::shared_ptr<ImageGraph> graph = std::move(loaded).open(*read_plan);
    keep(graph, bytes);
    return {std::move(graph), Origin::kLoaded};
  }

  void list_accounts(std::vector<Account>& accounts) const {
    accounts.push_back(in_statement);
    if (stamp) accounts.push_back(in_all);
  }

  std::shared_ptr<const ReadPlan> read_plan;
  bool has_addresses;  // so that other expressions can be evaluated on it
  std::optional<Stamp> stamp;
  Account in_statement;
  Account in_all;  // for as long as the graph would last
};

// What requests with other filters have in common with this one, and raises no errors. Empty if
// that is all of it.
std::vector<Coverage> reusable_coverage(const ReadPlan& read_plan) {
  std::vector<Coverage> coverage;
  for (const StepPlan& plan : read_plan.plans()) {
    const bool keeps_weights =
        is_row_by_row(plan.weights_only()) && !plan.has_weight_that_can_raise();
    if (keeps_weights && !plan.has_filters()) {
      coverage.push_back(Coverage::kAll);
    } else if (keeps_weights && plan.has_weights() && weights_bound_filtered_costs(plan)) {
      coverage.push_back(Coverage::kWeights);
    } else {
      coverage.push_back(Coverage::kNothing);
    }
  }
  if (covers_all(coverage)) coverage.clear();
  return coverage;
}

class UntrackedKeeper final : public GraphKeeper {
 public:
  UntrackedKeeper(const std::shared_ptr<const ReadPlan>& read_plan, const GraphSize& size,
                  EState* statement)
      : size_(size), statement_(statement), whole_(read_plan, false, statement) {
    if (statement == nullptr || size.is_small() || !read_plan->has_plain_rows()) return;
    coverage_ = reusable_coverage(*read_plan);
    if (!coverage_.empty()) base_.emplace(read_plan->narrowed(coverage_), true, statement);
  }

  void describe(SourceFacts& facts) override {
    const bool has_image = whole_.find() || (base_ && base_->find());
    facts.image = has_image ? ImageState::kUsable : ImageState::kUntracked;
    facts.indexes_skip_filtered_rows = false;
    facts.credit = std::max(whole_.in_all.credit(), base_ ? base_->in_all.credit() : 0);
    facts.has_outgrown_probes |=
        is_due(whole_.in_statement) || (base_ && is_due(base_->in_statement));
  }

  std::optional<Opened> open() override {
    if (std::optional<Opened> kept = whole_.find()) return kept;
    std::optional<Opened> base = base_ ? base_->find() : std::nullopt;
    if (!base) return std::nullopt;
    std::optional<Opened> whole =
        is_due(whole_.in_all) ? try_whole(pg::attempt_in_spare_time) : std::nullopt;
    return whole ? whole : add_the_rest(*base);
  }

  std::optional<Opened> load(bool /*is_trial*/) override {
    if (!base_) return whole_.load();
    // The same request again would be served by either, and one with another filter by the base.
    const bool is_base_due =
        base_->stamp &&
        base_->in_all.credit() - std::max(whole_.in_all.credit(), 0.0) >= size_.price();
    const bool has_failed = whole_.in_all.credit() < 0;
    if (!has_failed && (!is_base_due || is_due(whole_.in_all))) {
      base_->in_all.add(size_.price());
      // The row that raises an error may be one that the search never meets.
      if (!whole_.read_plan->can_raise() || !pg::can_attempt()) return whole_.load();
      const auto attempt = [](const std::function<void()>& work) { return pg::attempt(work); };
      if (std::optional<Opened> whole = try_whole(attempt)) return whole;
    }
    return add_the_rest(base_->load());
  }

  void prepare_probes(ProbeTerms& terms) override {
    whole_.list_accounts(terms.accounts);
    if (base_) base_->list_accounts(terms.accounts);
    terms.keep = std::bind_front(&PrivateGraph::keep, whole_);
  }

 private:
  bool is_due(const Account& account) const {
    return choose_builder({account.credit()}, size_) != Builder::kNobody;
  }

  std::optional<Opened> try_whole(bool (*attempt)(const std::function<void()>&)) const {
    whole_.in_all.start_build(size_);
    std::optional<Opened> whole;
    if (!attempt([&] { whole = whole_.load(); })) return std::nullopt;
    whole_.in_all.clear();
    return whole;
  }

  Opened add_the_rest(Opened base) const {
    std::vector<OnDemandTerms> terms;
    terms.reserve(coverage_.size());
    for (const Coverage each : coverage_) terms.push_back({each, {whole_.in_all}});
    return open_on_demand(whole_.read_plan, std::move(base), std::move(terms), size_, statement_);
  }

  GraphSize size_;
  EState* statement_;
  PrivateGraph whole_;
  std::vector<Coverage> coverage_;  // of the base
  std::optional<PrivateGraph> base_;
};

}  // namespace

std::optional<Opened> reopen_untracked_graph(const ReadPlan& read_plan) {
  const UntrackedGraph* kept = find_cached_graph<UntrackedGraph>(read_plan);
  return kept != nullptr ? std::optional(Opened{kept->graph(), Origin::kPrivateCache})
                         : std::nullopt;
}

std::unique_ptr<GraphKeeper> make_untracked_keeper(const std::shared_ptr<const ReadPlan>& read_plan,
                                                   const GraphSize& size, EState* statement) {
  return std::make_unique<UntrackedKeeper>(read_plan, size, statement);
}

}  // namespace pg_paths::store
