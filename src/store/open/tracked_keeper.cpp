#include "store/open/tracked_keeper.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/assertion.h"
#include "pg/attempt.h"
#include "store/cache/build_claim.h"
#include "store/cache/build_request.h"
#include "store/cache/job_queue.h"
#include "store/open/layer_choice.h"
#include "store/open/on_demand_graph.h"
#include "store/open/tracked_graph.h"

namespace pg_paths::store {
namespace {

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

class TrackedKeeper final : public GraphKeeper {
 public:
  TrackedKeeper(std::shared_ptr<const ReadPlan> read_plan, const GraphSize& size, EState* statement)
      : read_plan_(std::move(read_plan)), size_(size), statement_(statement) {}

  void describe(SourceFacts& facts) override {
    facts.image = image_;
    is_led_by_filters_ = facts.indexes_skip_filtered_rows =
        facts.indexes_skip_filtered_rows && !covers_all(layers_.with_due(layers_.existing()));
    if (image_ == ImageState::kUsable || image_ == ImageState::kUntracked) return;
    facts.credit = account_of_image().credit();
    facts.worker_may_build = worker_may_build(*read_plan_, bare_plan());
    facts.worker_is_building = image_ == ImageState::kMissing && is_worker_at_image();
  }

  std::optional<Opened> open() override {
    if (statement_ == nullptr) {
      const Coverages all(read_plan_->plans().size(), Coverage::kAll);
      return read_plan_->is_trackable() ? open_base(all, Freshness::kAny)
                                        : note_lack(Lack::kTracking);
    }
    std::optional<Opened> opened = open_with_layers();
    // Once more, without the layers that have just proved useless.
    return opened || image_ != ImageState::kUsable ? opened : open_with_layers();
  }

  std::optional<Opened> load(bool is_trial) override {
    const Account account = account_of_image();
    // With the layers that come from the same scan, and cannot fail it.
    const Coverages coverage = layers_.with_due(layers_.existing(), true);
    const std::optional<Opened> base = is_trial ? try_to_build(coverage, {account}, Freshness::kAny)
                                                : open_base(coverage, Freshness::kAny);
    if (!base) return std::nullopt;
    // After a failure, loads work off the debt as probes do.
    account.add(std::clamp(-account.credit(), 0.0, size_.rows));
    forget_lacks();
    std::optional<Opened> opened;
    if (is_open_here(*base_of(coverage)) && layers_.with_due(layers_.existing()) > coverage)
      opened = open();
    std::ranges::for_each(layers_.accounts_of(coverage, {}), &Account::clear);
    if (!opened) return add_the_rest(*base, coverage);
    opened->origin = base->origin;
    return opened;
  }

  void prepare_probes(ProbeTerms& terms) override {
    if (image_ != ImageState::kUsable) terms.accounts.push_back(account_of_image());
    if (!is_led_by_filters_) return;
    for (const StepPlan& plan : read_plan_->plans()) {
      for (const Account& account : layers_.want_more(plan, Coverage::kWeights)) {
        terms.accounts.push_back(account);
      }
    }
  }

  bool ask_worker() override {
    // A weight that is a mere column comes at little more than the image.
    const StepPlan weights = read_plan_->plans().front().weights_only();
    return request_image(*read_plan_,
                         weights.can_raise() || !is_built_in(weights) ? bare_plan() : weights);
  }

  bool await_worker() override {
    if (!is_worker_at_image() && !ask_worker()) return false;
    // The debt is cleared as soon as the files are there, which may be well before the job ends.
    const Account account = account_of_image();
    const bool is_requested = is_image_requested(*read_plan_);
    await_build(size_.rows,
                [&] { return (is_requested && account.credit() >= 0) || !is_worker_at_image(); });
    forget_lacks();
    return true;
  }

 private:
  void forget_lacks() {
    image_ = ImageState::kUsable;
    layers_.look_again();
  }

  StepPlan bare_plan() const { return narrow(read_plan_->plans().front(), Coverage::kNothing); }

