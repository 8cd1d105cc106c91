// Each probe reads all edges that leave some vertices, or all that enter them. So a row is known
// already exactly if its other end has been probed the other way, and needs no key or address.

#include "store/open/probed_graph.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <limits>
#include <utility>

#include "pg/attempt.h"
#include "pg/datum.h"
#include "pg/memory_context.h"
#include "pg/row_stream.h"
#include "pg/settings.h"
#include "store/image/row_feeder.h"
#include "store/model/forwarding_graph.h"
#include "store/read/key_arrays.h"
#include "store/read/table_watch.h"

namespace pg_paths::store {
namespace {

using graph::Side;
using graph::VertexId;
using Purpose = ProbePlan::Purpose;

constexpr std::array kEnds{End::kSource, End::kTarget};

End other(End end) {
  return end == End::kSource ? End::kTarget : End::kSource;
}

// Of reading just the edges that policies, views and the filters' simple conditions leave. Null if
// that is all of them.
std::optional<double> price_of_open_edges(ProbePlan& probes) {
  double price = 0;
  for (const SourcePlan& source : probes.read_plan()->sources().edges) {
    if (source.is_plain() && !probes.has_conditions(source.table())) return std::nullopt;
    const double cost = probes.edge_query(source.table(), End::kSource, Purpose::kAllOpen)->cost();
    price += pg::forced_scan_price().value_or(work_of_plan(cost));
  }
  return price;
}

bool is_much_less(std::optional<double> price, double full_price) {
  constexpr double kLeastGain = 3;
  return price && *price * kLeastGain < full_price;
}

class ProbedGraph final : public ForwardingGraph {
 public:
  ProbedGraph(std::shared_ptr<ProbePlan> probes, std::unique_ptr<ImageGraph> empty,
              ProbeTerms terms, EState* statement)
      : ForwardingGraph(*empty),
        probes_(std::move(probes)),
        terms_(std::move(terms)),
        watch_(read_plan().tables()),
        part_(std::move(empty)),
        resources_(pg::Resources::for_statement(statement)),
        feeder_(*part_, read_plan(), *resources_, kRowsWorthAQuery),
        probed_{graph::Bitmap(part_->context().memory()),
                graph::Bitmap(part_->context().memory())} {
    for (std::size_t i = 0; i < read_plan().plans().size(); ++i) lazy_views_.emplace_back(*this, i);
    probes_->drop_outdated_queries(false);
    if (!probes_->is_usable()) change_over();
  }

  ~ProbedGraph() override {
    for (const Account& account : terms_.accounts) account.add(work_);
    probes_->forecast().note_outcome(has_outgrown_);
  }

  graph::Graph& graph(std::size_t rules) override {
    return whole_ && part_->overlay().edge_count() == 0 ? whole_->graph(rules)
                                                        : lazy_views_.at(rules);
  }

  unsigned scan_count() const override { return whole_ ? 1 : 0; }

  std::optional<VertexId> find_vertex(std::size_t space, Datum key) override {
    if (!whole_ && is_time_to_scan(work_, price())) change_over(true);
    ImageGraph& known = whole_ ? *whole_ : *part_;
    if (known.directory().find_vertex(space, key)) return known.find_vertex(space, key);
    check_tables();
    const pg::ScratchMemory scratch;
    for_each_key_array(schema().spaces[space], key_type(space), {&key, 1}, [&](Datum keys) {
      if (!schema().spaces[space].vertex_tables.empty()) {
        if (!whole_) read_vertex_rows(space, keys);
      } else if (!whole_ || skips_closed_edges_) {
        find_in_edges(space, keys, known);
      }
    });
    return known.find_vertex(space, key);
  }

  std::vector<VertexId> find_vertices_by_id(std::size_t space, Datum id) override {
    if (!whole_ && probe_for_id(space, id)) return part_->find_vertices_by_id(space, id);
    if (!whole_ && schema().spaces[space].vertex_tables.empty()) {
      has_asked_planner_ = true;
      skips_closed_edges_ = false;
    }
    if (!whole_) change_over();
    return whole_->find_vertices_by_id(space, id);
  }

 private:
  // A query costs as much as some dozens of rows.
  static constexpr std::size_t kRowsWorthAQuery = 256;

  class LazyView final : public graph::Graph {
   public:
    LazyView(ProbedGraph& owner, std::size_t plan) : owner_(owner), plan_(plan) {}

