#include "store/indexing/open_index.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "pg/attempt.h"
#include "pg/guard.h"
#include "pg/settings.h"
#include "pg/worker_settings.h"
#include "store/cache/ageing.h"
#include "store/cache/build_request.h"
#include "store/cache/job_queue.h"
#include "store/indexing/order_file.h"
#include "store/indexing/stored_index.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

using namespace std::chrono_literals;
using search::StepTable;

constexpr double kNoPrice = std::numeric_limits<double>::infinity();

}  // namespace

struct OpenIndex::State {
  State(std::shared_ptr<const CacheFile> mapped, const Sections& sections, ImageGraph& graph)
      : file(std::move(mapped)),
        bytes(sections.total_bytes()),
        metric(sections),
        updates(metric, graph.graph(0), context, graph.touched()),
        touches_seen(graph.touched().size()) {}

  bool deserves_refresh() const {
    return is_refresh_due(size_of(file->label()), updates.size(),
                          kWorkOfAVisit * static_cast<double>(extra_work));
  }

  // After a refresh the worker rests, unless that costs searches more than it saves.
  bool must_let_worker_rest() const {
    const CacheLabel::Facts& facts = file->label().facts;
    if (facts.base_built_at == 0 || !updates.is_usable() ||
        is_refresh_urgent(size_of(file->label()),
                          kWorkOfAVisit * static_cast<double>(extra_work))) {
      return false;
    }
    const std::chrono::milliseconds busy(
        TimestampDifferenceMilliseconds(facts.built_at, facts.finished_at));
    return !TimestampDifferenceExceeds(facts.finished_at, GetCurrentTimestamp(),
                                       static_cast<int>(rest_after_refresh(busy).count()));
  }

  std::shared_ptr<const CacheFile> file;  // null if the metric is private
  std::size_t bytes;
  Context context{MemoryBudget::kUnlimited, pg::check_interrupts};
  search::Metric metric;
  search::Updates updates;
  std::size_t touches_seen;
  std::uint64_t extra_work = 0;
  search::PathIndex unfiltered{updates, false, extra_work};
  search::PathIndex filtered{updates, true, extra_work};
};

OpenIndex::OpenIndex(std::shared_ptr<const ReadPlan> read_plan, const Assembly& assembly,
                     ImageGraph& graph)
    : read_plan_(std::move(read_plan)),
      image_(assembly.image),
      spared_(assembly.paths()),
      graph_(graph) {
  const StepPlan& plan = read_plan_->plans().front();
  const Schema& schema = *read_plan_->schema();
  key_ = index_key(*image_, schema, plan, assembly.met_null.front());
  if (plan.has_filters() && weights_bound_filtered_costs(plan)) {
    for (const bool met_null : {false, true})
      unfiltered_keys_.push_back(index_key(*image_, schema, plan.weights_only(), met_null));
  }
  constexpr std::array kWalks{"forwards", "backwards", "both ways", "not at all"};
  rules_ = plan.describe();
  rules_ += (rules_.empty() ? "walked " : "; walked ") +
            std::string(kWalks.at(static_cast<std::size_t>(plan.walk)));
}

void OpenIndex::follow(const Moment& moment) {
  commits_end_ = moment.commits.end;
  shows_own_writes_ = moment.has_own_writes();
}

std::shared_ptr<const search::PathIndex> OpenIndex::current(graph::Graph& searched) {
  graph::Graph& graph = graph_.graph(0);
  is_searched_ = (&searched == &graph || searched.unfiltered() == &graph) &&
                 searched.cost_range() != graph::CostRange::kSomeNegative &&
                 !graph_.view(0).may_refuse_costs();
  if (is_searched_) {
    follow_files();
    follow_changes();
  }
  keep_up();
  if (!is_searched_ || !state_ || !state_->updates.is_usable()) return nullptr;
  return {state_, &searched == &graph && has_own_index() ? &state_->unfiltered : &state_->filtered};
}

void OpenIndex::note_search(std::uint64_t visited) noexcept {
  if (is_searched_ && !has_own_index())
    unaided_work_ += kWorkOfAVisit * static_cast<double>(visited);
}

bool OpenIndex::has_own_index() const {
  return state_ && (!state_->file || state_->file->label().key == key_);
}

bool OpenIndex::open_file(const std::string& key) {
  const auto file = CacheFile::open(cache_path(image_->label.graph, CacheKind::kIndex, key));
  if (!file || file->label().key != key) return false;
  state_ = std::make_shared<State>(file, file->sections(), graph_);
  return true;
}

void OpenIndex::follow_files() {
  if (state_ && state_->file && !state_->file->is_current()) {
    state_ = nullptr;
    unaided_work_ = 0;
    next_look_ = {};
  }
  if (!image_->file) return;
  if (!has_own_index() && !open_file(key_)) {
    for (std::size_t i = 0; !state_ && i < unfiltered_keys_.size(); ++i)
      open_file(unfiltered_keys_[i]);
  }
  if (state_ && state_->file) state_->file->mark_used();
}

void OpenIndex::follow_changes() {
  const std::span<const graph::VertexId> touched = graph_.touched();
  if (!state_ || state_->touches_seen == touched.size()) return;
  // It is put back only if nothing goes wrong.
  std::shared_ptr<State> state = std::move(state_);
  state->updates.compare(touched.subspan(std::exchange(state->touches_seen, touched.size())));
  state_ = std::move(state);
}