  Account account_of_image() const {
    if (image_ != ImageState::kOwnOnly) return image_account(*read_plan_);
    // One that is private for the sake of its keys outlasts the transaction.
    return Account::local(read_plan_->topology_key(),
                          read_plan_->sources().traits.is_built_in ? transaction_count() : 0);
  }

  bool is_worker_at_image() const {
    const auto is_renewal = [this](const Job& job) {
      return job.kind == JobKind::kRenewImage && job.graph == read_plan_->schema()->name;
    };
    return is_image_requested(*read_plan_) || std::ranges::any_of(running_jobs(), is_renewal);
  }

  std::shared_ptr<const ReadPlan> base_of(const Coverages& coverage) const {
    return covers_all(coverage) ? read_plan_ : read_plan_->narrowed(coverage);
  }

  std::optional<Opened> open_base(const Coverages& coverage, Freshness freshness) {
    const RowAddresses addresses =
        covers_all(coverage) ? RowAddresses::kUnused : RowAddresses::kNeeded;
    Lack lack{};
    std::optional<Opened> base = open_tracked(base_of(coverage), freshness, addresses, lack);
    return base ? base : note_lack(lack);
  }

  std::optional<Opened> note_lack(Lack lack) {
    if (lack == Lack::kLayer && layers_.trusts_files()) {
      layers_.distrust_files();
      return std::nullopt;
    }
    image_ = lack == Lack::kTracking   ? ImageState::kUntracked
             : lack == Lack::kOwnImage ? ImageState::kOwnOnly
                                       : ImageState::kMissing;
    return std::nullopt;
  }

  // A failure leaves the accounts in debt, and so does a graph that is too large to keep.
  std::optional<Opened> try_to_build(const Coverages& coverage,
                                     const std::vector<Account>& accounts, Freshness freshness) {
    if (!pg::can_attempt()) return std::nullopt;
    for (const Account& account : accounts) account.start_build(size_);
    std::optional<Opened> base;
    if (!pg::attempt_in_spare_time([&] { base = open_base(coverage, freshness); }))
      return std::nullopt;
    if (base && !is_open_here(*base_of(coverage))) return base;
    for (const Account& account : accounts) {
      account.clear();
      // Nothing was tried, so it is still due.
      if (!base) account.add(size_.price());
    }
    return base;
  }

  std::optional<Opened> build_layers(const Coverages& due, const Coverages& existing) {
    // A layer that cannot follow the changes needs a new image.
    const Freshness freshness = layers_.trusts_files() ? Freshness::kOldImage : Freshness::kAny;
    const std::vector<Account> accounts = layers_.accounts_of(due, existing);
    if (!size_.is_small()) return try_to_build(due, accounts, freshness);
    std::optional<Opened> base = open_base(due, freshness);
    if (base) std::ranges::for_each(accounts, &Account::clear);
    return base;
  }

  std::optional<Opened> open_with_layers() {
    const Coverages existing = layers_.existing();
    if (const Coverages due = layers_.with_due(existing); due != existing) {
      const bool trusted_files = layers_.trusts_files();
      if (const auto base = build_layers(due, existing)) return add_the_rest(*base, due);
      if (image_ != ImageState::kUsable || layers_.trusts_files() != trusted_files)
        return std::nullopt;
    }
    const std::optional<Opened> base = open_base(existing, Freshness::kExisting);
    return base ? std::optional(add_the_rest(*base, existing)) : std::nullopt;
  }

  // Evaluates on demand what the base has no layers for.
  Opened add_the_rest(Opened base, const Coverages& coverage) const {
    if (covers_all(coverage)) return base;
    PG_PATHS_ASSERT(statement_ != nullptr);
    std::vector<OnDemandTerms> terms;
    terms.reserve(coverage.size());
    for (std::size_t i = 0; i < coverage.size(); ++i) {
      terms.push_back({coverage[i], layers_.want_more(read_plan_->plans()[i], coverage[i])});
    }
    return open_on_demand(read_plan_, std::move(base), std::move(terms), size_, statement_);
  }

  std::shared_ptr<const ReadPlan> read_plan_;
  GraphSize size_;
  EState* statement_;
  LayerChoice layers_{*read_plan_, size_};
  ImageState image_ = ImageState::kUsable;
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
