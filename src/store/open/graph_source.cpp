#include "store/open/graph_source.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "pg/settings.h"
#include "store/cache/room.h"
#include "store/open/on_demand_graph.h"
#include "store/open/probed_graph.h"
#include "store/open/shared_source.h"
#include "store/open/statement_cache.h"
#include "store/open/untracked_graph.h"
#include "store/tracking/serializable.h"

extern "C" {
#include "access/xact.h"
#include "common/hashfn.h"
#include "miscadmin.h"
}

namespace pg_paths::store {
namespace {

using Stamp = UntrackedGraph::Stamp;

constexpr double kNever = std::numeric_limits<double>::infinity();

// With integer keys and one weight. Other graphs are found out when they are loaded.
constexpr double kBytesPerRow = 48;

void follow_cache_limit() {
  static std::size_t limit = pg::max_cache_size();
  if (pg::max_cache_size() < std::exchange(limit, pg::max_cache_size())) make_room(0);
}

// A graph that only this connection would hold, and what has been spent for lack of it.
struct PrivateGraph {
  PrivateGraph(std::shared_ptr<const ReadPlan> wanted, const EState* statement)
      : read_plan(std::move(wanted)),
        stamp(Stamp::now(*read_plan)),
        account(read_plan->key(),
                hash_combine64(MyProcPid, stamp ? stamp->hash() : statement_id(statement))) {}

  static std::uint64_t statement_id(const EState* statement) {
    return hash_combine64(GetCurrentStatementStartTimestamp(), PointerGetDatum(statement));
  }

  // With `addresses`, other expressions can be evaluated on it.
  std::optional<Opened> find(bool addresses = false) const {
    const UntrackedGraph* kept = find_cached_graph<UntrackedGraph>(*read_plan);
    if (kept == nullptr || (addresses && !kept->has_addresses())) return std::nullopt;
    return Opened{kept->graph(), Origin::kPrivateCache};
  }

  void keep(std::shared_ptr<ImageGraph> graph, std::size_t bytes, bool addresses = false) const {
    if (!stamp) return;
    put_cached_graph(
        std::make_unique<UntrackedGraph>(read_plan, *stamp, std::move(graph), bytes, addresses));
  }

  Opened load(bool addresses = false) const {
    drop_obsolete_graphs();
    LoadedGraph loaded = load_graph(*read_plan, read_plan->plans(), addresses);
    const std::size_t bytes = loaded.bytes();
    std::shared_ptr<ImageGraph> graph = std::move(loaded).open(*read_plan);
    keep(graph, bytes, addresses);
    return {std::move(graph), Origin::kLoaded};
  }

  std::shared_ptr<const ReadPlan> read_plan;
  std::optional<Stamp> stamp;
  RentAccount account;
};

class SourceChoice {
 public:
  SourceChoice(const GraphRequest& request, EState* statement)
      : read_plan_(ReadPlan::get(request)),
        statement_(statement),
        may_probe_(statement != nullptr && !request.needs_all_vertices) {}

  Opened open_uncached() {
    if (can_probe()) return probe({patient_price(), {}, {}});
    return {load_graph(*read_plan_, read_plan_->plans(), false).open(*read_plan_), Origin::kLoaded};
  }

  Opened open_cached() {
    if (std::optional<Opened> kept = find_statement_graph(statement_, *read_plan_)) return *kept;
    follow_cache_limit();
    try {
      const bool is_named = read_plan_->schema()->name && read_plan_->has_plain_rows();
      std::optional<Opened> opened = is_named ? open_named() : std::nullopt;
      if (!opened) opened = open_unnamed();
      // Probes would pile up over the calls of a statement, which pay towards a load instead.
      if (opened->origin != Origin::kIndexProbes)
        keep_for_statement(statement_, read_plan_, *opened);
      return *opened;
    } catch (const MemoryLimitError&) {
      if (!can_probe()) throw;
      return probe({kNever, {}, {}});
    }
  }

 private:
  double rows() {
    if (!rows_) rows_ = estimate_rows(*read_plan_);
    return *rows_;
  }
  double price() { return price_of_scan(rows()); }
  // For those who want probes for their own sake, even where a scan would be quick.
  double patient_price() {
    constexpr double kLeastPrice = 100000;
    return fits_in_memory() ? price_of_scan(std::max(rows(), kLeastPrice)) : kNever;
  }
  bool fits_in(std::size_t limit) { return rows() * kBytesPerRow <= static_cast<double>(limit); }
  bool fits_in_memory() { return fits_in(pg::work_mem_limit()); }
  bool fits_in_cache() { return fits_in(pg::max_cache_size()); }

  ProbePlan& probes() {
    if (!probes_) probes_ = ProbePlan::get(read_plan_);
    return *probes_;
  }
  bool can_probe() { return may_probe_ && probes().is_usable(); }

  Opened probe(ProbeTerms terms) {
    probes();
    std::shared_ptr<OpenGraph> graph = make_probed_graph(probes_, std::move(terms), statement_);
    const Origin origin = graph->scan_count() > 0 ? Origin::kLoaded : Origin::kIndexProbes;
    return {std::move(graph), origin};
  }