    std::uint32_t vertex_count() const override { return latest().vertex_count(); }
    bool contains(VertexId vertex) override { return latest().contains(vertex); }
    std::uint32_t degree_hint(Side side, VertexId vertex) const override {
      if (owner_.whole_) return latest().degree_hint(side, vertex);
      std::uint32_t degree = 0;
      for (const End end : kEnds) {
        if (reads_by(end, side)) degree += owner_.likely_degree(end, vertex);
      }
      return degree;
    }
    graph::CostRange cost_range() const override { return part().cost_range(); }
    bool is_lazy() const override { return true; }

    void warm_up(Side side, VertexId soon, VertexId later) const override {
      if (owner_.whole_) latest().warm_up(side, soon, later);
    }

    // A list that a search has seen keeps its order.
    graph::Arcs arcs(Side side, VertexId vertex) override {
      if (!owner_.whole_ && !is_probed(side, vertex)) probe_batch(side, vertex);
      return (is_probed(side, vertex) ? part() : latest()).arcs(side, vertex);
    }

    void prefetch(Side side, std::span<const VertexId> vertices) override {
      if (owner_.whole_) return;
      std::pmr::deque<VertexId>& announced = frontier(side).announced;
      announced.insert(announced.end(), vertices.begin(), vertices.end());
    }

   private:
    struct Frontier {
      explicit Frontier(MemoryBudget& budget) : announced(&budget) {}

      std::pmr::deque<VertexId> announced;
      std::size_t batch_size = 1;
    };

    graph::View& part() const { return owner_.part_->view(plan_); }
    graph::View& latest() const { return owner_.whole_ ? owner_.whole_->view(plan_) : part(); }
    Frontier& frontier(Side side) { return frontiers_[static_cast<std::size_t>(side)]; }

    bool reads_by(End end, Side side) const {
      if (walk_ == graph::Walk::kNone || walk_ == graph::Walk::kBoth)
        return walk_ == graph::Walk::kBoth;
      const bool by_source = (walk_ == graph::Walk::kForward) == (side == Side::kForward);
      return by_source == (end == End::kSource);
    }

    bool is_hub(Side side, VertexId vertex) const {
      return degree_hint(side, vertex) >
             2 * owner_.probes_->hubs().usual_degree() + kRowsWorthAQuery;
    }

    bool is_probed(Side side, VertexId vertex) const {
      return std::all_of(kEnds.begin(), kEnds.end(), [&](End end) {
        return !reads_by(end, side) || owner_.probed(end).test(index(vertex));
      });
    }

    // Batches grow while they bring few rows, and shrink at hubs, where the search may well end
    // before it needs the next vertex.
    void probe_batch(Side side, VertexId first) {
      if (is_time_to_scan(owner_.work_, owner_.price())) owner_.change_over(true);
      if (owner_.whole_) return;
      Frontier& next = frontier(side);
      std::vector<VertexId> batch{first};
      for (; batch.size() < next.batch_size && !next.announced.empty();
           next.announced.pop_front()) {
        const VertexId vertex = next.announced.front();
        if (vertex != first && !is_probed(side, vertex) && !is_hub(side, vertex)) {
          batch.push_back(vertex);
        }
      }
      const std::uint32_t edges_before = part().overlay().edge_count();
      for (const End end : kEnds) {
        if (reads_by(end, side)) owner_.probe(end, batch);
      }
      const std::size_t rows = part().overlay().edge_count() - edges_before;
      next.batch_size = std::clamp<std::size_t>(batch.size() * kRowsWorthAQuery / (rows + 1), 1,
                                                batch.size() * 2);
    }

    ProbedGraph& owner_;
    std::size_t plan_;
    graph::Walk walk_ = part().walk();
    std::array<Frontier, 2> frontiers_{Frontier(owner_.part_->context().memory()),
                                       Frontier(owner_.part_->context().memory())};
  };

  const ReadPlan& read_plan() const { return *probes_->read_plan(); }
  const Directory& directory() const { return part_->directory(); }
  graph::Bitmap& probed(End end) { return probed_[static_cast<std::size_t>(end)]; }

  std::uint32_t likely_degree(End end, VertexId vertex) const {
    const std::size_t space = directory().space(vertex);
    return probes_->hubs().degree(end, space,
                                  directory().key_type(space).hash(directory().key(vertex)));
  }

  // The planner is asked for a better one only when the search has proved not to be tiny.
  double price() {
    if (!has_asked_planner_ && work_ >= kWorkWorthPlanning) ask_planner();
    return terms_.price * (has_cheaper_load_ ? 1 : terms_.patience);
  }

