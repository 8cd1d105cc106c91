#include "store/open/on_demand_graph.h"

#include <algorithm>
#include <deque>
#include <limits>
#include <stdexcept>
#include <utility>

#include "graph/on_demand_view.h"
#include "pg/attempt.h"
#include "pg/memory_context.h"
#include "pg/settings.h"
#include "store/image/image_graph.h"
#include "store/image/step_scan.h"
#include "store/image/vertex_rows.h"
#include "store/model/forwarding_graph.h"
#include "store/read/pushdown.h"

namespace pg_paths::store {
namespace {

using graph::VertexId;

// For the planner's choice between hashing a sub-select and running it for each row.
constexpr double kRowsOfASearch = 200;

// Evaluates what the base graph lacks of one plan, on rows that it fetches by their addresses.
class RowEvaluator final : public graph::StepEvaluator {
 public:
  RowEvaluator(const ReadPlan& read_plan, std::size_t plan, ImageGraph& base, OnDemandTerms terms,
               const GraphSize& size, pg::Resources& resources, Context& context)
      : whole_(read_plan.plans()[plan]),
        plan_(terms.coverage == Coverage::kWeights ? whole_.filters_only() : whole_),
        base_(base),
        accounts_(std::move(terms.accounts)),
        size_(size),
        price_(size.price()),
        context_(context),
        task_{read_plan, {&plan_, 1}, resources, kRowsOfASearch},
        vertex_rows_(task_, context.memory(), &base.directory()),
        row_memory_(pg::call([&] {
          return AllocSetContextCreate(resources.memory(), "pg_paths row", ALLOCSET_DEFAULT_SIZES);
        })),
        view_(base.view(plan), parts(), *this, context) {
    for (const SourcePlan& source : read_plan.sources().vertices) {
      const VertexReader& reader = vertex_readers_.emplace_back(task_, source.table());
      vertex_tables_.emplace_back(source, reader.columns(), resources).keep_in_use();
    }
    for (const SourcePlan& source : read_plan.sources().edges) {
      const EdgeReader& reader = edge_readers_.emplace_back(task_, source.table(), false);
      edge_tables_.emplace_back(source, reader.columns(), resources).keep_in_use();
    }
  }
  RowEvaluator(const RowEvaluator&) = delete;
  RowEvaluator& operator=(const RowEvaluator&) = delete;

  ~RowEvaluator() {
    for (const Account& account : accounts_) account.add(work_);
  }

  graph::OnDemandView& view() { return view_; }
  bool has_scanned() const { return !view_.evaluates_per_row(); }

  bool passes(VertexId vertex) override {
    const std::optional<std::size_t> table = base_.directory().vertex_table(vertex);
    if (!table || plan_.vertex_filters[*table] == nullptr) return true;
    const pg::MemoryContextScope scope(fresh_row_memory());
    return vertex_readers_[*table].passes(
        fetch(vertex_tables_[*table], base_.directory().address(vertex)), 0);
  }

  std::optional<double> cost(graph::Step step, graph::EdgeEnds ends) override {
    const graph::RowAddress address = base_.directory().address(edge_of(step));
    const std::size_t table = address.page.table;
    if (!plan_.covers(table)) return 1.0;
    const pg::MemoryContextScope scope(fresh_row_memory());
    const EndRows end_rows = vertex_rows_.of(ends);
    return edge_readers_[table].cost(fetch(edge_tables_[table], address), 0, end_rows,
                                     is_reversed(step));
  }

  void expect(graph::EdgeId soon, graph::EdgeId later) override {
    base_.directory().stored_edge_rows().prefetch(index(later));
    const graph::RowAddress address = base_.directory().address(soon);
    edge_tables_[address.page.table].expect(address);
  }

  bool should_evaluate_all() override {
    if (!has_asked_planner_ && work_ >= kWorkWorthPlanning) ask_planner();
    return is_time_to_scan(work_, price_);
  }

  bool evaluate_all(graph::EvaluatedGraph& all, bool is_needed) override {
    const pg::MemoryContextScope scope(fresh_row_memory());
    const auto scan_tables = [&] {
      StepScan scan(task_.read_plan, plan_, base_.directory(), context_, {});
      scan.read_vertices(all.closed_vertices());
      for (std::size_t table = 0; table < plan_.tables.size(); ++table) {
        const RowQuery* query = table < shortcuts_.size() ? shortcuts_[table].get() : nullptr;
        scan.read_edges(table, all, query);
      }
    };
    work_ += std::min(price_, size_.price());
    if (is_needed || !plan_.can_raise()) {
      scan_tables();
      return true;
    }
    // The row that fails may be one that the search never meets.
    if (pg::can_attempt() && pg::attempt(scan_tables)) return true;
    price_ = std::numeric_limits<double>::infinity();
    has_asked_planner_ = true;
    return false;
  }

