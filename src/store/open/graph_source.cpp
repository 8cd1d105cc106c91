#include "store/open/graph_source.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "pg/row_stream.h"
#include "pg/settings.h"
#include "store/cache/room.h"
#include "store/open/statement_cache.h"
#include "store/open/tracked_keeper.h"
#include "store/open/untracked_keeper.h"
#include "store/tracking/serializable.h"

namespace pg_paths::store {
namespace {

void follow_cache_limit() {
  static std::size_t limit = pg::max_cache_size();
  if (pg::max_cache_size() < std::exchange(limit, pg::max_cache_size())) shrink_cache();
}

bool may_be_tracked(const ReadPlan& read_plan) {
  return read_plan.schema()->name && read_plan.has_plain_rows();
}

bool needs_predicate_locks(const ReadPlan& read_plan) {
  return may_be_tracked(read_plan) &&
         std::ranges::any_of(read_plan.sources().traits.tables, takes_predicate_locks);
}

// Does what choose_source() says. Each step that gives no graph corrects a fact, so there are few.
class GraphOpener {
 public:
  GraphOpener(const GraphRequest& request, std::shared_ptr<const ReadPlan> read_plan,
              FunctionCallInfo call)
      : read_plan_(std::move(read_plan)),

        statement_(pg::statement_of(call)),
        may_probe_(statement_ != nullptr && !request.needs_all_vertices) {
    facts_.size = estimate_size(*read_plan_);
    facts_.uses_cache = request.use_cache;
    facts_.fits_in_memory = facts_.size.fits_in(pg::work_mem_limit());
    facts_.fits_in_cache = facts_.size.fits_in(pg::max_cache_size());
    facts_.has_outgrown_probes = pg::has_started_over();
    if (!request.use_cache) return;
    facts_.takes_predicate_locks = needs_predicate_locks(*read_plan_);
    is_tracked_ = may_be_tracked(*read_plan_);
    keeper_ = is_tracked_ ? make_tracked_keeper(read_plan_, facts_.size, statement_)
                          : make_untracked_keeper(read_plan_, facts_.size, statement_);
  }

  Opened open() {
    for (;;) {
      pg::check_interrupts();
      gather_facts();
      const SourceChoice choice = choose_source(facts_);
      try {
        std::optional<Opened> opened = carry_out(choice);
        if (!opened) continue;
        opened->reason = choice.reason;
        if (choice.source == Source::kImage && opened->origin == Origin::kLoaded) {
          opened->reason = "a weight or filter was evaluated on all rows";
        }
        if (reason_to_wait_ != nullptr && choice.source == Source::kImage) {
          opened->origin = Origin::kLoaded;
          opened->reason = reason_to_wait_;
        }
        return *opened;
      } catch (const MemoryLimitError&) {
        if (!may_probe_ || !probes().is_usable() ||
            std::exchange(facts_.has_run_out_of_memory, true))
          throw;
      }
    }
  }

 private:
  ProbePlan& probes() {
    if (!probes_) probes_ = ProbePlan::get(read_plan_);
    return *probes_;
  }

  void gather_facts() {
    const bool is_large = !facts_.size.is_small();
    facts_.image = ImageState::kUntracked;
    if (keeper_) {
      facts_.indexes_skip_filtered_rows =
          is_tracked_ && may_probe_ && is_large && probes().is_led_by_filters();
      keeper_->describe(facts_);
    }
    if (is_tracked_ && facts_.image == ImageState::kUntracked) {
      is_tracked_ = false;
      keeper_ = make_untracked_keeper(read_plan_, facts_.size, statement_);
      keeper_->describe(facts_);
    }
    // Finding out may take the planner, so only where it matters.
    const bool has_use_for_probes = facts_.image != ImageState::kUsable ||
                                    facts_.has_run_out_of_memory || facts_.takes_predicate_locks ||
                                    facts_.indexes_skip_filtered_rows;
    if (!may_probe_ || !has_use_for_probes) return;
    const bool may_load_part = keeper_ && !is_tracked_ && is_large && facts_.fits_in_memory;
    facts_.can_probe = may_load_part ? reads_little(probes(), facts_.size) : probes().is_usable();
    facts_.expects_large_search = probes().forecast().expects_large_search();
  }

  std::optional<Opened> carry_out(const SourceChoice& choice) {
    PG_PATHS_ASSERT(keeper_ || choice.source == Source::kProbes || choice.source == Source::kLoad);
    switch (choice.source) {
      case Source::kImage:
        return keeper_->open();
      case Source::kProbes:
        return probe(choice);
      case Source::kWorker:
        facts_.has_tried_to_build = true;
        if (keeper_->await_worker()) reason_to_wait_ = choice.reason;
        return std::nullopt;
      case Source::kTrialLoad:
        facts_.has_tried_to_build = true;
        return keeper_->load(true);
      case Source::kLoad:
        if (keeper_) return keeper_->load(false);
        return Opened{load_graph(*read_plan_, read_plan_->plans(), false).open(*read_plan_),
                      Origin::kLoaded};
    }
    return std::nullopt;
  }

  Opened probe(const SourceChoice& choice) {
    if (choice.asks_worker) keeper_->ask_worker();
    ProbeTerms terms{choice.price, choice.patience, {}, {}};
    if (keeper_) keeper_->prepare_probes(terms);
    std::shared_ptr<OpenGraph> graph = make_probed_graph(probes_, std::move(terms), statement_);
    const Origin origin = graph->scan_count() > 0 ? Origin::kLoaded : Origin::kIndexProbes;
    return {.graph = std::move(graph), .origin = origin, .may_lack_vertices = true};
  }

  std::shared_ptr<const ReadPlan> read_plan_;

  EState* statement_;
  bool may_probe_;
  bool is_tracked_ = false;
  const char* reason_to_wait_ = nullptr;  // if it has waited for the worker
  SourceFacts facts_;
  std::unique_ptr<GraphKeeper> keeper_;  // null without the cache
  std::shared_ptr<ProbePlan> probes_;
};

// There is nothing to choose for a graph that this connection has open.
std::optional<Opened> reopen(const std::shared_ptr<const ReadPlan>& read_plan) {
  if (needs_predicate_locks(*read_plan)) return std::nullopt;
  std::optional<Opened> opened =
      may_be_tracked(*read_plan) ? reopen_tracked_graph(read_plan) : std::nullopt;
  return opened ? opened : reopen_untracked_graph(*read_plan);
}

}  // namespace

Opened open_graph(const GraphRequest& request, FunctionCallInfo call) {
  const std::shared_ptr<const ReadPlan> read_plan = ReadPlan::get(request);
  if (!request.use_cache) return GraphOpener(request, read_plan, call).open();
  EState* const statement = pg::statement_of(call);
  const std::optional<Opened> kept = find_statement_graph(statement, *read_plan);
  if (kept && !(kept->may_lack_vertices && request.needs_all_vertices)) return *kept;
  follow_cache_limit();
  std::optional<Opened> opened = reopen(read_plan);
  if (!opened) opened = GraphOpener(request, read_plan, call).open();
  // Probes would pile up over the calls of a statement, which work towards a load instead.
  if (opened->origin != Origin::kIndexProbes) keep_for_statement(statement, read_plan, *opened);
  return *opened;
}

}  // namespace pg_paths::store
