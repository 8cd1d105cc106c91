#include "store/open/tracked_keeper.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/assertion.h"
#include "pg/attempt.h"
#include "store/cache/build_claim.h"
#include "store/cache/build_request.h"
#include "store/cache/job_queue.h"
#include "store/cache/layers.h"
#include "store/open/on_demand_graph.h"
#include "store/open/tracked_graph.h"

namespace pg_paths::store {
namespace {

using Coverages = std::vector<Coverage>;  // by plan

bool is_open_here(const ReadPlan& read_plan) {
  return read_plan.is_trackable() && find_cached_graph<TrackedGraph>(read_plan) != nullptr;
}

bool covers_all(const Coverages& coverage) {
  return std::ranges::count(coverage, Coverage::kAll) == std::ssize(coverage);
}

std::optional<Opened> open_tracked(const std::shared_ptr<const ReadPlan>& read_plan,
                                   Freshness freshness, RowAddresses addresses, Lack& lack) {
  TrackedGraph::Outcome outcome = TrackedGraph::open(
      read_plan, take_cached_graph<TrackedGraph>(*read_plan), freshness, addresses);
  lack = outcome.lack;
  if (!outcome.graph) return std::nullopt;
  Opened opened{outcome.graph->graph(), outcome.origin, outcome.graph->index()};
  put_cached_graph(std::move(outcome.graph));
  return opened;
}

// The parts of a plan that could have a layer, the larger first. Weights alone serve every filter.
std::vector<Coverage> layers_of(const StepPlan& plan) {
  std::vector<Coverage> layers;
  if (plan.has_expressions() && is_row_by_row(plan)) layers.push_back(Coverage::kAll);
  if (plan.has_weights() && plan.has_filters() && is_row_by_row(plan.weights_only()) &&
      weights_bound_filtered_costs(plan)) {
    layers.push_back(Coverage::kWeights);
  }
  return layers;
}

class TrackedKeeper final : public GraphKeeper {
 public:
  TrackedKeeper(std::shared_ptr<const ReadPlan> read_plan, const GraphSize& size, EState* statement)
      : read_plan_(std::move(read_plan)), size_(size), statement_(statement) {}

  void describe(SourceFacts& facts) override {
    facts.image = image_;
    is_led_by_filters_ = facts.indexes_skip_filtered_rows =
        facts.indexes_skip_filtered_rows && !covers_all(best_coverage(Builder::kCaller));
    if (image_ == ImageState::kUsable || image_ == ImageState::kUntracked) return;
    facts.credit = account_of_image().credit();
    facts.worker_may_build = worker_may_build(*read_plan_, bare_plan());
    facts.worker_is_building = image_ == ImageState::kMissing && is_worker_at_image();
  }

  std::optional<Opened> open() override { return open_with_layers(Freshness::kExisting); }

  std::optional<Opened> load(bool is_trial) override {
    const Account account = account_of_image();
    if (!is_trial) {
      std::optional<Opened> opened = open_with_layers(Freshness::kAny);
      // After a failure, loads work off the debt as probes do.
      account.add(std::min(size_.rows, -std::min(account.credit(), 0.0)));
      return opened;
    }
    // With the layers that come from the same scan.
    const Coverages coverage = best_coverage(Builder::kCaller, true);
    std::optional<Opened> base = try_to_build(coverage, {account});
    return base ? std::optional(add_the_rest(*base, coverage)) : std::nullopt;
  }

  void prepare_probes(ProbeTerms& terms) override {
    if (image_ != ImageState::kUsable) terms.accounts.push_back(account_of_image());
    if (!is_led_by_filters_) return;
    for (const StepPlan& plan : read_plan_->plans()) {
      if (is_row_by_row(plan)) terms.accounts.push_back(want_layer(plan));
    }
  }

  bool ask_worker() override {
    // A weight that is a mere column comes at little more than the image.
    const StepPlan weights = read_plan_->plans().front().weights_only();
    return request_image(*read_plan_,
                         weights.can_raise() || !is_built_in(weights) ? bare_plan() : weights);
  }