  void ask_planner() {
    has_asked_planner_ = true;
    const std::optional<double> price = price_of_open_edges(*probes_);
    if (!is_much_less(price, std::min(terms_.price, estimate_rows(read_plan())))) return;
    terms_.price = *price;
    has_cheaper_load_ = true;
    for (std::size_t table = 0; table < schema().edge_tables.size(); ++table) {
      skips_closed_edges_ |= probes_->has_conditions(table);
    }
  }

  void check_tables() {
    watch_.check();
    probes_->drop_outdated_queries(true);
  }

  void run(const std::shared_ptr<const RowQuery>& query, Datum keys,
           const ReceiveTableRow& receive) {
    work_ += kWorkOfAQuery + work_of_plan(query->startup_cost());
    query->run(
        [&](const TableRow& row) {
          work_ += kWorkOfAFetch;
          receive(row);
        },
        keys);
  }

  // Indexes begin with the tenant, as a rule. So an id is cheap to find only where a policy or view
  // fixes that, or it has an index of its own.
  bool probe_for_id(std::size_t space, Datum id) {
    const KeySpace& keys = schema().spaces[space];
    if (keys.vertex_tables.size() != 1) return false;
    check_tables();
    const std::size_t table = keys.vertex_tables.front();
    const std::shared_ptr<const RowQuery> query = probes_->vertex_query(table, Purpose::kById);
    if (is_time_to_scan(work_ + work_of_plan(query->cost()), price())) return false;
    work_ += work_of_plan(query->cost());
    const pg::ScratchMemory scratch;
    const std::uint32_t known = directory().vertex_count();
    run(query, pg::make_array(std::span(&id, 1), keys.parts[keys.id_part].type),
        [&](const TableRow& row) {
          const std::optional<VertexRecord> record = feeder_.vertex_reader(table).record(row);
          const auto vertex = record ? directory().find_vertex(space, record->key) : std::nullopt;
          if (!vertex || index(*vertex) >= known) feeder_.add_vertex(row);
        });
    return true;
  }

  // Without a vertex table, one edge that mentions the key shows that it is a vertex.
  void find_in_edges(std::size_t space, Datum keys, ImageGraph& known) {
    for (const Purpose purpose : {Purpose::kFirstOpen, Purpose::kFirstOfAny}) {
      for (const End end : kEnds) {
        for (std::size_t table = 0; table < schema().edge_tables.size(); ++table) {
          const bool is_needless =
              purpose == Purpose::kFirstOpen && (whole_ || !probes_->has_conditions(table));
          if (is_needless || end_of(schema().edge_tables[table], end).space != space) continue;
          bool found = false;
          run(probes_->edge_query(table, end, purpose), keys, [&](const TableRow& row) {
            known.intern_end(space, feeder_.edge_reader(table).end(end, row));
            found = true;
          });
          if (found) return;
        }
      }
    }
  }

  void probe(End end, std::span<const VertexId> vertices) {
    std::vector<VertexId> missing;
    for (const VertexId vertex : vertices) {
      if (!probed(end).test(index(vertex))) missing.push_back(vertex);
      probed(end).set(index(vertex));
    }
    if (missing.empty()) return;
    check_tables();
    for_each_space(missing, [&](std::size_t space, Datum keys) {
      for (std::size_t table = 0; table < schema().edge_tables.size(); ++table) {
        if (end_of(schema().edge_tables[table], end).space == space) read_edges(table, end, keys);
      }
    });
    complete_new_vertices();
    part_->check_costs(read_plan());
  }

  // Where the expressions need the rows of an edge's ends, the edge waits until those are read.
  void read_edges(std::size_t table, End end, Datum keys) {
    EdgeReader& reader = feeder_.edge_reader(table);
    const std::size_t far_space = end_of(schema().edge_tables[table], other(end)).space;
    MemoryBudget budget(pg::work_mem_limit());
    std::optional<pg::Resources> resources;
    std::optional<SavedRows> waiting;
    if (reader.needs_ends()) {
      waiting.emplace(reader.source().rows(), reader.columns(), resources.emplace(), budget);
    }
    run(probes_->edge_query(table, end, Purpose::kRows), keys, [&](const TableRow& row) {
      const VertexId far_end = part_->intern_end(far_space, reader.end(other(end), row));
      if (probed(other(end)).test(index(far_end))) return;
      if (waiting) {
        waiting->add(row);
      } else {
        feeder_.add_edge(row);
      }
    });
    if (!waiting) return;
    complete_new_vertices();
    RowBuffer buffer(reader.columns());
    for (std::uint32_t i = 0; i < waiting->size(); ++i) {
      pg::check_interrupts();
      feeder_.add_edge(waiting->row(i, buffer));
    }
  }

