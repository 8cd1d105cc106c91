#include "store/open/probed_graph.h"

#include <algorithm>
#include <array>
#include <deque>
#include <utility>
#include <vector>

#include "graph/bitmap.h"
#include "graph/key_index.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/relation.h"
#include "pg/settings.h"
#include "store/image/image_graph.h"
#include "store/read/table_watch.h"

extern "C" {
#include "catalog/pg_am.h"
#include "catalog/pg_index.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
}

namespace pg_paths::store {
namespace {

using graph::EdgeId;
using graph::Side;
using graph::VertexId;

bool leads_an_index(Oid table, const std::string& column_name, Oid collation) {
  const pg::OpenRelation relation(table, AccessShareLock);
  if (relation.get()->rd_rel->relkind == RELKIND_PARTITIONED_TABLE) return true;
  const AttrNumber column = pg::call([&] { return get_attnum(table, column_name.c_str()); });
  const List* indexes = pg::call([&] { return RelationGetIndexList(relation.get()); });
  for (int i = 0; i < list_length(indexes); ++i) {
    const pg::OpenRelation opened(list_nth_oid(indexes, i), AccessShareLock);
    Relation index = opened.get();
    const Oid method = index->rd_rel->relam;
    if ((method == BTREE_AM_OID || method == HASH_AM_OID) && index->rd_index->indisvalid &&
        index->rd_index->indkey.values[0] == column && index->rd_indcollation[0] == collation &&
        pg::call([&] { return RelationGetIndexPredicate(index); }) == NIL) {
      return true;
    }
  }
  return false;
}

bool is_indexed(const RowSource& rows, const Column& column, const KeySpace& space) {
  const bool comparable = pg::call([&] {
    const Oid type = getBaseType(column.type);
    return OidIsValid(get_array_type(space.type)) &&
           ((is_integer_type(type) && is_integer_type(space.type)) ||
            IsBinaryCoercible(type, space.type));
  });
  const std::vector<Oid> family = pg::table_family(rows.relation);
  return comparable && std::all_of(family.begin(), family.end(), [&](Oid member) {
           return leads_an_index(member, column.name, space.collation);
         });
}

std::uint32_t hash_address(const graph::RowAddress& address) {
  const std::uint64_t row = (std::uint64_t{address.page.block} << 16) + address.offset;
  const std::uint64_t table = (std::uint64_t{address.page.table} << 32) + address.page.relation;
  return static_cast<std::uint32_t>(((row + table * 1000003) * 0x9E3779B97F4A7C15) >> 32);
}

class ProbedGraph final : public ImageGraph {
 public:
  explicit ProbedGraph(std::shared_ptr<const ReadPlan> read_plan)
      : ImageGraph(*read_plan, {}, std::vector<Layers>(read_plan->plans().size()),
                   pg::work_mem_limit()),
        read_plan_(std::move(read_plan)),
        watch_(read_plan_->tables()),
        edges_by_address_(context()),
        fetched_{graph::Bitmap(context().memory()), graph::Bitmap(context().memory())} {
    for (std::size_t i = 0; i < read_plan_->plans().size(); ++i) {
      lazy_views_.emplace_back(*this, view(i));
    }
  }

  graph::Graph& graph(std::size_t rules) override { return lazy_views_.at(rules); }

  std::optional<VertexId> find_vertex(std::size_t space, Datum key) override {
    if (!directory().find_vertex(space, key)) look_up(space, key);
    return ImageGraph::find_vertex(space, key);
  }

 private:
  class LazyView final : public graph::Graph {
   public:
    LazyView(ProbedGraph& owner, graph::View& view) : owner_(owner), view_(view) {}

    std::uint32_t vertex_count() const override { return view_.vertex_count(); }
    bool contains(VertexId vertex) override { return view_.contains(vertex); }
    std::uint32_t degree_hint(Side /*side*/, VertexId /*vertex*/) const override { return 1; }
    graph::CostRange cost_range() const override { return view_.cost_range(); }
    bool is_lazy() const override { return true; }