  void await_worker() override {
    const Account account = account_of_image();
    await_build(size_.rows,
                [&] { return account.credit() == 0 || !is_image_requested(*read_plan_); });
    image_ = ImageState::kUsable;
    shared_.reset();
  }

 private:
  StepPlan bare_plan() const { return narrow(read_plan_->plans().front(), Coverage::kNothing); }

  Account account_of_image() const {
    return image_ == ImageState::kOwnOnly ? Account::local(read_plan_->topology_key(), 0)
                                          : image_account(*read_plan_);
  }

  bool is_worker_at_image() const {
    const Job renewal{JobKind::kRenewImage, read_plan_->schema()->name.value()};
    return is_image_requested(*read_plan_) || job_state(renewal) == JobState::kRunning;
  }

  bool has_layer(const StepPlan& plan, Coverage coverage) {
    if (has_bad_layers_) return false;
    if (!shared_) shared_.emplace(*read_plan_->schema());
    const StepPlan part = narrow(plan, coverage);
    if (shared_->has(part)) return layer_account(*read_plan_, part).credit() >= 0;
    // Where it cannot be shared.
    return coverage == Coverage::kWeights &&
           is_open_here(*read_plan_->narrowed(Coverages(read_plan_->plans().size(), coverage)));
  }

  Builder builder_of(const StepPlan& layer) const {
    const Account account = layer_account(*read_plan_, layer);
    const auto has_parameters = [](const Rules& rules) { return !rules.parameters.empty(); };
    // A graph has few weights without parameters, and on a small one they cost next to nothing.
    const bool is_plain_weight =
        size_.is_small() && !layer.has_filters() &&
        (!layer.can_raise() || std::ranges::none_of(read_plan_->rules(), has_parameters));
    return choose_builder({account.credit(), is_plain_weight || account.is_used_often(),
                           worker_may_build(*read_plan_, layer)},
                          size_);
  }

  // Of the layers that exist, or that are due from `builder`.
  Coverages best_coverage(Builder builder, bool must_be_safe = false) {
    Coverages best;
    for (const StepPlan& plan : read_plan_->plans()) {
      const std::vector<Coverage> layers = layers_of(plan);
      const auto is_at_hand = [&](Coverage coverage) {
        if (has_layer(plan, coverage)) return true;
        const StepPlan layer = narrow(plan, coverage);
        // A small graph reports every error, but a filter may be all that prevents one.
        const bool is_risky =
            layer.can_raise() && (must_be_safe || (size_.is_small() && coverage != Coverage::kAll));
        return builder != Builder::kNobody && !is_risky && builder_of(layer) == builder;
      };
      const auto found = std::ranges::find_if(layers, is_at_hand);
      const Coverage least = plan.has_expressions() ? Coverage::kNothing : Coverage::kAll;
      best.push_back(found != layers.end() ? *found : least);
    }
    return best;
  }

  // Asks the worker for it if it is due.
  Account want_layer(const StepPlan& layer) const {
    const Account account = layer_account(*read_plan_, layer);
    if (builder_of(layer) != Builder::kWorker || !request_layer(*read_plan_, layer))
      account.note_use();
    return account;
  }

  std::shared_ptr<const ReadPlan> base_of(const Coverages& coverage) const {
    return covers_all(coverage) ? read_plan_ : read_plan_->narrowed(coverage);
  }

  std::optional<Opened> open_base(const Coverages& coverage, Freshness freshness) {
    const RowAddresses addresses =
        covers_all(coverage) ? RowAddresses::kUnused : RowAddresses::kNeeded;
    return open_tracked(base_of(coverage), freshness, addresses, lack_);
  }