  void refuse(const graph::NegativeOrNanCost& flagged) override {
    base_.refuse_cost(flagged, whole_);
  }

 private:
  graph::OnDemandParts parts() const {
    const bool are_alike =
        std::all_of(plan_.tables.begin(), plan_.tables.end(),
                    [](const TablePlan& ways) { return ways.forward == ways.reverse; });
    return {plan_.costs_per_edge(), plan_.has_vertex_filters(), are_alike, plan_.allow_negative,
            is_row_by_row(plan_)};
  }

  MemoryContext fresh_row_memory() {
    if (!row_memory_->isReset) MemoryContextReset(row_memory_);
    return row_memory_;
  }

  const TableRow& fetch(StoredRows& rows, const graph::RowAddress& address) {
    work_ += kWorkOfAFetch;
    const TableRow* row = rows.fetch(address);
    if (row == nullptr) throw std::logic_error("a row of the graph is not at its address");
    return *row;
  }

  // An index may find the few rows that pass a filter much sooner than a scan would.
  void ask_planner() {
    has_asked_planner_ = true;
    double price = 0;
    for (const EdgeReader& reader : edge_readers_) {
      const Pushdown pushdown({&plan_, 1}, reader.source().table());
      if (pushdown.conditions.empty()) {
        shortcuts_.clear();
        return;
      }
      shortcuts_.push_back(std::make_unique<RowQuery>(reader.source(), reader.columns(),
                                                      RowQuery::Restriction{pushdown.conditions}));
      price += size_.price_of(work_of_plan(shortcuts_.back()->cost()));
    }
    if (price > price_) shortcuts_.clear();
    price_ = std::min(price_, price);
  }

  const StepPlan& whole_;
  StepPlan plan_;
  ImageGraph& base_;
  std::vector<Account> accounts_;
  GraphSize size_;
  double price_;
  double work_ = 0;
  Context& context_;
  ReadTask task_;
  VertexRows vertex_rows_;
  MemoryContext row_memory_;
  std::deque<VertexReader> vertex_readers_;
  std::deque<StoredRows> vertex_tables_;
  std::deque<EdgeReader> edge_readers_;
  std::deque<StoredRows> edge_tables_;
  bool has_asked_planner_ = false;
  std::vector<std::unique_ptr<RowQuery>> shortcuts_;  // by edge table, or empty
  graph::OnDemandView view_;
};

class OnDemandGraph final : public ForwardingGraph {
 public:
  OnDemandGraph(std::shared_ptr<const ReadPlan> read_plan, std::shared_ptr<ImageGraph> base,
                std::vector<OnDemandTerms> terms, const GraphSize& size, EState* statement)
      : ForwardingGraph(*base),
        read_plan_(std::move(read_plan)),
        base_(std::move(base)),
        resources_(pg::Resources::for_statement(statement)) {
    for (std::size_t plan = 0; plan < terms.size(); ++plan) {
      std::unique_ptr<RowEvaluator>& evaluator = evaluators_.emplace_back();
      if (terms[plan].coverage == Coverage::kAll) continue;
      evaluator = std::make_unique<RowEvaluator>(*read_plan_, plan, *base_, std::move(terms[plan]),
                                                 size, *resources_, context_);
      evaluator->view().open(size.is_small());
    }
  }

  graph::Graph& graph(std::size_t rules) override {
    return evaluators_.at(rules) ? evaluators_[rules]->view() : base_->graph(rules);
  }

  unsigned scan_count() const override {
    return std::count_if(evaluators_.begin(), evaluators_.end(), [](const auto& evaluator) {
      return evaluator && evaluator->has_scanned();
    });
  }

 private:
  std::shared_ptr<const ReadPlan> read_plan_;
  std::shared_ptr<ImageGraph> base_;
  std::shared_ptr<pg::Resources> resources_;
  Context context_ = pg::make_context();
  std::vector<std::unique_ptr<RowEvaluator>>
      evaluators_;  // by plan; null where the base has it all
};

}  // namespace

Opened open_on_demand(std::shared_ptr<const ReadPlan> read_plan, Opened base,
                      std::vector<OnDemandTerms> terms, const GraphSize& size, EState* statement) {
  base.graph = std::make_shared<OnDemandGraph>(std::move(read_plan),
                                               std::static_pointer_cast<ImageGraph>(base.graph),
                                               std::move(terms), size, statement);
  if (base.graph->scan_count() > 0) base.origin = Origin::kLoaded;
  return base;
}

}  // namespace pg_paths::store