    graph::Arcs arcs(Side side, VertexId vertex) override {
      if (!is_fetched(side, vertex)) fetch_batch(side, vertex);
      return view_.arcs(side, vertex);
    }

    void prefetch(Side side, std::span<const VertexId> vertices) override {
      std::pmr::deque<VertexId>& announced = frontier(side).announced;
      announced.insert(announced.end(), vertices.begin(), vertices.end());
    }

   private:
    struct Frontier {
      explicit Frontier(MemoryBudget& budget) : announced(&budget) {}

      std::pmr::deque<VertexId> announced;
      std::size_t batch_size = 1;
    };

    Frontier& frontier(Side side) { return frontiers_[static_cast<std::size_t>(side)]; }

    bool reads_by(End end, Side side) const {
      const graph::Walk walk = view_.walk();
      if (walk == graph::Walk::kNone || walk == graph::Walk::kBoth)
        return walk == graph::Walk::kBoth;
      const bool by_source = (walk == graph::Walk::kForward) == (side == Side::kForward);
      return by_source == (end == End::kSource);
    }

    bool is_fetched(Side side, VertexId vertex) const {
      return std::all_of(kEnds.begin(), kEnds.end(), [&](End end) {
        return !reads_by(end, side) || owner_.fetched(end).test(index(vertex));
      });
    }

    // A query costs as much as some dozens of rows. So batches grow while they bring few, and
    // shrink at hubs, where the search may well end before it needs the next vertex.
    void fetch_batch(Side side, VertexId first) {
      constexpr std::size_t kRowsWorthAQuery = 256;
      Frontier& next = frontier(side);
      std::vector<VertexId> batch{first};
      for (; batch.size() < next.batch_size && !next.announced.empty();
           next.announced.pop_front()) {
        const VertexId vertex = next.announced.front();
        if (vertex != first && !is_fetched(side, vertex)) batch.push_back(vertex);
      }
      const std::uint32_t edges_before = owner_.directory().edge_count();
      for (const End end : kEnds) {
        if (reads_by(end, side)) owner_.fetch(end, batch);
      }
      const std::size_t rows = owner_.directory().edge_count() - edges_before;
      next.batch_size = std::clamp<std::size_t>(batch.size() * kRowsWorthAQuery / (rows + 1), 1,
                                                batch.size() * 2);
    }

    static constexpr std::array kEnds{End::kSource, End::kTarget};

    ProbedGraph& owner_;
    graph::View& view_;
    std::array<Frontier, 2> frontiers_{Frontier(owner_.context().memory()),
                                       Frontier(owner_.context().memory())};
  };

  graph::Bitmap& fetched(End end) { return fetched_[static_cast<std::size_t>(end)]; }

  // Without a vertex table, one edge that mentions the key shows that it is a vertex.
  void look_up(std::size_t space, Datum key) {
    watch_.check();
    const std::array arguments{key_array(directory().key_type(space), {&key, 1})};
    if (!schema().spaces[space].vertex_tables.empty()) {
      read_vertex_rows(space, arguments);
    } else {
      for (const End end : {End::kSource, End::kTarget}) {
        if (!directory().find_vertex(space, key)) read_edge_rows(end, space, arguments, true);
      }
    }
    complete_new_vertices();
  }

  void fetch(End end, std::span<const VertexId> vertices) {
    std::vector<VertexId> missing;
    for (const VertexId vertex : vertices) {
      if (!fetched(end).test(index(vertex))) missing.push_back(vertex);
      fetched(end).set(index(vertex));
    }
    if (missing.empty()) return;
    watch_.check();
    for_each_space(missing, [&](std::size_t space, std::span<const Datum> arguments) {
      read_edge_rows(end, space, arguments, false);
    });
    complete_new_vertices();
  }