  // A failure leaves the accounts in debt, and so does a graph that is too large to keep.
  std::optional<Opened> try_to_build(const Coverages& coverage,
                                     const std::vector<Account>& accounts) {
    for (const Account& account : accounts) account.start_build(size_);
    std::optional<Opened> base;
    const auto build = [&] { base = open_base(coverage, Freshness::kAny); };
    if (!pg::attempt_in_spare_time(build)) return std::nullopt;
    if (base && is_open_here(*base_of(coverage))) std::ranges::for_each(accounts, &Account::clear);
    return base;
  }

  std::optional<Opened> open_with_layers(Freshness freshness) {
    const std::vector<StepPlan>& plans = read_plan_->plans();
    if (statement_ == nullptr) {
      const Coverages all(plans.size(), Coverage::kAll);
      return note(read_plan_->is_trackable() ? open_base(all, Freshness::kAny) : std::nullopt);
    }
    const Coverages existing = best_coverage(Builder::kNobody);
    const Coverages due = best_coverage(Builder::kCaller);
    std::vector<Account> accounts;
    for (std::size_t i = 0; i < plans.size(); ++i) {
      if (due[i] != existing[i])
        accounts.push_back(layer_account(*read_plan_, narrow(plans[i], due[i])));
    }
    if (size_.is_small()) {
      std::ranges::for_each(accounts, &Account::clear);
      const std::optional<Opened> base =
          open_base(due, accounts.empty() ? freshness : Freshness::kAny);
      return note(base ? std::optional(add_the_rest(*base, due)) : std::nullopt);
    }
    if (!accounts.empty() && pg::can_attempt()) {
      if (const std::optional<Opened> base = try_to_build(due, accounts))
        return add_the_rest(*base, due);
    }
    if (const std::optional<Opened> base = open_base(existing, freshness))
      return add_the_rest(*base, existing);
    if (lack_ == Lack::kLayer && !std::exchange(has_bad_layers_, true))
      return open_with_layers(freshness);
    return note(std::nullopt);
  }

  std::optional<Opened> note(std::optional<Opened> opened) {
    if (opened) return opened;
    image_ = lack_ == Lack::kTracking   ? ImageState::kUntracked
             : lack_ == Lack::kOwnImage ? ImageState::kOwnOnly
                                        : ImageState::kMissing;
    return std::nullopt;
  }

  // Evaluates on demand what the base has no layers for.
  Opened add_the_rest(Opened base, const Coverages& coverage) const {
    if (covers_all(coverage)) return base;
    PG_PATHS_ASSERT(statement_ != nullptr);
    std::vector<OnDemandTerms> terms;
    for (std::size_t i = 0; i < coverage.size(); ++i) {
      const StepPlan& plan = read_plan_->plans()[i];
      OnDemandTerms& each = terms.emplace_back(OnDemandTerms{coverage[i], {}});
      for (const Coverage layer : layers_of(plan)) {
        if (layer > coverage[i]) each.accounts.push_back(want_layer(narrow(plan, layer)));
      }
    }
    return open_on_demand(read_plan_, std::move(base), std::move(terms), size_, statement_);
  }

  std::shared_ptr<const ReadPlan> read_plan_;
  GraphSize size_;
  EState* statement_;
  std::optional<SharedLayers> shared_;
  ImageState image_ = ImageState::kUsable;
  Lack lack_ = Lack::kTracking;  // of the last try to open
  bool has_bad_layers_ = false;  // too old, gone, or with an error in a changed row
  bool is_led_by_filters_ = false;
};

}  // namespace

std::optional<Opened> reopen_tracked_graph(const std::shared_ptr<const ReadPlan>& read_plan) {
  Lack lack{};
  if (!is_open_here(*read_plan)) return std::nullopt;
  return open_tracked(read_plan, Freshness::kExisting, RowAddresses::kUnused, lack);
}

std::unique_ptr<GraphKeeper> make_tracked_keeper(std::shared_ptr<const ReadPlan> read_plan,
                                                 const GraphSize& size, EState* statement) {
  return std::make_unique<TrackedKeeper>(std::move(read_plan), size, statement);
}

}  // namespace pg_paths::store