  std::optional<Opened> open_named() {
    if (std::optional<Opened> probed = probe_for_serializable()) return probed;
    if (has_shared_graph(*read_plan_)) return open_shared(read_plan_, {}, statement_);
    if (!fits_in_cache() && can_probe()) return probe({kNever, {}, {}});

    // An immutable sub-select can have no layer, but a private graph lasts until the next write.
    std::vector<RentAccount> accounts;
    if (read_plan_->is_repeatable() && !read_plan_->is_trackable()) {
      const PrivateGraph whole(read_plan_, statement_);
      if (std::optional<Opened> kept = whole.find()) return kept;
      if (whole.account.paid() >= price()) return whole.load();
      accounts.push_back(whole.account);
    }
    // An index on (tenant, source) skips what the image would have to test edge by edge.
    if (may_probe_ && !is_small_graph(rows()) && probes().is_led_by_filters() &&
        !needs_no_rows(*read_plan_, rows())) {
      for (const RentAccount& account : layer_accounts(*read_plan_)) {
        account.note_use();
        accounts.push_back(account);
      }
      return probe({price(), std::move(accounts), {}});
    }
    return open_shared(read_plan_, accounts, statement_);
  }

  // The cache stands for reading every row, and so conflicts with every writer. Probes lock only
  // what they read. After a search that outgrew them, the next few use the cache.
  std::optional<Opened> probe_for_serializable() {
    constexpr double kCachedCalls = 16;
    const std::vector<Oid>& tables = read_plan_->sources().traits.tables;
    if (std::none_of(tables.begin(), tables.end(), takes_predicate_locks) || !can_probe())
      return {};
    const RentAccount outgrown("serializable " + read_plan_->key());
    const double scan = price_of_scan(rows());
    if (outgrown.paid() > 0) {
      outgrown.pay(-scan / kCachedCalls);
      return std::nullopt;
    }
    return probe({patient_price(), {}, [=](auto&&...) { outgrown.pay(scan); }});
  }

  Opened open_unnamed() {
    const PrivateGraph whole(read_plan_, statement_);
    if (std::optional<Opened> kept = whole.find()) return *kept;
    if (!fits_in_cache() && can_probe()) return probe({kNever, {}, {}});
    if (is_small_graph(rows()) || whole.account.paid() >= price()) return whole.load();

    std::vector<RentAccount> accounts{whole.account};
    const std::vector<Coverage> coverage = reusable_coverage();
    if (!coverage.empty()) {
      const PrivateGraph base(read_plan_->narrowed(coverage), statement_);
      std::optional<Opened> opened = base.find(true);
      if (!opened && base.stamp && base.account.paid() >= price()) opened = base.load(true);
      if (opened) {
        std::vector<OnDemandTerms> terms;
        terms.reserve(coverage.size());
        for (const Coverage each : coverage) terms.push_back({each, accounts});
        return open_on_demand(read_plan_, std::move(*opened), std::move(terms), rows(), statement_);
      }
      accounts.push_back(base.account);
    }
    if (may_probe_ && reads_little(probes(), price())) {
      const auto keep = [whole](std::shared_ptr<ImageGraph> graph, std::size_t bytes) {
        whole.keep(std::move(graph), bytes);
      };
      return probe({fits_in_memory() ? price() : kNever, std::move(accounts), keep});
    }
    for (const RentAccount& account : accounts) account.pay(price());
    return whole.load();
  }

  // What requests with other filters have in common with this one. Empty if that is all of it, or
  // if rows cannot be fetched again.
  std::vector<Coverage> reusable_coverage() const {
    if (statement_ == nullptr || !read_plan_->has_plain_rows()) return {};
    std::vector<Coverage> coverage;
    for (const StepPlan& plan : read_plan_->plans()) {
      const bool has_lasting_weights = is_row_by_row(plan.weights_only());
      if (!plan.has_filters() && has_lasting_weights) {
        coverage.push_back(Coverage::kAll);
      } else {
        const bool keeps_weights = plan.has_weights() && has_lasting_weights &&
                                   !plan.has_weight_that_can_raise() &&
                                   weights_bound_filtered_costs(plan);
        coverage.push_back(keeps_weights ? Coverage::kWeights : Coverage::kNothing);
      }
    }
    const auto is_all = [](Coverage each) { return each == Coverage::kAll; };
    return std::all_of(coverage.begin(), coverage.end(), is_all) ? std::vector<Coverage>()
                                                                 : coverage;
  }

  std::shared_ptr<const ReadPlan> read_plan_;
  EState* statement_;
  bool may_probe_;
  std::optional<double> rows_;
  std::shared_ptr<ProbePlan> probes_;
};

}  // namespace

Opened open_graph(const GraphRequest& request, FunctionCallInfo call) {
  SourceChoice choice(request, pg::statement_of(call));
  return request.use_cache ? choice.open_cached() : choice.open_uncached();
}

}  // namespace pg_paths::store
