#include "store/open/shared_source.h"

#include <algorithm>
#include <utility>

#include "pg/attempt.h"
#include "store/cache/layers.h"
#include "store/open/on_demand_graph.h"
#include "store/open/tracked_graph.h"

namespace pg_paths::store {
namespace {

RentAccount account_of(const ReadPlan& read_plan, const StepPlan& plan, const char* topic = "") {
  return RentAccount(topic + read_plan.topology_key() + plan.key(*read_plan.schema()));
}

bool has_earned(const RentAccount& account, double rows) {
  return account.is_habit() || account.paid() >= price_of_scan(rows);
}

bool has_expressions(const StepPlan& plan) {
  return plan.has_weights() || plan.has_filters();
}

std::optional<Opened> open_tracked(const std::shared_ptr<const ReadPlan>& read_plan,
                                   RowAddresses addresses = RowAddresses::kUnused) {
  Origin origin = Origin::kPrivateCache;
  std::unique_ptr<TrackedGraph> tracked = TrackedGraph::open(
      read_plan, take_cached_graph<TrackedGraph>(*read_plan), Freshness::kAny, origin, addresses);
  if (!tracked) return std::nullopt;
  Opened opened{tracked->graph(), origin, tracked->index()};
  put_cached_graph(std::move(tracked));
  return opened;
}

// Decides how much of each plan comes from layers.
class CoverageChoice {
 public:
  CoverageChoice(const ReadPlan& read_plan, double rows)
      : read_plan_(read_plan), rows_(rows), shared_(*read_plan.schema()) {}

  bool may_cover(const StepPlan& plan) const {
    if (!has_expressions(plan)) return true;
    if (!is_row_by_row(plan)) return false;
    // A graph has few weights without parameters, and on a small one they cost next to nothing.
    const bool is_plain_weight =
        !plan.has_filters() && (!plan.has_weight_that_can_raise() || !has_parameters());
    return (is_small_graph(rows_) && is_plain_weight) || shared_.has(plan) ||
           has_earned(account_of(read_plan_, plan), rows_);
  }

  Coverage choose(const StepPlan& plan) const {
    if (may_cover(plan)) return Coverage::kAll;
    if (!plan.has_weights() || !plan.has_filters() || !may_do_without_filters(plan)) {
      return Coverage::kNothing;
    }
    return may_cover(plan.weights_only()) || is_open_with_weights() ? Coverage::kWeights
                                                                    : Coverage::kNothing;
  }

  // The filters may be all that keeps the weight from raising an error. If it does, it is left to
  // the searches for a good while.
  void note_failure(const StepPlan& plan) const { failures(plan).pay(rows_); }

 private:
  bool has_parameters() const {
    return std::ranges::any_of(read_plan_.rules(),
                               [](const Rules& rules) { return !rules.parameters.empty(); });
  }

  RentAccount failures(const StepPlan& plan) const {
    return account_of(read_plan_, plan.weights_only(), "failed ");
  }

  bool may_do_without_filters(const StepPlan& plan) const {
    constexpr double kCallsBetweenTrials = 64;
    if (!weights_bound_filtered_costs(plan)) return false;
    if (!plan.has_weight_that_can_raise()) return true;
    if (is_small_graph(rows_) && !shared_.has(plan.weights_only())) return false;
    if (!pg::can_attempt()) return false;
    const RentAccount failed = failures(plan);
    if (failed.paid() == 0) return true;
    failed.pay(-rows_ / kCallsBetweenTrials);
    return false;
  }

  // Where the layer cannot be shared.
  bool is_open_with_weights() const {
    const std::vector coverage(read_plan_.plans().size(), Coverage::kWeights);
    return has_shared_graph(*read_plan_.narrowed(coverage));
  }

  const ReadPlan& read_plan_;
  double rows_;
  SharedLayers shared_;
};

}  // namespace

bool has_shared_graph(const ReadPlan& read_plan) {
  return read_plan.is_trackable() && find_cached_graph<TrackedGraph>(read_plan) != nullptr;
}

bool needs_no_rows(const ReadPlan& read_plan, double rows) {
  const CoverageChoice choice(read_plan, rows);
  return std::all_of(read_plan.plans().begin(), read_plan.plans().end(),
                     [&](const StepPlan& plan) { return choice.may_cover(plan); });
}

std::vector<RentAccount> layer_accounts(const ReadPlan& read_plan) {
  std::vector<RentAccount> accounts;
  for (const StepPlan& plan : read_plan.plans()) {
    if (is_row_by_row(plan)) accounts.push_back(account_of(read_plan, plan));
  }
  return accounts;
}

std::optional<Opened> open_shared(const std::shared_ptr<const ReadPlan>& read_plan,
                                  const std::vector<RentAccount>& more_accounts,
                                  EState* statement) {
  if (has_shared_graph(*read_plan)) return open_tracked(read_plan);
  if (statement == nullptr) {
    return read_plan->is_trackable() ? open_tracked(read_plan) : std::nullopt;
  }
  const std::vector<StepPlan>& plans = read_plan->plans();
  const double rows = estimate_rows(*read_plan);
  const CoverageChoice choice(*read_plan, rows);
  std::vector<Coverage> coverage;
  bool is_trial = false;
  for (const StepPlan& plan : plans) {
    coverage.push_back(choice.choose(plan));
    is_trial |= coverage.back() == Coverage::kWeights && plan.has_weight_that_can_raise();
    // From now on, so that others go on without the layer while this connection builds it.
    account_of(*read_plan, narrow(plan, coverage.back())).close();
  }
  const auto is_all = [](Coverage each) { return each == Coverage::kAll; };
  if (std::all_of(coverage.begin(), coverage.end(), is_all)) return open_tracked(read_plan);

  std::optional<Opened> base;
  const auto open_base = [&] {
    base = open_tracked(read_plan->narrowed(coverage), RowAddresses::kNeeded);
  };
  if (!is_trial || !pg::attempt(open_base)) {
    for (std::size_t i = 0; is_trial && i < plans.size(); ++i) {
      if (coverage[i] != Coverage::kWeights) continue;
      choice.note_failure(plans[i]);
      coverage[i] = Coverage::kNothing;
    }
    open_base();
  }
  if (!base) return std::nullopt;

  std::vector<OnDemandTerms> terms;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    OnDemandTerms& each = terms.emplace_back(OnDemandTerms{coverage[i], more_accounts});
    const auto credit = [&](const StepPlan& wanted) {
      if (!is_row_by_row(wanted)) return;
      each.accounts.push_back(account_of(*read_plan, wanted));
      each.accounts.back().note_use();
    };
    if (coverage[i] != Coverage::kAll) credit(plans[i]);
    if (coverage[i] == Coverage::kNothing && plans[i].has_weights() && plans[i].has_filters()) {
      credit(plans[i].weights_only());
    }
  }
  return open_on_demand(read_plan, std::move(*base), std::move(terms), rows, statement);
}

}  // namespace pg_paths::store