  // Reads the rows of the vertices that new edges have led to.
  void complete_new_vertices() {
    std::vector<VertexId> missing;
    for (; completed_ < directory().vertex_count(); ++completed_) {
      const VertexId vertex{completed_};
      if (!directory().is_real(vertex) && !directory().is_null(vertex)) missing.push_back(vertex);
    }
    for_each_space(missing, [&](std::size_t space, std::span<const Datum> arguments) {
      read_vertex_rows(space, arguments);
    });
    check_costs(*read_plan_);
  }

  template <typename Read>
  void for_each_space(const std::vector<VertexId>& vertices, Read read) {
    // A search can make any number of probes between two result rows.
    const pg::ScratchMemory scratch;
    for (std::size_t space = 0; space < schema().spaces.size(); ++space) {
      std::vector<Datum> keys;
      for (const VertexId vertex : vertices) {
        if (directory().space(vertex) == space) keys.push_back(vertex_key(vertex).value);
      }
      if (!keys.empty()) read(space, std::array{key_array(directory().key_type(space), keys)});
    }
  }

  void read_vertex_rows(std::size_t space, std::span<const Datum> arguments) {
    for (const std::size_t table : schema().spaces[space].vertex_tables) {
      const VertexScan& scan = read_plan_->vertex_scan(table, {.rows = Rows::kByKey});
      scan.run([&](const pg::Row& row) { add_vertex_row(scan, row); }, arguments);
    }
  }

  void read_edge_rows(End end, std::size_t space, std::span<const Datum> arguments,
                      bool first_only) {
    for (std::size_t table = 0; table < schema().edge_tables.size(); ++table) {
      if (end_of(schema().edge_tables[table], end).space != space) continue;
      const Rows rows = end == End::kSource ? Rows::kBySource : Rows::kByTarget;
      const EdgeScan& scan = read_plan_->edge_scan(table, {.rows = rows, .first_only = first_only});
      scan.run([&](const pg::Row& row) { add_edge_once(scan, row); }, arguments);
    }
  }

  // Each edge can be reached from both of its ends.
  void add_edge_once(const EdgeScan& scan, const pg::Row& row) {
    const graph::RowAddress address = scan.address(row);
    const std::uint32_t hash = hash_address(address);
    const auto is_here = [&](std::uint32_t edge) {
      return directory().address(EdgeId{edge}) == address;
    };
    if (edges_by_address_.index().find(hash, is_here)) return;
    edges_by_address_.add(hash, index(add_edge_row(scan, row)));
  }

  std::shared_ptr<const ReadPlan> read_plan_;
  TableWatch watch_;
  graph::KeyIndexBuilder edges_by_address_;
  std::array<graph::Bitmap, 2> fetched_;  // by End
  std::uint32_t completed_ = 0;
  std::deque<LazyView> lazy_views_;
};

}  // namespace

bool can_probe(const ReadPlan& read_plan) {
  const Schema& schema = *read_plan.schema();
  // An edge that was never read could be the negative one that matters.
  const auto needs_all_edges = [](const StepPlan& plan) {
    return plan.allow_negative && plan.has_weights();
  };
  if (!read_plan.has_addresses() ||
      std::any_of(read_plan.plans().begin(), read_plan.plans().end(), needs_all_edges)) {
    return false;
  }
  for (const VertexTable& table : schema.vertex_tables) {
    if (!is_indexed(table.rows, table.key, schema.spaces[table.space])) return false;
  }
  for (const EdgeTable& table : schema.edge_tables) {
    for (const EdgeEnd* end : {&table.source, &table.target}) {
      if (!is_indexed(table.rows, end->column, schema.spaces[end->space])) return false;
    }
  }
  return true;
}

std::shared_ptr<OpenGraph> make_probed_graph(std::shared_ptr<const ReadPlan> read_plan) {
  return std::make_shared<ProbedGraph>(std::move(read_plan));
}

}  // namespace pg_paths::store
