#include "store/read/probe_plan.h"

#include <algorithm>
#include <utility>

#include "base/lru.h"
#include "pg/catalog.h"
#include "pg/relation.h"
#include "store/read/row_readers.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_am.h"
#include "catalog/pg_index.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
}

namespace pg_paths::store {
namespace {

// An index that finds a column's values: it comes first, or after columns that are fixed.
struct WantedIndex {
  const RowSource& rows;
  const Column& column;
  const KeySpace& space;
  const ColumnSet& pinned;
  bool must_be_led;
};

bool fits(Relation index, Oid table, const WantedIndex& wanted) {
  const Oid method = index->rd_rel->relam;
  // RelationGetIndexPredicate() would run the predicate's functions.
  if ((method != BTREE_AM_OID && method != HASH_AM_OID) || !index->rd_index->indisvalid ||
      !heap_attisnull(index->rd_indextuple, Anum_pg_index_indpred, nullptr)) {
    return false;
  }
  const auto own_number = [table](const Column& column) {
    return pg::call([&] { return get_attnum(table, column.name.c_str()); });
  };
  for (int i = 0; i < index->rd_index->indnkeyatts; ++i) {
    const AttrNumber column = index->rd_index->indkey.values[i];
    if (column == InvalidAttrNumber) return false;
    if (column == own_number(wanted.column)) {
      return index->rd_indcollation[i] == wanted.space.collation && (i > 0 || !wanted.must_be_led);
    }
    if (std::none_of(wanted.pinned.begin(), wanted.pinned.end(), [&](AttrNumber pinned) {
          return own_number(wanted.rows.column(pinned)) == column;
        })) {
      return false;
    }
  }
  return false;
}

bool has_index(Oid table, const WantedIndex& wanted) {
  const pg::OpenRelation relation(table, AccessShareLock);
  if (relation.get()->rd_rel->relkind == RELKIND_PARTITIONED_TABLE) return true;
  const List* indexes = pg::call([&] { return RelationGetIndexList(relation.get()); });
  for (int i = 0; i < list_length(indexes); ++i) {
    if (fits(pg::OpenRelation(list_nth_oid(indexes, i), AccessShareLock).get(), table, wanted)) {
      return true;
    }
  }
  return false;
}

bool is_indexed(const SourcePlan& source, const WantedIndex& wanted) {
  if (!wanted.space.parts.empty()) {
    // A probe fixes all of a composite key but its id.
    const std::size_t id = wanted.space.id_part;
    ColumnSet pinned = wanted.pinned;
    for (const Column& part : wanted.column.parts) add_column(pinned, part.number);
    return is_indexed(source, {wanted.rows, wanted.column.parts[id], wanted.space.parts[id], pinned,
                               wanted.must_be_led});
  }
  const bool comparable = pg::call([&] {
    const Oid type = getBaseType(wanted.column.type);
    return (is_integer_type(type) && is_integer_type(wanted.space.type)) ||
           IsBinaryCoercible(type, wanted.space.type);
  });
  if (!comparable || !source.has_addresses()) return false;
  const std::vector<Oid> family = pg::table_family(wanted.rows.relation);
  return std::all_of(family.begin(), family.end(),
                     [&](Oid member) { return has_index(member, wanted); });
}

}  // namespace

std::shared_ptr<ProbePlan> ProbePlan::get(const std::shared_ptr<const ReadPlan>& read_plan) {
  constexpr std::size_t kMostPlans = 16;
  // Never destroyed, since that would be after the backend has shut down.
  static auto* const remembered = new Lru<std::shared_ptr<ProbePlan>>(kMostPlans);
  const auto* found =
      remembered->find([&](const auto& plan) { return plan->read_plan_ == read_plan; });
  if (found != nullptr) return *found;
  auto plan = std::make_shared<ProbePlan>(read_plan);
  remembered->put(plan);
  return plan;
}

ProbePlan::ProbePlan(std::shared_ptr<const ReadPlan> read_plan) : read_plan_(std::move(read_plan)) {
  const std::span<const StepPlan> plans = read_plan_->plans();
  for (const SourcePlan& source : read_plan_->sources().vertices) {
    vertex_columns_.push_back(vertex_columns(*read_plan_, plans, source.table()));
  }
  for (const SourcePlan& source : read_plan_->sources().edges) {
    edge_columns_.push_back(edge_columns(*read_plan_, plans, source.table(), true));
    pushdowns_.emplace_back(plans, source.table());
  }
}

void ProbePlan::drop_outdated_queries(bool is_same_search) {
  const bool is_invalidated =
      std::exchange(checked_at_, pg::catalog_generation()) != pg::catalog_generation();
  if (is_same_search && !is_invalidated) return;
  std::erase_if(queries_, [&](const auto& entry) {
    return !read_plan_->watch().is_current() || !entry.second->may_be_kept();
  });
}

bool ProbePlan::is_usable() {
  if (!is_usable_) is_usable_ = may_see_part() && (has_indexes(false) || planner_finds_indexes());
  return *is_usable_;
}

bool ProbePlan::is_led_by_filters() const {
  const auto pins = [](const Pushdown& pushdown) { return !pushdown.pinned.empty(); };
  return std::any_of(pushdowns_.begin(), pushdowns_.end(), pins) && has_indexes(true) &&
         may_see_part();
}

bool ProbePlan::may_see_part() const {
  // An edge that was never read could be the negative one that matters.
  const auto needs_all_edges = [](const StepPlan& plan) {
    return plan.allow_negative && plan.has_weights();
  };
  const auto has_arrays = [](const KeySpace& space) {
    return std::all_of(space.compared().begin(), space.compared().end(), [](const KeySpace& part) {
      return OidIsValid(pg::call([&] { return get_array_type(part.type); }));
    });
  };
  // Each query of a foreign or distributed table has a snapshot of its own, for all we know.
  const auto is_local = [](Oid table) {
    return pg::call([&] { return get_rel_relkind(table); }) != RELKIND_FOREIGN_TABLE;
  };
  const auto is_steady = [](const SourcePlan& source) {
    return source.has_addresses() || !source.traits().is_volatile;
  };
  const SourcePlans& sources = read_plan_->sources();
  const std::vector<KeySpace>& spaces = sources.schema->spaces;
  return std::none_of(read_plan_->plans().begin(), read_plan_->plans().end(), needs_all_edges) &&
         std::all_of(spaces.begin(), spaces.end(), has_arrays) && !sources.traits.is_taken_over &&
         std::all_of(sources.traits.tables.begin(), sources.traits.tables.end(), is_local) &&
         std::all_of(sources.vertices.begin(), sources.vertices.end(), is_steady) &&
         std::all_of(sources.edges.begin(), sources.edges.end(), is_steady);
}

bool ProbePlan::has_indexes(bool led_by_filters) const {
  const Schema& schema = *read_plan_->schema();
  for (const SourcePlan& source : read_plan_->sources().vertices) {
    const VertexTable& table = schema.vertex_tables[source.table()];
    if (!is_indexed(source, {table.rows, table.key, schema.spaces[table.space], {}, false})) {
      return false;
    }
  }
  for (const SourcePlan& source : read_plan_->sources().edges) {
    const EdgeTable& table = schema.edge_tables[source.table()];
    for (const EdgeEnd* end : {&table.source, &table.target}) {
      if (!is_indexed(source, {table.rows, end->column, schema.spaces[end->space],
                               pushdowns_[source.table()].pinned, led_by_filters})) {
        return false;
      }
    }
  }
  return true;
}

// Behind a view, or after a column that a policy fixes.
bool ProbePlan::planner_finds_indexes() {
  constexpr double kLeastGain = 5;
  double probes = 0;
  double scans = 0;
  for (std::size_t table = 0; table < edge_columns_.size(); ++table) {
    scans += edge_query(table, End::kSource, Purpose::kAllOpen)->cost();
    probes += std::max(edge_query(table, End::kSource, Purpose::kRows)->cost(),
                       edge_query(table, End::kTarget, Purpose::kRows)->cost());
  }
  for (std::size_t table = 0; table < vertex_columns_.size(); ++table) {
    probes += vertex_query(table)->cost();
  }
  return probes * kLeastGain < scans;
}

std::shared_ptr<const RowQuery> ProbePlan::query(const QueryId& id, const ColumnSet& columns,
                                                 const RowQuery::Restriction& restriction) {
  if (const auto found = queries_.find(id); found != queries_.end()) return found->second;
  auto made = std::make_shared<const RowQuery>(*std::get<0>(id), columns, restriction);
  queries_[id] = made;
  return made;
}

std::shared_ptr<const RowQuery> ProbePlan::vertex_query(std::size_t table, Purpose purpose) {
  const Schema& schema = *read_plan_->schema();
  return query({&read_plan_->sources().vertices[table], End::kSource, purpose},
               vertex_columns_[table],
               {.space = &schema.spaces[schema.vertex_tables[table].space],
                .id_only = purpose == Purpose::kById});
}

std::shared_ptr<const RowQuery> ProbePlan::edge_query(std::size_t table, End end, Purpose purpose) {
  const Schema& schema = *read_plan_->schema();
  RowQuery::Restriction restriction{.end = end};
  if (purpose != Purpose::kFirstOfAny) restriction.conditions = pushdowns_[table].conditions;
  if (purpose != Purpose::kAllOpen) {
    restriction.space = &schema.spaces[end_of(schema.edge_tables[table], end).space];
  }
  restriction.first_only = purpose == Purpose::kFirstOpen || purpose == Purpose::kFirstOfAny;
  return query({&read_plan_->sources().edges[table], end, purpose}, edge_columns_[table],
               restriction);
}

}  // namespace pg_paths::store