  // Reads the rows of the vertices that new edges have led to.
  void complete_new_vertices() {
    std::vector<VertexId> missing;
    for (; completed_ < directory().vertex_count(); ++completed_) {
      const VertexId vertex{completed_};
      if (!directory().is_real(vertex) && !directory().is_null(vertex)) missing.push_back(vertex);
    }
    for_each_space(missing, [&](std::size_t space, Datum keys) { read_vertex_rows(space, keys); });
  }

  template <typename Read>
  void for_each_space(const std::vector<VertexId>& vertices, Read read) {
    if (vertices.empty()) return;
    // A search can make any number of probes between two result rows.
    const pg::ScratchMemory scratch;
    work_ += kWorkOfAFetch * static_cast<double>(vertices.size());
    for (std::size_t space = 0; space < schema().spaces.size(); ++space) {
      std::vector<Datum> keys;
      for (const VertexId vertex : vertices) {
        if (directory().space(vertex) == space) keys.push_back(vertex_key(vertex).value);
      }
      if (keys.empty()) continue;
      for_each_key_array(schema().spaces[space], key_type(space), keys,
                         [&](Datum array) { read(space, array); });
    }
  }

  void read_vertex_rows(std::size_t space, Datum keys) {
    for (const std::size_t table : schema().spaces[space].vertex_tables) {
      run(probes_->vertex_query(table), keys,
          [&](const TableRow& row) { feeder_.add_vertex(row); });
    }
  }

  // The row that raises an error may be one that the search never meets. The real load could not be
  // undone, so this is one of its own.
  bool can_be_loaded() const {
    if (!read_plan().can_raise() || !pg::can_attempt()) return true;
    return pg::attempt([this] { load_graph(read_plan(), read_plan().plans(), false); });
  }

  // With `may_go_on`, it stays with probes if the load would fail.
  void change_over(bool may_go_on = false) {
    check_tables();
    if (!has_asked_planner_) ask_planner();
    has_outgrown_ = !has_cheaper_load_;
    if (has_outgrown_) pg::start_over_if_possible();
    if (has_outgrown_ && may_go_on && !can_be_loaded()) {
      terms_.price = std::numeric_limits<double>::infinity();
      return;
    }
    const pg::ScratchMemory scratch;
    std::vector<std::shared_ptr<const RowQuery>> queries(schema().edge_tables.size());
    Remainder remainder{*part_, probed_, {}};
    for (std::size_t table = 0; table < queries.size(); ++table) {
      if (skips_closed_edges_) {
        queries[table] = probes_->edge_query(table, End::kSource, Purpose::kAllOpen);
      }
      remainder.shortcuts.push_back(queries[table].get());
    }
    LoadedGraph loaded = load_remainder(read_plan(), remainder);
    const std::size_t bytes = loaded.bytes();
    whole_ = std::move(loaded).open(read_plan());
    forward_to(*whole_);
    part_->leave_naming_to(*whole_);
    work_ += std::isfinite(terms_.price) ? terms_.price : 0;
    // With the closed edges, a vertex may be missing that only they mention.
    if (!skips_closed_edges_ && terms_.keep) terms_.keep(whole_, bytes);
  }

  std::shared_ptr<ProbePlan> probes_;
  ProbeTerms terms_;
  TableWatch watch_;
  std::unique_ptr<ImageGraph> part_;
  std::shared_ptr<ImageGraph> whole_;  // once it has changed over
  std::shared_ptr<pg::Resources> resources_;
  RowFeeder feeder_;
  std::array<graph::Bitmap, 2> probed_;  // by End
  std::uint32_t completed_ = 0;

  double work_ = 0;
  bool has_asked_planner_ = false;
  bool has_cheaper_load_ = false;
  bool has_outgrown_ = false;
  bool skips_closed_edges_ = false;
  std::deque<LazyView> lazy_views_;
};

}  // namespace

bool reads_little(ProbePlan& probes, const GraphSize& size) {
  return probes.is_usable() || is_much_less(price_of_open_edges(probes), size.price());
}

std::shared_ptr<OpenGraph> make_probed_graph(std::shared_ptr<ProbePlan> probes, ProbeTerms terms,
                                             EState* statement) {
  const ReadPlan& read_plan = *probes->read_plan();
  auto empty = std::make_unique<ImageGraph>(
      read_plan, Image{}, std::vector<ImageGraph::Layers>(read_plan.plans().size()),
      pg::work_mem_limit());
  return std::make_shared<ProbedGraph>(std::move(probes), std::move(empty), std::move(terms),
                                       statement);
}

}  // namespace pg_paths::store