// Asking is spaced out, so that it takes a small share of the time even where no worker comes.
void OpenIndex::keep_up() {
  const bool is_own = is_searched_ && has_own_index();
  if (is_own &&
      (!state_->file || !(state_->deserves_refresh() || state_->updates.needs_more_vertices())))
    return;
  if (!image_->file || pg::max_workers() == 0) return;
  const Clock::time_point start = Clock::now();
  if (start < next_look_ && (is_own || unaided_work_ < price_)) return;
  is_own ? ask_for_refresh() : ask_for_missing();
  const Clock::time_point end = Clock::now();
  next_look_ = end + 10 * (end - start) + (is_own || unaided_work_ >= price_ / 2 ? 20ms : 1s);
}

void OpenIndex::ask_for_missing() {
  price_ = kNoPrice;
  const IndexCensus census = take_index_census(image_->label);
  if (census.defined == 0) unaided_work_ = 0;
  const auto is_asked_for = [this](const IndexDefinition& index) { return ask_for_defined(index); };
  if (census.defined == 0 || std::ranges::count_if(census.missing, is_asked_for) > 0) return;
  const double price = price_of_automatic_index(size_of(image_->label), census.automatic);
  if (unaided_work_ < price) price_ = price;
  if (unaided_work_ >= price) hand_over_all_steps(describe_automatic_index(rules_));
}

// What is wrong with a definition is no concern of this search. warm_graph() tells of it.
bool OpenIndex::ask_for_defined(const IndexDefinition& index) {
  std::shared_ptr<const ReadPlan> stored;
  if (pg::can_attempt()) {
    pg::attempt([&] { stored = analyse_stored_index(read_plan_->shared_sources(), index); });
  }
  if (stored && is_built_in(stored->plans().front())) {
    return request_index(*stored, stored->plans().front(), describe_index(index));
  }
  return is_plan_of(*read_plan_, index) && hand_over_all_steps(describe_index(index));
}

bool OpenIndex::hand_over_all_steps(const std::string& description) {
  if (!is_searched_ || shows_own_writes_) return false;
  const CacheLabel label = new_label(description);
  if (is_being_replaced(label)) return true;
  unaided_work_ = 0;
  try {
    Context context = pg::make_context();
    return hand_over_steps(label, read_all_steps(context), nullptr, spared_);
  } catch (const MemoryLimitError&) {
    // The search needs no index.
    return false;
  }
}

void OpenIndex::ask_for_refresh() {
  const CacheLabel& indexed = state_->file->label();
  if (!state_->metric.traits().is_usable || shows_own_writes_ || commits_end_ < indexed.commits.end)
    return;
  if (state_->updates.needs_more_vertices() && !is_being_replaced(indexed)) {
    request_job({JobKind::kRenewImage, indexed.graph, kForNewVertices});
  }
  if (!state_->deserves_refresh() || state_->must_let_worker_rest() ||
      !may_hand_over_steps(indexed))
    return;
  CacheLabel label = new_label(indexed.description);
  label.facts.builder = indexed.facts.builder;
  Context context(MemoryBudget::kUnlimited, pg::check_interrupts);
  const Sections changes =
      StepTable::read(graph_.graph(0), state_->metric.vertex_count(), state_->updates.compared(),
                      StepTable::Scope::kUnsettled, context);
  hand_over_steps(label, changes, state_->file.get(), spared_);
}

CacheLabel OpenIndex::new_label(const std::string& description) const {
  CommitSet commits;
  commits.end = commits_end_;
  return label_on(*image_, CacheKind::kIndex, *read_plan_, read_plan_->plans().front(), key_,
                  description, commits);
}

Sections OpenIndex::read_all_steps(Context& context) const {
  graph::Bitmap unsettled(context.memory());
  for (const graph::VertexId vertex : graph_.touched()) unsettled.set(index(vertex));
  return StepTable::read(graph_.graph(0), image_->label.facts.vertices, unsettled,
                         StepTable::Scope::kAll, context);
}

bool OpenIndex::build(const std::string& description, OrderKeeping keeping) {
  follow_files();
  if (has_own_index() && state_->metric.traits().is_usable) {
    if (!state_->file) return false;
    const auto is_its_definition = [&](const IndexDefinition& index) {
      return describe_index(index) == state_->file->label().description;
    };
    if (state_->file->label().description == description ||
        std::ranges::any_of(index_definitions(image_->label.graph), is_its_definition)) {
      if (keeping == OrderKeeping::kInTable) store_order_file(image_->label.graph);
      return true;
    }
  }
  Context context = pg::make_context();
  graph_.refuse_bad_costs(0, read_plan_->plans().front());
  const BuiltIndex built =
      build_index_file(new_label(description), StepTable(read_all_steps(context)),
                       &graph_.directory(), image_->file && !shows_own_writes_, spared_, keeping);
  state_ = std::make_shared<State>(built.file, built.file ? built.file->sections() : built.metric,
                                   graph_);
  return built.file != nullptr;
}

void OpenIndex::give_up(const std::string& description) {
  if (image_->file) publish_unusable_index(new_label(description));
}

std::optional<std::string> OpenIndex::description() const {
  if (!state_ || !state_->file) return std::nullopt;
  return state_->file->label().description;
}

bool OpenIndex::is_disposable() const {
  return state_ && (!state_->file || !state_->file->is_current());
}

std::size_t OpenIndex::private_bytes() const {
  return state_ && !state_->file ? state_->bytes : 0;
}

}  // namespace pg_paths::store
